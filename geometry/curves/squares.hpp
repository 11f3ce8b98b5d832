// The unit squares around the points of the grid. A square includes its left and lower sides, and
// of its corners only the lower left, so every point of the plane lies in just one.
#pragma once

#include <algorithm>

#include <lockstep/geometry/curves/grid.hpp>

namespace lockstep::detail {

/// Where the square around `centre` lies from a segment's line.
struct SquareAtLine {
  SquareAtLine(const Segment& segment, Point centre) {
    const Wide dx = whole(segment.to.x - segment.from.x);
    const Wide dy = whole(segment.to.y - segment.from.y);
    // Twice the cross product with the way to the centre, and the most that a corner changes it.
    const Wide middle =
        2 * grid_cross(way_between(segment.from, segment.to), way_between(segment.from, centre));
    const Wide reach = (dx < 0 ? -dx : dx) + (dy < 0 ? -dy : dy);
    reaches_left = middle >= -reach;
    reaches_right = middle <= reach;
    is_met = (-reach < middle && middle < reach) || middle == dx - dy;
  }

  bool reaches_left;  ///< With all of its border, it has a point on the line or left of it.
  bool reaches_right;
  bool is_met;
};

inline bool meets_square(const Segment& segment, Point centre) {
  const auto& [from, to] = segment;
  return std::min(from.x, to.x) <= centre.x && centre.x <= std::max(from.x, to.x) &&
         std::min(from.y, to.y) <= centre.y && centre.y <= std::max(from.y, to.y) &&
         SquareAtLine(segment, centre).is_met;
}

/// The centre of the square in which two segments cross.
Point square_of_crossing(const Segment& a, const Segment& b);

}  // namespace lockstep::detail
