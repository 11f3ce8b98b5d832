#include <lockstep/geometry/segment_intersections.hpp>

#include <fmt/core.h>

#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/segment_curves.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {

SelfIntersectionError::SelfIntersectionError(Colour colour, CurvePair segments)
    : InputError(fmt::format("the {} segments {} and {} share more than ends",
                             colour == Colour::red ? "red" : "blue", segments.a, segments.b)),
      colour(colour),
      segments(segments) {}

template <Machine M>
std::optional<CurvePair> find_crossing_segments(M& machine, const Array<Segment>& segments) {
  const detail::FloatModeScope standard_mode;
  const auto phase = machine.phase("check for crossings");
  return find_self_intersection(machine, segment_curves(machine, segments));
}

template <Machine M>
FirstLastPoints first_last_segments(M& machine, const Array<Segment>& red,
                                    const Array<Segment>& blue) {
  const detail::FloatModeScope standard_mode;
  const auto curves =
      machine.in_phase("1 segment tree", [&] { return segment_curves(machine, red, blue); });
  return first_last_points(machine, curves);
}

template <Machine M>
FirstLastPoints checked_first_last(M& machine, std::span<const Segment> red,
                                   std::span<const Segment> blue) {
  const detail::FloatModeScope standard_mode;
  detail::validate(red, "the red set");
  detail::validate(blue, "the blue set");
  const auto reds = machine.load("red", red);
  const auto blues = machine.load("blue", blue);
  for (const Colour colour : {Colour::red, Colour::blue}) {
    const auto pair = find_crossing_segments(machine, colour == Colour::red ? reds : blues);
    if (pair) throw SelfIntersectionError(colour, *pair);
  }
  return first_last_segments(machine, reds, blues);
}

template FirstLastPoints first_last_points(Native&, const SegmentCurves&, const FirstLastPlan<>&);
template Array<FirstLast<SegmentPoint>> first_last_by_sweeps(Native&, const SegmentCurves&);
template Array<FirstLast<SegmentPoint>> first_last_by_sweeps(Simulator&, const SegmentCurves&);
template CurveOrder<SegmentCurves> order_curves(Native&, const SegmentCurves&, const MergeSort&);
template CurveOrder<SegmentCurves> order_curves(Simulator&, const SegmentCurves&, const MergeSort&);
template std::optional<CurvePair> find_crossing_segments(Native&, const Array<Segment>&);
template std::optional<CurvePair> find_crossing_segments(Simulator&, const Array<Segment>&);
template FirstLastPoints first_last_segments(Native&, const Array<Segment>&, const Array<Segment>&);
template FirstLastPoints first_last_segments(Simulator&, const Array<Segment>&,
                                             const Array<Segment>&);
template FirstLastPoints checked_first_last(Native&, std::span<const Segment>,
                                            std::span<const Segment>);
template FirstLastPoints checked_first_last(Simulator&, std::span<const Segment>,
                                            std::span<const Segment>);

}  // namespace lockstep
