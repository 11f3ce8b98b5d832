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

/// It points into its shape.
struct Feature {
  std::span<const Segment> segments;  ///< Empty if it has no geometry.
  std::string name;                   ///< As its file has it, or else its place, such as "row 12".
  bool is_named = false;
};

/// In the order of the file.
std::vector<Feature> features_of(const Shape& shape);

/// A line ends at a gap, and with its feature. But features of one segment each, as drawings and
/// tables of segments have them, join into a line where they meet. It has the first one's name.
std::vector<Feature> lines_of(const Shape& shape);

/// Those of its polygons, or its closed lines if its format has no polygons.
std::vector<Ring> rings_of(const Shape& shape);

/// Throws `InputError`, which calls them `name`, unless each segment begins where the last ended.
std::vector<Point> vertices_of(std::span<const Segment> line, std::string_view name = "the line");

}  // namespace lockstep
