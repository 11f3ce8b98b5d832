// Points and line segments of the plane.
#pragma once

#include <compare>

#include <lockstep/pram/cell.hpp>

namespace lockstep {

/// Points compare by x, then by y.
struct Point {
  double x = 0;
  double y = 0;
  LOCKSTEP_FIELDS(x, y)

  friend auto operator<=>(const Point&, const Point&) = default;
};

/// A closed segment. With equal ends it is a point.
struct Segment {
  Point from;
  Point to;
  LOCKSTEP_FIELDS(from, to)

  [[nodiscard]] bool is_point() const { return from == to; }

  friend auto operator<=>(const Segment&, const Segment&) = default;
};

/// Coordinates beyond this are refused, so that every distance is finite.
inline constexpr double max_coordinate = 1e300;

}  // namespace lockstep
