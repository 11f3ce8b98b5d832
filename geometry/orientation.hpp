#pragma once

#include <cmath>

#include <lockstep/geometry/numbers/ball.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep {
namespace detail {
Sign exact_orientation(Point from, Point to, Point point);
}

/// Positive if `point` lies left of the line from `from` to `to`, zero if on it. Exact for all
/// finite coordinates, so swapping two arguments always negates the result.
inline Sign orientation(Point from, Point to, Point point) {
  const double left = (to.x - from.x) * (point.y - from.y);
  const double right = (to.y - from.y) * (point.x - from.x);
  const double error =
      4 * detail::rounding_error * (std::abs(left) + std::abs(right)) + detail::underflow_error;
  if (std::abs(left - right) > error) return compare_values(left, right);
  return detail::exact_orientation(from, to, point);
}

}  // namespace lockstep
