// The Voronoi diagram from CGAL's sequential construction: the tests' oracle and the benchmark's
// baseline. The command does not link it.
#pragma once

#include <span>
#include <vector>

#include <lockstep/geometry/voronoi/diagram.hpp>

namespace lockstep::detail {

struct HostDiagram {
  double insertion_ms = 0;  ///< CGAL's own part, without the conversion to flat arrays.
  std::vector<VoronoiVertex> vertices;
  std::vector<VoronoiEdge> edges;
};

/// `segments` are ascending, and `sites` are their `Sites::all`.
HostDiagram cgal_diagram(std::span<const Segment> segments, std::span<const Segment> sites);

}  // namespace lockstep::detail
