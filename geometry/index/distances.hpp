// Squared distances in a frame's coordinates.
#pragma once

#include <algorithm>

#include <lockstep/geometry/numbers/strict_arithmetic.hpp>
#include <lockstep/geometry/numbers/vectors.hpp>

namespace lockstep::detail {

/// Exactly the segment's ends at 0 and 1.
inline Point point_at(const Segment& segment, double t) {
  if (t == 1) return segment.to;
  const Point along = difference(segment.to, segment.from);
  return {segment.from.x + t * along.x, segment.from.y + t * along.y};
}

/// As `offset_from`, for a segment from the origin to `along`.
[[gnu::always_inline]] inline Point offset_along(Point offset, Point along) {
  const double projected = dot(offset, along);
  if (projected <= 0) return offset;
  const double squared_length = dot(along, along);
  const double t = projected < squared_length ? projected / squared_length : 1;
  return {offset.x - t * along.x, offset.y - t * along.y};
}

/// From the nearest point of the segment to `point`; exactly 0 at either end.
[[gnu::always_inline]] inline Point offset_from(const Segment& segment, Point point) {
  return offset_along(difference(point, segment.from), difference(segment.to, segment.from));
}

inline double squared_distance(const Segment& segment, Point point) {
  const Point offset = offset_from(segment, point);
  return dot(offset, offset);
}

/// The distance to a segment is convex, so over a box it is greatest at a corner.
inline double farthest_squared(const Segment& segment, Point low, Point high) {
  return std::max({squared_distance(segment, low), squared_distance(segment, {low.x, high.y}),
                   squared_distance(segment, high), squared_distance(segment, {high.x, low.y})});
}

}  // namespace lockstep::detail
