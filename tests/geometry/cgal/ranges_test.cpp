#include <list>
#include <vector>

#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Polygon_2.h>
#include <CGAL/Simple_cartesian.h>
#include <gtest/gtest.h>

#include <lockstep/geometry/cgal.hpp>

namespace lockstep {
namespace {

using Plain = CGAL::Simple_cartesian<double>;
using Exact = CGAL::Exact_predicates_exact_constructions_kernel;

TEST(CgalRanges, MeasuresSegmentsAndPointsOfAnyKernels) {
  const std::list<Plain::Segment_2> road = {{{0, 0}, {8, 0}}};
  const std::vector<Exact::Point_2> towns = {{0, 3}, {8, 3}};
  const HausdorffResult result = hausdorff(road, towns, {.engine = Engine::voronoi});
  EXPECT_EQ(result.distance, 5);
  EXPECT_EQ(to_cgal<Exact>(result.a_to_b.from), Exact::Point_2(4, 0));
  EXPECT_TRUE(hausdorff_within(towns, road, 3, {.directed = true}).within);
}

TEST(CgalRanges, TakesTheEdgesOfAPolygon) {
  const std::vector<Plain::Point_2> corners = {{0, 0}, {2, 0}, {2, 2}, {0, 2}};
  const CGAL::Polygon_2<Plain> square(corners.begin(), corners.end());
  EXPECT_EQ(voronoi(square.edges()).sites.size(), 8U);
  EXPECT_EQ(hausdorff(square.edges(), corners).distance, 1);
}

TEST(CgalRanges, RoundsALazyNumberToTheLastDigit) {
  const Exact::FT large = 1e10;
  const Exact::FT third = (large + Exact::FT(1) / 3) - large;
  EXPECT_NEAR(from_cgal(Exact::Point_2(third, 0)).x, 1.0 / 3, 1e-16);
}

}  // namespace
}  // namespace lockstep
