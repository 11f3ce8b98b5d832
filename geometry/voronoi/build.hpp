// The Voronoi diagram of segments as a step program: randomised incremental construction in
// rounds. CREW; a round takes O(log n) time on n processors. docs/voronoi.md explains it, and says
// which bounds are proved and which are measured.
#pragma once

#include <cstdint>

#include <lockstep/geometry/voronoi/diagram.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// For one or more distinct segments on the grid that share at most ends. They and the seed
/// choose the order of insertion; the result does not depend on the machine.
template <Machine M>
VoronoiDiagram build_voronoi_diagram(M& machine, const Array<Segment>& segments,
                                     std::uint64_t seed = 1);

}  // namespace lockstep::detail
