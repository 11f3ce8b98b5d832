// Lockstep's Voronoi diagram against CGAL's. Where vertices coincide, CGAL joins them by edges of
// no length, which are left out.
#include <algorithm>
#include <map>
#include <vector>

#include <gtest/gtest.h>

#include <lockstep/geometry/curves/grid.hpp>
#include <lockstep/geometry/hausdorff/voronoi_engine/bisectors.hpp>
#include <lockstep/geometry/voronoi/build.hpp>

#include "cgal_diagram.hpp"
#include "programs/inputs/shapes.hpp"
#include "support/degenerate_shapes.hpp"

namespace lockstep::detail {
namespace {

using Segments = std::vector<Segment>;
using Ends = std::array<PointDefinition, 2>;

/// By their two sites, the lesser on the left.
std::multimap<std::array<Index, 2>, Ends> proper_edges(const Segments& sites,
                                                       const std::vector<VertexSites>& vertices,
                                                       const std::vector<GridEdge>& edges) {
  const auto point = [&](Index vertex) {
    const auto [a, b, c] = vertices[vertex];
    return PointDefinition{PointKind::vertex, {sites[a], sites[b]}, sites[c]};
  };
  std::multimap<std::array<Index, 2>, Ends> proper;
  for (GridEdge edge : edges) {
    if (edge.right < edge.left) edge = {edge.to, edge.from, edge.right, edge.left};
    const Ends ends = {point(edge.from), point(edge.to)};
    if (compare_points(ends[0], ends[1]) != Sign::zero)
      proper.insert({{edge.left, edge.right}, ends});
  }
  return proper;
}

void expect_cgals_diagram(const Segments& given, std::uint64_t seed) {
  Native machine(2);
  const auto loaded = machine.load("given", given);
  const auto segments = snap_to(machine, grid_around(machine, loaded, {}), loaded);
  const GridDiagram diagram = build_voronoi_diagram(machine, segments, seed);
  const Segments sites = machine.unload(diagram.sites.all);
  const HostDiagram oracle = cgal_diagram(machine.unload(segments), sites);

  const auto ours =
      proper_edges(sites, machine.unload(diagram.vertices), machine.unload(diagram.edges));
  auto theirs = proper_edges(sites, oracle.vertices, oracle.edges);
  ASSERT_EQ(ours.size(), diagram.edges.size());
  ASSERT_EQ(ours.size(), theirs.size());
  for (const auto& edge : ours) {
    const auto [first, past] = theirs.equal_range(edge.first);
    const auto match = std::find_if(first, past, [&](const auto& other) {
      return compare_points(edge.second[0], other.second[0]) == Sign::zero &&
             compare_points(edge.second[1], other.second[1]) == Sign::zero;
    });
    ASSERT_NE(match, past) << "sites " << edge.first[0] << " and " << edge.first[1];
    theirs.erase(match);
  }
}

TEST(VoronoiOracle, AgreesOnEveryFamily) {
  for (const std::string& family : tools::diagram_families()) {
    for (const std::uint64_t n : {2, 5, 40, 300}) {
      SCOPED_TRACE(family + " " + std::to_string(n));
      expect_cgals_diagram(tools::make_segment_sets({n, family, n})[0], n);
    }
  }
}

TEST(VoronoiOracle, AgreesOnLattices) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    Segments segments = testing::well_behaved_segments(random, 1 + seed % 40, 2 + seed % 9);
    std::sort(segments.begin(), segments.end());
    segments.erase(std::unique(segments.begin(), segments.end()), segments.end());
    expect_cgals_diagram(segments, seed);
  }
}

}  // namespace
}  // namespace lockstep::detail
