#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include <lockstep/geometry/curves/nearest_point.hpp>
#include <lockstep/geometry/curves/snap_rounding.hpp>
#include <lockstep/geometry/voronoi/build.hpp>
#include <lockstep/geometry/voronoi/places.hpp>

#include "programs/inputs/shapes.hpp"
#include "programs/twins/brute_force.hpp"
#include "support/machines.hpp"
#include "support/tangles.hpp"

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

struct Unloaded {
  Segments sites;
  std::vector<VertexSites> vertices;
  std::vector<GridEdge> edges;

  friend bool operator==(const Unloaded&, const Unloaded&) = default;
  [[nodiscard]] bool is_right() const { return tools::is_voronoi_diagram(sites, vertices, edges); }
};

template <Machine M>
Unloaded build(M& machine, const Segments& segments, std::uint64_t seed,
               std::optional<Schedule> schedule = std::nullopt) {
  const GridDiagram diagram =
      build_voronoi_diagram(machine, machine.load("a", segments), seed, {.schedule = schedule});
  return {machine.unload(diagram.sites.all), machine.unload(diagram.vertices),
          machine.unload(diagram.edges)};
}

/// Those of the proof; one that cuts nearly every list into groups; and two with larger problems.
const std::array<Schedule, 5> schedules = {
    Schedule{.most_edges = 1}, Schedule::leaping(), Schedule{.most_edges = 1, .group_entries = 1},
    Schedule{
        .last_doublings = 2, .doublings = 2, .least_edges = 3, .most_edges = 3, .group_entries = 1},
    Schedule{.last_doublings = 3, .first_doublings = 1, .least_edges = 7, .most_edges = 7}};

/// The diagram is right, and the same whatever the machine, the seed and the schedule.
void expect_empty_circles(const Segments& given, std::uint64_t seed) {
  const Segments segments = on_grid(given);
  Native native(1);
  const Unloaded first = build(native, segments, seed);
  EXPECT_TRUE(first.is_right());
  testing::on_every_machine(
      [&](auto& machine) { EXPECT_TRUE(build(machine, segments, seed + 1) == first); });
  Simulator simulator(2);
  EXPECT_TRUE(build(simulator, segments, seed + 2, schedules[seed % schedules.size()]) == first);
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
  for (std::uint64_t seed = 0; seed < 20; ++seed) expect_empty_circles(segments, seed);
}

/// The second set of a tangle, as the engine would hand it over.
Segments pieces_of_tangle(Native& machine, std::uint64_t seed) {
  const auto given = machine.load("a", testing::Tangle(seed).b);
  const auto snapped = snap_to(machine, grid_around(machine, given, {}), given);
  return machine.unload(
      make_well_behaved(machine, distinct_segments(machine, snapped), {}, seed).segments);
}

// LOCKSTEP_DIAGRAM_CASES asks for more.
TEST(VoronoiDiagram, IsRightAndTheSameUnderEveryScheduleOnDegenerateSets) {
  const char* wanted = std::getenv("LOCKSTEP_DIAGRAM_CASES");
  const std::uint64_t cases = wanted != nullptr ? std::stoull(wanted) : 1200;
  for (std::uint64_t seed = 0; seed < cases; ++seed) {
    Native machine(1);
    tools::Random random(seed);
    const Segments segments =
        seed % 5 == 0 ? pieces_of_tangle(machine, seed / 5)
                      : on_grid(testing::well_behaved_segments(
                            random, 1 + random.below(40),
                            2 + static_cast<int>(random.below(seed % 2 == 0 ? 6 : 30))));
    const Unloaded whole = build(machine, segments, seed);
    ASSERT_TRUE(whole.is_right()) << seed;
    ASSERT_TRUE(build(machine, segments, seed, schedules[seed / 10 % schedules.size()]) == whole)
        << seed;
  }
}

TEST(VoronoiDiagram, IsTheSameWhereIdleProcessorsTakeSmallerGroups) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    tools::Random random(seed);
    const Segments segments = on_grid(testing::well_behaved_segments(
        random, 40 + random.below(160), 8 + static_cast<int>(random.below(20))));
    Native native(1);
    Simulator simulator(segments.size() / (1 + seed % 3) + 1);
    ASSERT_TRUE(build(simulator, segments, seed) == build(native, segments, seed)) << seed;
  }
}

TEST(VoronoiDiagram, LocatesEveryPointOfALattice) {
  constexpr int side = 7;
  Segments points;
  for (int x = -1; x <= 2 * side; ++x) {
    for (int y = -1; y <= 2 * side; ++y) points.push_back({{x / 2.0, y / 2.0}, {x / 2.0, y / 2.0}});
  }
  std::vector<Point> probes;
  for (const Segment& point : on_grid(points)) probes.push_back(point.from);
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    tools::Random random(seed);
    const Segments segments =
        on_grid(testing::well_behaved_segments(random, 1 + random.below(40), side));
    const auto check = [&](auto& machine) {
      const GridDiagram diagram = build_voronoi_diagram(
          machine, machine.load("a", segments), seed,
          {machine.load("probes", probes), schedules[seed % schedules.size()]});
      const Segments sites = machine.unload(diagram.sites.all);
      const auto nearest = machine.unload(diagram.nearest_sites);
      for (std::size_t i = 0; i < probes.size(); ++i) {
        double least = grid_limit;
        for (const Segment& segment : segments)
          least = std::min(least, nearest_point(segment, probes[i]).distance);
        ASSERT_NEAR(rounded_gap(probes[i], sites[nearest[i]]), least, 1) << seed;
      }
    };
    Native native(1);
    Simulator simulator(5);
    seed % 7 == 0 ? check(simulator) : check(native);
  }
}

Segments family_on_grid(const std::string& family, std::size_t n, std::uint64_t seed) {
  Native machine(1);
  const auto given = machine.load("a", tools::make_segment_sets({2 * n, family, seed})[0]);
  return machine.unload(snap_to(machine, grid_around(machine, given, {}), given));
}

TEST(VoronoiDiagram, TheNativeScheduleIsCleanOnTheSimulator) {
  for (const std::string& family : tools::diagram_families()) {
    const Segments segments = family_on_grid(family, 1100, 1);
    Native native(2);
    const Unloaded expected = build(native, segments, 1);
    EXPECT_TRUE(expected.is_right()) << family;
    Simulator simulator(2);
    EXPECT_TRUE(build(simulator, segments, 2, Schedule::coarse()) == expected) << family;
  }
}

// One more factor of log n would add 22%.
TEST(Growth, TheDiagramTakesLogarithmicRoundsAndLogSquaredTime) {
  for (const char* family : {"row-and-columns", "star", "spiral", "cocircular"}) {
    const auto mean_time = [&](std::size_t n) {
      double time = 0;
      for (const std::uint64_t seed : {1, 2}) {
        Simulator machine(n);
        const auto diagram = build_voronoi_diagram(
            machine, machine.load("a", family_on_grid(family, n, seed)), seed);
        EXPECT_LE(diagram.rounds, log2_up(n) + 1);
        EXPECT_LE(machine.cost().memory, 100 * n * log2_up(n));
        time += static_cast<double>(machine.cost().time) / 2;
      }
      return time / bounds::log2_n.at(n);
    };
    EXPECT_LE(mean_time(2048), 1.1 * mean_time(512)) << family;
  }
}

TEST(BruteForce, RejectsADiagramWithASiteInsideACircleOrAnEdgeAmiss) {
  Native machine(1);
  const Segments points =
      on_grid({{{0, 0}, {0, 0}}, {{8, 0}, {8, 0}}, {{4, 1}, {4, 1}}, {{4, -9}, {4, -9}}});
  const Unloaded right = build(machine, points, 1);
  EXPECT_TRUE(right.is_right());
  Unloaded moved = right;
  std::replace(moved.sites.begin(), moved.sites.end(), points[1],
               on_grid({{{4, -90}, {4, -90}}})[0]);
  EXPECT_FALSE(moved.is_right());
  Unloaded turned = right;
  std::swap(turned.edges.back().from, turned.edges.back().to);
  EXPECT_FALSE(turned.is_right());
  Unloaded short_of_one = right;
  short_of_one.edges.pop_back();
  EXPECT_FALSE(short_of_one.is_right());
}

}  // namespace
}  // namespace lockstep::detail
