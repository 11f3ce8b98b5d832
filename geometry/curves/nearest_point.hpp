#pragma once

#include <cmath>

#include <lockstep/geometry/numbers/strict_arithmetic.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

struct NearestPoint {
  double distance = 0;
  Point point;
  LOCKSTEP_FIELDS(distance, point)
};

/// Within a few roundings of the distance to the segment's farther end, and exactly 0 at its ends.
/// Coordinates must be scaled so that their squares neither overflow nor matter when they vanish.
inline NearestPoint nearest_point(const Segment& segment, Point point) {
  const auto at_end = [&](Point end) {
    const double x = point.x - end.x;
    const double y = point.y - end.y;
    return NearestPoint{std::sqrt(x * x + y * y), end};
  };
  const double dx = segment.to.x - segment.from.x;
  const double dy = segment.to.y - segment.from.y;
  const double px = point.x - segment.from.x;
  const double py = point.y - segment.from.y;
  const double along = px * dx + py * dy;
  const double length_squared = dx * dx + dy * dy;
  // A segment whose squared length underflows is too short to matter, and no divisor.
  if (along <= 0 || length_squared < 0x1p-900) return at_end(segment.from);
  if (along >= length_squared) return at_end(segment.to);
  const double t = along / length_squared;
  return {std::abs(dx * py - dy * px) / std::sqrt(length_squared),
          {segment.from.x + t * dx, segment.from.y + t * dy}};
}

}  // namespace lockstep::detail
