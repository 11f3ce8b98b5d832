// The Voronoi diagram from CGAL's sequential construction.
#pragma once

#include <span>
#include <vector>

#include <lockstep/geometry/voronoi/diagram.hpp>

namespace lockstep::detail {

struct HostDiagram {
  std::vector<VoronoiVertex> vertices;
  std::vector<VoronoiEdge> edges;
};

/// `sites` are `Sites::all` of ascending segments in ascending order.
HostDiagram cgal_diagram(std::span<const Segment> sites);

}  // namespace lockstep::detail
