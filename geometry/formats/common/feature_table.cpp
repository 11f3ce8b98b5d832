#include <lockstep/geometry/formats/feature_table.hpp>

#include <algorithm>

#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {

void FeatureTable::add(std::size_t first_segment, std::size_t number, std::string_view name,
                       bool continues) {
  if (!entries_.empty() && entries_.back().first_segment == first_segment) {
    names_.resize(entries_.back().name_begin);
    entries_.pop_back();
  }
  entries_.push_back({static_cast<std::uint32_t>(first_segment), static_cast<std::uint32_t>(number),
                      names_.size(), continues});
  names_.append(name);
}

std::vector<std::size_t> FeatureTable::starts(std::size_t segments) const {
  std::vector<std::size_t> starts = {0};
  for (const Entry& entry : entries_) {
    if (entry.continues || entry.first_segment == 0 || entry.first_segment >= segments) continue;
    starts.push_back(entry.first_segment);
  }
  return starts;
}

std::string_view FeatureTable::given_name_at(std::size_t segment) const {
  const auto next = std::ranges::upper_bound(entries_, segment, {}, &Entry::first_segment);
  if (next == entries_.begin()) return {};
  const std::size_t begin = (next - 1)->name_begin;
  const std::size_t end = next == entries_.end() ? names_.size() : std::size_t{next->name_begin};
  return std::string_view(names_).substr(begin, end - begin);
}

std::string FeatureTable::name_at(std::size_t segment) const {
  const auto next = std::ranges::upper_bound(entries_, segment, {}, &Entry::first_segment);
  if (next == entries_.begin()) return "segment " + std::to_string(segment + 1);
  const std::string_view name = given_name_at(segment);
  return name.empty() ? noun_ + " " + std::to_string((next - 1)->number) : printable(name);
}

}  // namespace lockstep::detail
