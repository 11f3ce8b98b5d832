// Points as vectors, in plain doubles.
#pragma once

#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline Point difference(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }

}  // namespace lockstep::detail
