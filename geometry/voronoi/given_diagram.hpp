// The diagram in the input's coordinates, for step programs that go on with it.
#pragma once

#include <lockstep/geometry/voronoi.hpp>

namespace lockstep::detail {

/// As `VoronoiDiagram`.
struct GivenDiagram {
  Array<VoronoiSite> sites;
  Array<VoronoiVertex> vertices;
  Array<VoronoiEdge> edges;
  std::size_t rounds = 0;
};

/// For valid segments. Throws `TooManyPieces`.
template <Machine M>
GivenDiagram given_diagram(M& machine, const Array<Segment>& given, std::uint64_t seed);

}  // namespace lockstep::detail
