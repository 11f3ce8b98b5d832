// What snap rounding would make of a set, from samples. CREW, O(n) work, O(n/p + log n) time.
// The samples are fixed, so the forecast is the same for every seed and machine.
#pragma once

#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// All are 0 for a set with few crossings.
struct Forecast {
  double crossings = 0;  ///< That the search reports. Segments through one point count once each.
  double cuts = 0;       ///< Of a segment in a square where it crosses another.
  double stops = 0;      ///< Of a segment in any square with a crossing.
  LOCKSTEP_FIELDS(crossings, cuts, stops)
};

/// For segments on the grid.
template <Machine M>
Forecast forecast_cutting(M& machine, const Array<Segment>& segments);

}  // namespace lockstep::detail
