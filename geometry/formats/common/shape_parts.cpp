#include <lockstep/geometry/shape_parts.hpp>

#include <algorithm>

#include <fmt/core.h>

namespace lockstep {

std::vector<Feature> features_of(const Shape& shape) {
  const std::span<const Segment> all = shape.segments;
  const detail::FeatureTable& table = shape.features;
  std::vector<Feature> features;
  const std::size_t before_first = table.entries() == 0 ? all.size() : table.first_segment(0);
  if (before_first > 0) features.push_back({all, "segment 1"});
  for (std::size_t entry = 0; entry < table.entries(); ++entry) {
    if (table.continues(entry)) continue;
    const std::span<const Segment> rest =
        all.subspan(std::min(table.first_segment(entry), all.size()));
    if (!features.empty())
      features.back().segments = {features.back().segments.data(), rest.data()};
    const std::string_view name = table.given_name(entry);
    features.push_back(
        {rest, name.empty() ? table.place(entry) : std::string(name), !name.empty()});
  }
  return features;
}

std::vector<Feature> lines_of(const Shape& shape) {
  std::vector<Feature> lines;
  bool follows_single = false;
  for (const auto& [segments, name, is_named] : features_of(shape)) {
    const bool is_single = segments.size() == 1;
    for (const Segment& segment : segments) {
      const bool may_join = &segment != segments.data() || (is_single && follows_single);
      if (may_join && lines.back().segments.back().to == segment.from) {
        lines.back().segments = {lines.back().segments.data(), &segment + 1};
      } else {
        lines.push_back({{&segment, 1}, name, is_named});
      }
    }
    follows_single = is_single;
  }
  return lines;
}

std::vector<Point> vertices_of(std::span<const Segment> line, std::string_view name) {
  if (line.empty()) throw InputError(fmt::format("{} is empty", name));
  if (const Segment* next = detail::after_gap(line)) {
    throw InputError(
        fmt::format("{} is not one line: a part ends at ({}, {}), and the next begins at ({}, {})",
                    name, next[-1].to.x, next[-1].to.y, next->from.x, next->from.y));
  }
  std::vector<Point> vertices;
  vertices.reserve(line.size() + 1);
  vertices.push_back(line.front().from);
  for (const Segment& segment : line) vertices.push_back(segment.to);
  return vertices;
}

}  // namespace lockstep
