// Squared distances in a frame's coordinates, one at a time and eight at a time.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

#include <lockstep/geometry/pruning_engine/box_tree.hpp>

namespace lockstep::detail {

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline Point difference(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }

/// Exactly the segment's ends at 0 and 1.
inline Point point_at(const Segment& segment, double t) {
  if (t == 1) return segment.to;
  const Point along = difference(segment.to, segment.from);
  return {segment.from.x + t * along.x, segment.from.y + t * along.y};
}

/// From the nearest point of the segment to `point`; exactly 0 at either end.
inline Point offset_from(const Segment& segment, Point point) {
  const Point along = difference(segment.to, segment.from);
  const Point offset = difference(point, segment.from);
  double t = dot(offset, along) / dot(along, along);
  t = t > 0 ? t : 0;  // Also for the NaN of a segment of no length.
  t = t < 1 ? t : 1;
  return {offset.x - t * along.x, offset.y - t * along.y};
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

inline Lanes squared_distances(const BoxNode& node, const Frame& frame, Point point) {
  Lanes squared;
  for (std::size_t k = 0; k < fan_out; ++k) {
    const Point below = difference(frame.local(Point{node.left[k], node.bottom[k]}), point);
    const Point above = difference(point, frame.local(Point{node.right[k], node.top[k]}));
    const double x = std::max(std::max(below.x, above.x), 0.0);
    const double y = std::max(std::max(below.y, above.y), 0.0);
    squared[k] = x * x + y * y;
  }
  return squared;
}

/// Bit k is set if lane k is at most `limit`.
inline unsigned lanes_at_most(const Lanes& lanes, double limit) {
  unsigned bits = 0;
  for (std::size_t k = 0; k < fan_out; ++k) bits |= (lanes[k] <= limit ? 1U : 0U) << k;
  return bits;
}

/// The first of the least lanes among `bits`, which is not 0.
inline unsigned least_lane(const Lanes& lanes, unsigned bits) {
  unsigned least = std::countr_zero(bits);
  for (bits &= bits - 1; bits != 0; bits &= bits - 1) {
    const unsigned k = std::countr_zero(bits);
    least = lanes[k] < lanes[least] ? k : least;
  }
  return least;
}

}  // namespace lockstep::detail
