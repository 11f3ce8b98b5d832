// A shape's features and lines, for the measures that take them one by one.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/shape.hpp>

namespace lockstep {

/// The segments of each feature, in the order of the file. They point into the shape.
std::vector<std::span<const Segment>> features_of(const Shape& shape);

/// Likewise for each line. One ends at a gap, and with its feature. But features of one segment
/// each, as drawings and tables of segments have them, join into a line where they meet.
std::vector<std::span<const Segment>> lines_of(const Shape& shape);

/// What the feature is called on which such a part begins.
inline std::string name_of(const Shape& shape, std::span<const Segment> part) {
  return shape.feature_of(static_cast<std::size_t>(part.data() - shape.segments.data()));
}

/// Throws `InputError`, which calls them `name`, unless each segment begins where the last ended.
std::vector<Point> vertices_of(std::span<const Segment> line, std::string_view name = "the line");

}  // namespace lockstep
