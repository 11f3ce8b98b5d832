// The point at which two segments on the grid cross.
#pragma once

#include <lockstep/geometry/numbers/estimate.hpp>
#include <lockstep/geometry/segment_curves.hpp>

namespace lockstep::detail {

/// Within a unit.
Estimate estimate_grid_crossing(const Segment& a, const Segment& b);

/// Whether a line passes exactly through the crossing of a and b.
bool is_concurrent(const Segment& line, const Segment& a, const Segment& b);

/// In the sweep. A first segment of no length stands for its point.
Sign order_of_crossings(const SegmentPair& p, const SegmentPair& q);

}  // namespace lockstep::detail
