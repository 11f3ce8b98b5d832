// Points as vectors, in plain doubles.
#pragma once

#include <cmath>

#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline Point difference(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }

/// For a segment whose squared length is in range.
inline double length_of(const Segment& segment) {
  const Point along = difference(segment.to, segment.from);
  return std::sqrt(dot(along, along));
}

}  // namespace lockstep::detail
