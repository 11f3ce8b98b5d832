#include <lockstep/geometry/shape_parts.hpp>

#include <fmt/core.h>

namespace lockstep {

std::vector<std::span<const Segment>> features_of(const Shape& shape) {
  const std::span<const Segment> all = shape.segments;
  const std::vector<std::size_t> starts = shape.features.starts(all.size());
  std::vector<std::span<const Segment>> features;
  features.reserve(starts.size());
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const std::size_t end = i + 1 < starts.size() ? starts[i + 1] : all.size();
    features.push_back(all.subspan(starts[i], end - starts[i]));
  }
  return features;
}

std::vector<std::span<const Segment>> lines_of(const Shape& shape) {
  std::vector<std::span<const Segment>> lines;
  bool follows_single = false;
  for (const std::span<const Segment> feature : features_of(shape)) {
    const bool is_single = feature.size() == 1;
    for (const Segment& segment : feature) {
      const bool may_join = &segment != feature.data() || (is_single && follows_single);
      if (may_join && lines.back().back().to == segment.from) {
        lines.back() = {lines.back().data(), lines.back().size() + 1};
      } else {
        lines.emplace_back(&segment, 1);
      }
    }
    follows_single = is_single;
  }
  return lines;
}

std::vector<Point> vertices_of(std::span<const Segment> line, std::string_view name) {
  if (line.empty()) throw InputError(fmt::format("{} is empty", name));
  std::vector<Point> vertices;
  vertices.reserve(line.size() + 1);
  vertices.push_back(line.front().from);
  for (const Segment& segment : line) {
    if (segment.from != vertices.back()) {
      throw InputError(fmt::format(
          "{} is not one line: a part ends at ({}, {}), and the next begins at ({}, {})", name,
          vertices.back().x, vertices.back().y, segment.from.x, segment.from.y));
    }
    vertices.push_back(segment.to);
  }
  return vertices;
}

}  // namespace lockstep
