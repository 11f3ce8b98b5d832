// The input of the programs that take both kinds of curve.
#pragma once

#include <string>
#include <vector>

#include <lockstep/geometry/first_last_points.hpp>
#include <lockstep/geometry/parabola_curves.hpp>
#include <lockstep/geometry/segment_curves.hpp>

#include "programs/inputs/shapes.hpp"

namespace lockstep {

// The library has these, fully optimised.
extern template FirstLastPoints first_last_points(Native&, const SegmentCurves&,
                                                  const FirstLastPlan<>&);
extern template Array<FirstLast<SegmentPoint>> first_last_by_sweeps(Native&, const SegmentCurves&);
extern template Array<FirstLast<SegmentPoint>> first_last_by_sweeps(Simulator&,
                                                                    const SegmentCurves&);
extern template CurveOrder<SegmentCurves> order_curves(Native&, const SegmentCurves&,
                                                       const MergeSort&);
extern template CurveOrder<SegmentCurves> order_curves(Simulator&, const SegmentCurves&,
                                                       const MergeSort&);

}  // namespace lockstep

namespace lockstep::tools {

inline std::vector<std::string> curve_families() {
  std::vector<std::string> all = segment_families();
  all.emplace_back("parabolas");
  return all;
}

/// Calls `run` with the red and the blue set of the input's family.
template <class Run>
Outcome with_curve_sets(const Input& input, const Run& run) {
  return input.family == "parabolas" ? run(make_parabola_sets(input))
                                     : run(make_segment_sets(input));
}

template <Machine M>
SegmentCurves curves_of(M& machine, const Array<Segment>& red, const Array<Segment>& blue) {
  return segment_curves(machine, red, blue);
}

template <Machine M>
ParabolaCurves curves_of(M& machine, const Array<ParabolaArc>& red,
                         const Array<ParabolaArc>& blue) {
  return parabola_curves(machine, red, blue);
}

}  // namespace lockstep::tools
