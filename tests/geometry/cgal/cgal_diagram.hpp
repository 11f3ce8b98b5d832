// The Voronoi diagram from CGAL's sequential construction, as an oracle. That part of CGAL is under
// the GPL, and only this test links it.
#pragma once

#include <span>
#include <vector>

#include <lockstep/geometry/voronoi/diagram.hpp>

namespace lockstep::detail {

struct HostDiagram {
  std::vector<VertexSites> vertices;
  std::vector<GridEdge> edges;
};

/// `segments` are ascending, and `sites` are their `Sites::all`.
HostDiagram cgal_diagram(std::span<const Segment> segments, std::span<const Segment> sites);

}  // namespace lockstep::detail
