#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include <gtest/gtest.h>

#include <lockstep/geometry/voronoi.hpp>

#include "support/machines.hpp"
#include "support/tangles.hpp"

namespace lockstep {
namespace {

using testing::Segments;
using Real = long double;

Real gap(Point point, const Segment& segment) {
  const Real dx = Real{segment.to.x} - segment.from.x;
  const Real dy = Real{segment.to.y} - segment.from.y;
  const Real px = Real{point.x} - segment.from.x;
  const Real py = Real{point.y} - segment.from.y;
  const Real t =
      segment.is_point() ? 0 : std::clamp<Real>((px * dx + py * dy) / (dx * dx + dy * dy), 0, 1);
  return std::hypot(px - t * dx, py - t * dy);
}

Real gap(Point point, const Segments& segments) {
  Real least = std::numeric_limits<Real>::infinity();
  for (const Segment& segment : segments) least = std::min(least, gap(point, segment));
  return least;
}

std::size_t true_vertices(const VoronoiDiagram& diagram) {
  return std::count_if(diagram.vertices.begin(), diagram.vertices.end(),
                       [](const VoronoiVertex& vertex) { return !vertex.is_cut; });
}

TEST(Voronoi, OfThreePointsIsOneVertexWithThreeEdges) {
  const VoronoiDiagram diagram =
      voronoi(Segments{{{0, 0}, {0, 0}}, {{6, 0}, {6, 0}}, {{0, 8}, {0, 8}}});
  EXPECT_EQ(diagram.sites.size(), 3U);
  EXPECT_EQ(diagram.edges.size(), 3U);
  EXPECT_EQ(diagram.vertices.size(), 4U);
  EXPECT_EQ(true_vertices(diagram), 1U);
  EXPECT_EQ(
      std::count(diagram.vertices.begin(), diagram.vertices.end(), VoronoiVertex{{3, 4}, 5, false}),
      1);
}

TEST(Voronoi, OfOnePointIsEmptyAndOfOneSegmentItsPerpendiculars) {
  const VoronoiDiagram point = voronoi(Segments{{{2, 7}, {2, 7}}, {{2, 7}, {2, 7}}});
  EXPECT_EQ(point.sites, (std::vector<VoronoiSite>{{{{2, 7}, {2, 7}}, 0}}));
  EXPECT_TRUE(point.vertices.empty() && point.edges.empty());
  const VoronoiDiagram segment = voronoi(Segments{{{0.1, 0}, {0.7, 0}}});
  EXPECT_EQ(segment.sites.back().shape, (Segment{{0.1, 0}, {0.7, 0}}));
  EXPECT_EQ(segment.edges.size(), 2U);
  EXPECT_EQ(true_vertices(segment), 0U);
}

TEST(Voronoi, HasAParabolaBetweenAPointAndASegment) {
  const VoronoiDiagram diagram = voronoi(Segments{{{-4, 0}, {4, 0}}, {{0, 2}, {0, 2}}});
  const auto is_parabolic = [](const VoronoiEdge& edge) { return edge.is_parabolic; };
  ASSERT_EQ(std::count_if(diagram.edges.begin(), diagram.edges.end(), is_parabolic), 1);
  const VoronoiEdge arc = *std::find_if(diagram.edges.begin(), diagram.edges.end(), is_parabolic);
  EXPECT_EQ(diagram.sites[arc.left].segment, 0U);
  EXPECT_EQ(diagram.sites[arc.right].segment, 1U);
  EXPECT_EQ(diagram.point_on(arc, 0), (Point{4, 5}));
  EXPECT_EQ(diagram.point_on(arc, 0.25), (Point{2, 2}));
  EXPECT_EQ(diagram.point_on(arc, 0.5), (Point{0, 1}));
  EXPECT_EQ(diagram.point_on(arc, 1), (Point{-4, 5}));
}

TEST(Voronoi, APieceThatIsShorterThanItsCoordinatesTellIsStillASegment) {
  const VoronoiDiagram diagram = voronoi(
      Segments{{{500000, 5400000}, {500010, 5400003}}, {{500006, 5400001.8}, {500005, 5400010}}});
  const auto count = [&](const auto& holds) {
    return std::count_if(diagram.sites.begin(), diagram.sites.end(), holds);
  };
  EXPECT_EQ(count([](const VoronoiSite& site) { return site.is_point; }), 5);
  EXPECT_EQ(count([](const VoronoiSite& site) { return site.shape.is_point(); }), 6);
}

TEST(Voronoi, RefusesAnEmptySetAndANumberThatIsNone) {
  EXPECT_THROW(voronoi(Segments{}), InputError);
  EXPECT_THROW(voronoi(Segments{{{0, 0}, {std::nan(""), 1}}}), InputError);
}

TEST(Voronoi, EveryEdgeOfATangleIsAsFarFromBothItsSitesAsFromTheWholeSet) {
  for (std::uint64_t seed = 0; seed < 180; ++seed) {
    SCOPED_TRACE(seed);
    const Segments given = testing::Tangle(seed).a;
    const VoronoiDiagram diagram = voronoi(given, {.seed = seed, .threads = 1});
    Real size = 0;
    Real place = 0;
    for (const Segment& segment : given) {
      size = std::max({size, gap(segment.from, given[0]), gap(segment.to, given[0]),
                       gap(segment.from, Segment{segment.to, segment.to})});
      place = std::max<Real>({place, std::abs(segment.to.x), std::abs(segment.to.y)});
    }
    const Real error = 4e-14L * size + 0x1p-50L * place;
    for (const VoronoiSite& site : diagram.sites) {
      ASSERT_LE(std::max(gap(site.shape.from, given[site.segment]),
                         gap(site.shape.to, given[site.segment])),
                error);
    }
    for (const VoronoiVertex& vertex : diagram.vertices) {
      ASSERT_LE(std::abs(gap(vertex.at, given) - vertex.radius), error);
    }
    for (const VoronoiEdge& edge : diagram.edges) {
      const Point point = diagram.point_on(edge, 0.375);
      const Real farther = std::max(gap(point, diagram.sites[edge.left].shape),
                                    gap(point, diagram.sites[edge.right].shape));
      ASSERT_LE(farther - gap(point, given), error + (edge.is_parabolic ? 1e-7L * size : 0));
    }
  }
}

TEST(Voronoi, IsTheSameForEverySeedAndMachine) {
  for (std::uint64_t seed = 0; seed < 18; ++seed) {
    const Segments given = testing::Tangle(seed).a;
    const VoronoiDiagram expected = voronoi(given);
    testing::on_every_machine([&](auto& machine) {
      const VoronoiDiagram diagram = voronoi(machine, given, {.seed = seed + 2});
      EXPECT_TRUE(diagram.sites == expected.sites && diagram.vertices == expected.vertices &&
                  diagram.edges == expected.edges)
          << seed;
    });
  }
}

}  // namespace
}  // namespace lockstep
