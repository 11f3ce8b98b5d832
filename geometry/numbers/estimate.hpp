// Points that are known roughly, for the cheapest filters.
#pragma once

#include <cmath>

#include <lockstep/geometry/numbers/ball.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

/// Each true coordinate is within `error`.
struct Estimate {
  double x = 0;
  double y = 0;
  double error = 0;
  LOCKSTEP_FIELDS(x, y, error)

  [[nodiscard]] Point middle() const { return {x, y}; }
};

/// The side of a line whose two points have this error, positive on the left; zero if in doubt.
inline Sign blurred_side(const Segment& line, double error, const Estimate& point) {
  const double dx = line.to.x - line.from.x;
  const double dy = line.to.y - line.from.y;
  const double px = point.x - line.from.x;
  const double py = point.y - line.from.y;
  const double blur = 2 * (error + point.error);
  const double doubt =
      blur * (std::abs(dx) + std::abs(dy) + std::abs(px) + std::abs(py) + 2 * blur) +
      8 * rounding_error * (std::abs(dx * py) + std::abs(dy * px));
  return std::abs(dx * py - dy * px) > doubt ? compare_values(dx * py, dy * px) : Sign::zero;
}

}  // namespace lockstep::detail
