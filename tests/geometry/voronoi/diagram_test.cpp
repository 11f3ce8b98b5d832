#include <algorithm>
#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include <lockstep/geometry/voronoi/build.hpp>

#include "programs/brute_force.hpp"
#include "support/degenerate_shapes.hpp"
#include "support/machines.hpp"

namespace lockstep::detail {
namespace {

using Segments = std::vector<Segment>;

/// Small integers are spread out, so that the check's tolerance of a few units is negligible.
Segments on_grid(Segments segments) {
  for (Segment& segment : segments) {
    const auto& [from, to] = segment;
    constexpr double scale = 0x1p36;
    segment = Segment{{scale * from.x, scale * from.y}, {scale * to.x, scale * to.y}}.ascending();
  }
  std::sort(segments.begin(), segments.end());
  segments.erase(std::unique(segments.begin(), segments.end()), segments.end());
  return segments;
}

void expect_empty_circles(const Segments& segments, std::uint64_t seed) {
  std::vector<VoronoiVertex> first_result;
  testing::on_every_machine([&](auto& machine) {
    const auto diagram = build_voronoi_diagram(machine, machine.load("a", on_grid(segments)), seed);
    const auto vertices = machine.unload(diagram.vertices);
    if (first_result.empty()) {
      first_result = vertices;
      EXPECT_TRUE(tools::is_voronoi_diagram(machine.unload(diagram.sites), vertices,
                                            machine.unload(diagram.edges)));
    }
    EXPECT_EQ(vertices, first_result);
  });
}

TEST(VoronoiDiagram, HasEmptyCirclesOnLattices) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    expect_empty_circles(testing::well_behaved_segments(random, 1 + seed % 30, 2 + seed % 7), seed);
  }
}

TEST(VoronoiDiagram, HasEmptyCirclesOnEachKindOfDegeneracy) {
  Segments star, circle, chain, parallels, mesh, beads;
  for (int x = -25; x <= 25; ++x) {
    for (int y = -25; y <= 25; ++y) {
      const Point point{1.0 * x, 1.0 * y};
      if (x * x + y * y == 625) {
        star.push_back({{0, 0}, point});
        circle.push_back({point, point});
      }
      if (x == y && std::abs(x) < 6) chain.push_back({point, {x + 1.0, y + 1.0}});
      if (x == -y && std::abs(x) < 6) parallels.push_back({point, {x + 20.0, y + 20.0}});
      if (std::abs(x) < 2 && std::abs(y) < 2) {
        mesh.insert(mesh.end(), {{point, {x + 1.0, point.y}}, {point, {point.x, y + 1.0}}});
      }
      if (y == 0 && x % 5 == 0) beads.push_back({point, point});
    }
  }
  // Points between two long walls conflict with no vertex, only with the middle of an edge.
  beads.insert(beads.end(), {{{-99, 1}, {99, 1}}, {{-99, -1}, {99, -1}}});
  const Segments point = {{{0, 0}, {0, 0}}};
  for (const Segments& segments : {star, circle, chain, parallels, mesh, beads, point}) {
    for (const std::uint64_t seed : {1, 2, 3}) expect_empty_circles(segments, seed);
  }
}

// The slanted segment cuts off both ends of the parabola between the point and the wall, but not
// its middle, although the parabola goes less than half way around the point.
TEST(VoronoiDiagram, ASegmentBehindAFocusSparesTheMiddleOfItsParabola) {
  const Segments segments = {
      {{0, 0}, {9000, 0}}, {{0, 1}, {-250, 4000}}, {{0, 4}, {0, 4}}, {{-250, 8}, {-250, 8}}};
  for (std::uint64_t seed = 0; seed < 40; ++seed) expect_empty_circles(segments, seed);
}

TEST(VoronoiDiagram, HasEmptyCirclesInManyOrdersOfInsertion) {
  Native machine(1);
  for (int seed = 0; seed < 1000; ++seed) {
    tools::Random random(seed);
    Segments segments = testing::well_behaved_segments(random, 30, 40);
    const auto diagram = build_voronoi_diagram(machine, machine.load("a", on_grid(segments)), seed);
    ASSERT_TRUE(tools::is_voronoi_diagram(machine.unload(diagram.sites),
                                          machine.unload(diagram.vertices),
                                          machine.unload(diagram.edges)))
        << seed;
  }
}

// The centre conflicts with the whole ring if it comes late, and all of the ring with it if early.
TEST(VoronoiDiagram, AHugeZoneCostsNoExtraTime) {
  constexpr int n = 512;
  Segments ring;
  for (int i = 0; i < n; ++i) {
    const Point point{std::round(9000 * std::cos(6.28 * i / n)),
                      std::round(9000 * std::sin(6.28 * i / n))};
    ring.push_back({point, point});
  }
  struct LongestStep : Observer {
    void step_ended(std::uint64_t time, std::uint64_t /*work*/) override {
      ticks = std::max(ticks, time);
    }
    std::uint64_t ticks = 0;
  } longest;
  ring.push_back({{0, 0}, {0, 0}});
  for (const std::uint64_t seed : {1, 2, 3}) {
    Simulator machine(n, Model::crew, &longest);
    build_voronoi_diagram(machine, machine.load("a", on_grid(ring)), seed);
  }
  EXPECT_LE(longest.ticks, 50 * log2_up(n));
}

TEST(BruteForce, RejectsADiagramWithASiteInsideACircle) {
  Native machine(1);
  const Segments points = {
      {{0, 0}, {0, 0}}, {{8, 0}, {8, 0}}, {{4, 1}, {4, 1}}, {{4, -9}, {4, -9}}};
  const auto diagram = build_voronoi_diagram(machine, machine.load("a", on_grid(points)));
  Segments sites = machine.unload(diagram.sites);
  const auto is_right = [&] {
    return tools::is_voronoi_diagram(sites, machine.unload(diagram.vertices),
                                     machine.unload(diagram.edges));
  };
  EXPECT_TRUE(is_right());
  std::replace(sites.begin(), sites.end(), on_grid({points[3]})[0],
               on_grid({{{4, -90}, {4, -90}}})[0]);
  EXPECT_FALSE(is_right());
}

}  // namespace
}  // namespace lockstep::detail
