#include <lockstep/geometry/formats/feature_table.hpp>

#include <algorithm>

#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {

void FeatureTable::add(std::size_t first_segment, std::size_t number, std::string_view name,
                       bool continues) {
  // The last row of a line begins no segment. A feature without any keeps its place in the order.
  if (!entries_.empty() && entries_.back().continues &&
      entries_.back().first_segment == first_segment) {
    entries_.pop_back();
  }
  entries_.push_back({static_cast<std::uint32_t>(first_segment), static_cast<std::uint32_t>(number),
                      names_.size(), continues});
  names_.append(name);
}

std::string_view FeatureTable::given_name(std::size_t entry) const {
  const std::size_t begin = entries_[entry].name_begin;
  const bool is_last = entry + 1 == entries_.size();
  const std::size_t end = is_last ? names_.size() : std::size_t{entries_[entry + 1].name_begin};
  return std::string_view(names_).substr(begin, end - begin);
}

std::string FeatureTable::place(std::size_t entry) const {
  return noun_ + " " + std::to_string(entries_[entry].number);
}

std::string FeatureTable::name_at(std::size_t segment) const {
  const auto next = std::ranges::upper_bound(entries_, segment, {}, &Entry::first_segment);
  if (next == entries_.begin()) return "segment " + std::to_string(segment + 1);
  const auto entry = static_cast<std::size_t>(next - 1 - entries_.begin());
  return given_name(entry).empty() ? place(entry) : printable(given_name(entry));
}

}  // namespace lockstep::detail
