#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep::detail {

/// Which feature each segment of a shape belongs to, in a few bytes a feature.
class FeatureTable {
 public:
  /// A feature without a name is called by this word and its number.
  void set_noun(std::string_view noun) { noun_ = noun; }

  /// Entries are added in the order of their segments. One that `continues` is only a further row
  /// of the feature before, which messages call by its own number.
  void add(std::size_t first_segment, std::size_t number, std::string_view name,
           bool continues = false);

  [[nodiscard]] std::string name_at(std::size_t segment) const;

  [[nodiscard]] std::size_t entries() const { return entries_.size(); }
  [[nodiscard]] std::size_t first_segment(std::size_t entry) const {
    return entries_[entry].first_segment;
  }
  [[nodiscard]] bool continues(std::size_t entry) const { return entries_[entry].continues; }
  /// As the file has it, or empty.
  [[nodiscard]] std::string_view given_name(std::size_t entry) const;
  /// The noun with the entry's number.
  [[nodiscard]] std::string place(std::size_t entry) const;

  /// Replaces each feature's first segment `i` by `position(i)`, in increasing order.
  template <class Position>
  void renumber(Position position) {
    for (Entry& entry : entries_) {
      entry.first_segment = static_cast<std::uint32_t>(position(entry.first_segment));
    }
  }

 private:
  struct Entry {
    std::uint32_t first_segment;
    std::uint32_t number;
    std::size_t name_begin : 63;
    bool continues : 1;
  };

  std::string noun_ = "feature";
  std::vector<Entry> entries_;
  std::string names_;
};

}  // namespace lockstep::detail
