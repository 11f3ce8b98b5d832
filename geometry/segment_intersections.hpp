// First-last intersection of two sets of line segments, with its precondition checked.
#pragma once

#include <optional>
#include <span>

#include <lockstep/algorithms/self_intersection.hpp>
#include <lockstep/geometry/first_last_points.hpp>
#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep {

enum class Colour { red, blue };

/// Two segments of one set share more than ends.
class SelfIntersectionError : public InputError {
 public:
  SelfIntersectionError(Colour colour, CurvePair segments);

  Colour colour;
  CurvePair segments;  ///< Positions in that set.
};

/// Two segments that cross or overlap, or of which one ends inside the other, if there are any.
template <Machine M>
std::optional<CurvePair> find_crossing_segments(M& machine, const Array<Segment>& segments);

/// For sets that are known to be well-behaved.
template <Machine M>
FirstLastPoints first_last_segments(M& machine, const Array<Segment>& red,
                                    const Array<Segment>& blue);

/// Throws `SelfIntersectionError`, or `InputError` for an empty set or a coordinate out of range.
template <Machine M>
FirstLastPoints checked_first_last(M& machine, std::span<const Segment> red,
                                   std::span<const Segment> blue);

}  // namespace lockstep
