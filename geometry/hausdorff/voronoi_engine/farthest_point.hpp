// The point of the source that is farthest from the sites of a Voronoi diagram (Alt and Scharf,
// §1). Along a source segment within one cell, the distance is convex; along an edge it first falls
// and then rises. So it peaks at an end of a segment, or at an edge's first or last point on the
// source.
#pragma once

#include <lockstep/geometry/voronoi/diagram.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// On the grid's scale, and within a unit. `source` is not empty, lies on the grid, and its
/// segments share at most ends. CREW, O(log² n) time on n processors.
template <Machine M>
Point farthest_point(M& machine, const GridDiagram& diagram, const Array<Segment>& source);

}  // namespace lockstep::detail
