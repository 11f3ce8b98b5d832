// What every engine of the Hausdorff distance computes.
#pragma once

#include <lockstep/geometry/segment.hpp>

namespace lockstep {

/// How far a source set strays from a target set, and where.
struct DirectedDistance {
  double distance = 0;
  Point from;              ///< A point of the source that is farthest from the target.
  Point to;                ///< The point of the target nearest to it.
  Index from_segment = 0;  ///< The position in the source of a segment on which `from` lies.
  Index to_segment = 0;    ///< Likewise for `to` in the target.
  LOCKSTEP_FIELDS(distance, from, to, from_segment, to_segment)
};

}  // namespace lockstep
