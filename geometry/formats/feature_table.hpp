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

  /// Features are added in the order of their segments. One that `continues` is only a further row
  /// of the one before, which messages call by its own number.
  void add(std::size_t first_segment, std::size_t number, std::string_view name,
           bool continues = false);

  /// The first segment of each feature that has any, among so many.
  [[nodiscard]] std::vector<std::size_t> starts(std::size_t segments) const;

  /// The name as the file has it, or nothing.
  [[nodiscard]] std::string_view given_name_at(std::size_t segment) const;

  [[nodiscard]] std::string name_at(std::size_t segment) const;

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
