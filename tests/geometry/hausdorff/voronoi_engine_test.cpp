#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include <lockstep/geometry/hausdorff.hpp>

#include "programs/inputs/shapes.hpp"
#include "programs/program.hpp"
#include "programs/twins/brute_force.hpp"
#include "programs/twins/segment_tree.hpp"
#include "support/machines.hpp"
#include "support/tangles.hpp"

namespace lockstep {
namespace {

using testing::lattice_segments;
using testing::mapped;
using tools::Random;
using Segments = std::vector<Segment>;

constexpr HausdorffOptions by_voronoi{.engine = Engine::voronoi};

/// Checks both directions against brute force, and that the machines agree to the last bit.
void expect_right_distance(const Segments& a, const Segments& b) {
  Native native(2);
  const HausdorffResult result = hausdorff(native, a, b, by_voronoi);
  EXPECT_TRUE(tools::is_directed_distance(result.a_to_b, a, b));
  EXPECT_TRUE(tools::is_directed_distance(result.b_to_a.value(), b, a));
  Simulator simulator(7);
  const HausdorffResult simulated = hausdorff(simulator, a, b, by_voronoi);
  EXPECT_EQ(simulated.a_to_b.fields(), result.a_to_b.fields());
  EXPECT_EQ(simulated.b_to_a.value().fields(), result.b_to_a.value().fields());
}

TEST(VoronoiEngine, AgreesWithBruteForceOnLattices) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto make = seed % 2 == 0 ? lattice_segments : testing::well_behaved_segments;
    const Segments a = make(random, 1 + seed % 7, 3 + seed % 6);
    expect_right_distance(a, make(random, 1 + seed % 11, 3 + seed % 6));
  }
}

TEST(VoronoiEngine, AgreesWithBruteForceOnAlmostDegenerateSets) {
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const double scale = std::array{1.0, 1e-200, 1e200}[seed % 3];
    const double shift = seed % 2 == 0 ? 0 : 1e6;
    const double flatten = seed % 5 == 0 ? 1e-9 : 1;
    const auto turn = [&](Point p) {
      return Point{scale * (shift + 0.6 * p.x - 0.8 * flatten * p.y),
                   scale * (0.8 * p.x + 0.6 * flatten * p.y)};
    };
    const Segments a = mapped(lattice_segments(random, 6, 5), turn);
    expect_right_distance(a, mapped(lattice_segments(random, 8, 5), turn));
  }
}

TEST(VoronoiEngine, FindsAMaximumInsideASegment) {
  const Segments line = {{{0, 0}, {8, 0}}};
  const Segments posts = {{{0, 3}, {0, 3}}, {{8, 3}, {8, 3}}};
  const DirectedDistance found = hausdorff(line, posts, by_voronoi).a_to_b;
  EXPECT_EQ(found.distance, 5);
  EXPECT_EQ(found.from, (Point{4, 0}));
}

TEST(VoronoiEngine, ASubsetIsAtDistanceZero) {
  Random random(5);
  const Segments all = mapped(lattice_segments(random, 12, 9), [](Point p) {
    return Point{p.x / 7 + 0.1, p.y / 3};
  });
  const Segments some = {{all[7].to, all[7].from}, all[2], all[9]};
  const HausdorffResult result = hausdorff(some, all, by_voronoi);
  EXPECT_EQ(result.a_to_b.distance, 0);
  EXPECT_GT(result.distance, 0);
}

TEST(VoronoiEngine, ASetThatBeginsAtAJunctionIsAtDistanceZeroFromItself) {
  Random random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const Point end{random.between(0, 1), random.between(0, 1)};
    const double t = random.between(0, 1);
    const Segments set = {{{t * end.x, t * end.y}, {1, -0.7}}, {{0, 0}, end}};
    EXPECT_EQ(hausdorff(set, set, by_voronoi).distance, 0) << trial;
  }
}

TEST(VoronoiEngine, MeasuresSetsInWhichThreeSegmentsMeetInAPoint) {
  const Segments crowded = {{{1, 4}, {3, 1}}, {{1, 3}, {5, 0}}, {{2, 2}, {0, 2}},
                            {{4, 1}, {0, 4}}, {{1, 4}, {2, 5}}, {{5, 4}, {1, 1}}};
  const Segments stroke = {{{4, 2}, {5, 3}}};
  EXPECT_NEAR(hausdorff(stroke, crowded, by_voronoi).a_to_b.distance, 0.975, 1e-14);
  expect_right_distance(stroke, crowded);
  expect_right_distance(
      {{{2, 2}, {2, 2}}},
      {{{5, 3}, {3, 5}}, {{0, 4}, {2, 0}}, {{1, 1}, {2, 3}}, {{3, 2}, {1, 3}}, {{0, 5}, {3, 1}}});
}

/// Back and forth along a straight road, whose decimal points are not collinear in binary.
Segments shuttle(Random& random, std::size_t count) {
  const double slope = 0.1 * static_cast<double>(1 + random.below(9));
  const auto stop = [&] {
    const double x = static_cast<double>(random.below(10'000)) / 100;
    return Point{x, std::round(1000 * slope * x) / 1000};
  };
  Segments track;
  while (track.size() < count) track.push_back({stop(), stop()});
  return track;
}

TEST(VoronoiEngine, MeasuresSegmentsThatAllButOverlap) {
  for (int seed = 0; seed < 6; ++seed) {
    Random random(seed);
    const Segments track = shuttle(random, 200 + 30 * seed);
    const Segments beside = mapped(lattice_segments(random, 5, 9), [&](Point p) {
      return Point{11 * p.x, seed * p.y};
    });
    const HausdorffResult result = hausdorff(track, beside, by_voronoi);
    EXPECT_TRUE(tools::is_directed_distance(result.a_to_b, track, beside)) << seed;
    EXPECT_TRUE(tools::is_directed_distance(result.b_to_a.value(), beside, track)) << seed;
  }
}

// Each of the n² crossings would be a stop for a good part of the segments.
TEST(Growth, SegmentsThatAllButOverlapTakeLessThanCubicWork) {
  const auto work = [](std::size_t n) {
    Random random(1);
    Simulator machine(1);
    hausdorff(machine, Segments{{{0, 9}, {9, 9}}}, shuttle(random, n),
              {.engine = Engine::voronoi, .directed = true});
    return machine.cost().work;
  };
  EXPECT_LE(work(600), 5 * work(300));
}

TEST(BothEngines, MeasureASegmentWhoseSquaredLengthUnderflows) {
  const Segments above = {{{0, 1.5}, {0, 1.5}}};
  for (int exponent = -1074; exponent < -400; exponent += 3) {
    const double reach = std::ldexp(1.37, exponent);
    const Segments speck = {{{-reach, 0}, {reach, 0}}};
    for (const Engine engine : {Engine::automatic, Engine::voronoi}) {
      const HausdorffResult result = hausdorff(above, speck, {.engine = engine});
      ASSERT_NEAR(result.a_to_b.distance, 1.5, 1e-14) << exponent;
      ASSERT_NEAR(result.b_to_a.value().distance, 1.5, 1e-14) << exponent;
    }
  }
}

TEST(VoronoiEngine, TheSeedChangesTheCostAndNotTheAnswer) {
  const testing::Tangle tangle(7);
  const auto run = [&](std::uint64_t seed) {
    Simulator machine(64);
    const HausdorffResult result =
        hausdorff(machine, tangle.a, tangle.b, {.engine = Engine::voronoi, .seed = seed});
    EXPECT_FALSE(machine.cost().has_host_phase());
    return std::pair(result.a_to_b, machine.cost().time);
  };
  const auto [first, first_time] = run(1);
  const auto [second, second_time] = run(2);
  EXPECT_EQ(first.fields(), second.fields());
  EXPECT_NE(first_time, second_time);
  EXPECT_EQ(run(1).second, first_time);
}

TEST(VoronoiEngine, RunsBothDirectionsAtOnceOnManyProcessors) {
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Segments a = lattice_segments(random, 40, 6 + seed);
    Segments b = lattice_segments(random, 30, 6 + seed);
    if (seed % 3 == 0) b.insert(b.end(), a.begin(), a.end());
    expect_right_distance(a, b);
  }
  const auto [a, b] = tools::make_segment_sets({256, "random", 1});
  const auto time_of = [](const Segments& from, const Segments& to, bool directed) {
    Simulator machine(256);
    hausdorff(machine, from, to, {.engine = Engine::voronoi, .directed = directed});
    return machine.cost().time;
  };
  EXPECT_LE(4 * time_of(a, b, false), 3 * (time_of(a, b, true) + time_of(b, a, true)));
}

TEST(VoronoiEngine, TakesTheDirectionsInTurnWhereOneIsLightOrSettlesTheQuestion) {
  const auto [a, b] = tools::make_segment_sets({512, "random", 1});
  const auto time_of = [](const Segments& from, const Segments& to, bool directed) {
    Simulator machine(16);
    hausdorff(machine, from, to, {.engine = Engine::voronoi, .directed = directed});
    return machine.cost().time;
  };
  for (const Segments& light : {Segments(b.begin(), b.begin() + 200), Segments(1, a[0])}) {
    EXPECT_LE(time_of(light, b, false), time_of(light, b, true) + time_of(b, light, true));
  }
  Simulator deciding(16);
  EXPECT_FALSE(hausdorff_within(deciding, a, b, 0, by_voronoi).within);
  EXPECT_LE(deciding.cost().time, time_of(a, b, true) + 1000);
}

TEST(VoronoiEngine, WithinPreparesEachSetOnce) {
  const testing::Tangle tangle(3);
  Simulator measuring(64);
  const double distance = hausdorff(measuring, tangle.a, tangle.b, by_voronoi).distance;
  Simulator deciding(64);
  EXPECT_TRUE(hausdorff_within(deciding, tangle.a, tangle.b, distance, by_voronoi).within);
  // It only adds a box around each set.
  EXPECT_LE(deciding.cost().work, measuring.cost().work + 8 * (tangle.a.size() + tangle.b.size()));
}

TEST(BruteForce, RejectsAWrongDistance) {
  const Segments line = {{{0, 0}, {8, 0}}};
  const Segments posts = {{{0, 3}, {0, 3}}, {{8, 3}, {8, 3}}};
  EXPECT_TRUE(tools::is_directed_distance({5, {4, 0}, {0, 3}}, line, posts));
  EXPECT_FALSE(tools::is_directed_distance({3, {0, 0}, {0, 3}}, line, posts));
  EXPECT_FALSE(tools::is_directed_distance({5 + 1e-12, {4, 0}, {0, 3}}, line, posts));
}

TEST(SegmentTree, HasTheListsOfTheDefinitionOnLattices) {
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const Segments red = lattice_segments(random, seed, 2 + seed % 7);
    const Segments blue = lattice_segments(random, 1 + seed % 5, 2 + seed % 7);
    testing::on_every_machine([&](auto& machine) {
      const auto curves =
          segment_curves(machine, machine.load("red", red), machine.load("blue", blue));
      EXPECT_TRUE(tools::is_segment_tree(machine, build_segment_tree(machine, curves), red, blue));
    });
  }
}

// One more factor of log n would add 20%.
TEST(Growth, TimeIsLogSquaredAndMemoryNLogN) {
  for (const char* name : {"first-last", "hausdorff"}) {
    const tools::Program& program = tools::find_program(name);
    for (const std::string& family : program.families) {
      // An expected bound is one on the mean, here over as many seeds as `verify` takes.
      const std::uint64_t seeds = program.claim.guarantee == Guarantee::expected ? 3 : 1;
      const auto ratios = [&](std::size_t n) {
        std::array<double, 2> sums{};
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
          Simulator machine(n);
          EXPECT_TRUE(program.run(&machine, {n, family, seed}).correct);
          sums[0] += static_cast<double>(machine.cost().time) / bounds::log2_n.at(n);
          sums[1] += static_cast<double>(machine.cost().memory) / bounds::n_log_n.at(n);
        }
        return sums;
      };
      SCOPED_TRACE(program.name + " " + family);
      const auto small = ratios(1024);
      const auto large = ratios(4096);
      EXPECT_LE(large[0], 1400.0 * static_cast<double>(seeds));
      EXPECT_LE(large[0], 1.15 * small[0]);
      EXPECT_LE(large[1], 1.15 * small[1]);
    }
  }
}

}  // namespace
}  // namespace lockstep
