#include <lockstep/geometry/formats/feature_table.hpp>

#include <algorithm>

#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {

void FeatureTable::add(std::size_t first_segment, std::size_t number, std::string_view name) {
  if (!entries_.empty() && entries_.back().first_segment == first_segment) {
    names_.resize(entries_.back().name_begin);
    entries_.pop_back();
  }
  entries_.push_back({static_cast<std::uint32_t>(first_segment), static_cast<std::uint32_t>(number),
                      names_.size()});
  names_.append(name);
}

std::string FeatureTable::name_at(std::size_t segment) const {
  const auto next = std::ranges::upper_bound(entries_, segment, {}, &Entry::first_segment);
  if (next == entries_.begin()) return "segment " + std::to_string(segment + 1);
  const Entry& entry = *(next - 1);
  const std::size_t name_end = next == entries_.end() ? names_.size() : next->name_begin;
  if (name_end == entry.name_begin) return noun_ + " " + std::to_string(entry.number);
  return printable(names_.substr(entry.name_begin, name_end - entry.name_begin));
}

}  // namespace lockstep::detail
