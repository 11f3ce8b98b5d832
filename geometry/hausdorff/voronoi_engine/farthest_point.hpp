// The point of the source that is farthest from a target (Alt and Scharf, §1). Along a source
// segment within one cell of the target's Voronoi diagram, the distance is convex; along an edge it
// first falls and then rises. So it peaks at an end of a segment, or at an edge's first or last
// point on the source.
#pragma once

#include <cstdint>

#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// On the grid's scale, and within a unit. Both sets are well-behaved, on the grid and not empty.
/// CREW, expected O(log² n) time on n processors.
template <Machine M>
Point farthest_point(M& machine, const Array<Segment>& source, const Array<Segment>& target,
                     std::uint64_t seed);

}  // namespace lockstep::detail
