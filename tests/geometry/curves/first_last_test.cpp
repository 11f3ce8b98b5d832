#include <map>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/geometry/parabola_curves.hpp>
#include <lockstep/geometry/segment_curves.hpp>
#include <lockstep/geometry/segment_intersections.hpp>

#include "programs/twins/brute_force.hpp"
#include "support/degenerate_shapes.hpp"
#include "support/machines.hpp"

namespace lockstep {
namespace {

using detail::WalkCase;
using testing::on_every_machine;
using tools::Random;

TEST(FirstLast, AgreesWithBruteForceOnLattices) {
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int side = 3 + seed % 12;
    const auto red = testing::well_behaved_segments(random, 1 + seed % 50, side);
    const auto blue = testing::well_behaved_segments(random, 1 + seed % 37, side);
    on_every_machine([&](auto& machine) {
      EXPECT_TRUE(tools::is_first_last(checked_first_last(machine, red, blue), red, blue));
    });
  }
}

/// One processor sweeps all events, and more take a stretch each.
template <class Check>
void on_sweeping_machines(int seed, const Check& check) {
  Simulator simulator(1 + seed % 8, Model::crew);
  testing::check_with_lemmas(simulator, check);
  Native native(seed % 16 == 0 ? 4 : 1);
  check(native);
}

template <Machine M, class Curves>
FirstLastPoints by_sweeps(M& machine, const Curves& curves) {
  return detail::unload_rounded(machine, curves, first_last_by_sweeps(machine, curves));
}

TEST(FirstLast, SweepsAgreeWithBruteForceOnLattices) {
  for (int seed = 0; seed < 2000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int side = 3 + seed % 13;
    const auto red = testing::well_behaved_segments(random, 1 + seed % 90, side);
    const auto blue = testing::well_behaved_segments(random, 1 + seed % 67, side);
    on_sweeping_machines(seed, [&](auto& machine) {
      const auto curves =
          segment_curves(machine, machine.load("red", red), machine.load("blue", blue));
      EXPECT_TRUE(tools::is_first_last(by_sweeps(machine, curves), red, blue));
    });
  }
}

TEST(FirstLast, SweepsPassOverAPointThatIsNoEnd) {
  const std::vector<Segment> red = {{{0, 0}, {9, 0}}};
  const std::vector<Segment> blue = {{{1, 1}, {2, 2}}, {{5, 0}, {6, 3}}};
  Native machine(1);
  auto curves = segment_curves(machine, machine.load("red", red), machine.load("blue", blue));
  curves.ends = separate_ends(machine, 2);
  EXPECT_THAT(by_sweeps(machine, curves), ::testing::ElementsAre(std::nullopt));
}

TEST(FirstLast, BluesThatPartOnTheReferenceKeepTheirOrder) {
  const std::vector<Segment> red = {{{0, 1}, {10, 1}}, {{0, 2}, {10, 2}}};
  const std::vector<Segment> blue = {{{5, 1}, {7, 3}}, {{5, 1}, {3, 3}}};
  Native machine;
  EXPECT_THAT(checked_first_last(machine, red, blue),
              ::testing::ElementsAre(Segment{{5, 1}, {5, 1}}, Segment{{4, 2}, {6, 2}}));
}

TEST(CurveOrder, FindsTheCurveAboveEachEvent) {
  const std::vector<Segment> shelves = {{{0, 1}, {4, 1}}, {{1, 3}, {9, 4}}, {{6, 2}, {8, 2}}};
  const std::vector<Segment> points = {
      {{2, 0}, {2, 0}}, {{5, 0}, {5, 0}}, {{7, 1}, {7, 1}}, {{7, 9}, {7, 9}}};
  on_every_machine([&](auto& machine) {
    const auto order = order_curves(machine, segment_curves(machine, machine.load("red", shelves),
                                                            machine.load("blue", points)));
    const auto above = tabulate(machine, "above", points.size(), [=](auto& cpu, Index i) {
      const Index event = cpu.read(order.tree.spans, order.curves.red_count + i).left;
      return order.curve_above(cpu, order.tree.red, event);
    });
    EXPECT_THAT(machine.unload(above), ::testing::ElementsAre(0, 1, 2, no_index));
  });
}

TEST(FirstLast, IsExactAtEveryScale) {
  for (const double scale : {0x1p-1060, 0x1p-500, 1.0, 0x1p500, 0x1p990}) {
    const std::vector<Segment> red = {{{0, 0}, {8 * scale, 4 * scale}}};
    const std::vector<Segment> blue = {{{2 * scale, 0}, {2 * scale, 3 * scale}},
                                       {{5 * scale, 4 * scale}, {7 * scale, 2 * scale}}};
    Native machine;
    EXPECT_EQ(checked_first_last(machine, red, blue).at(0),
              (Segment{{2 * scale, scale}, {6 * scale, 3 * scale}}));
  }
}

bool has_offence(const std::vector<Segment>& segments) {
  for (std::size_t i = 0; i < segments.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (testing::share_more_than_ends(segments[i], segments[j])) return true;
    }
  }
  return false;
}

TEST(SelfIntersection, IsFoundExactlyWhenThereIsOne) {
  int offending_sets = 0;
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int side = 3 + seed % 9;
    auto segments = testing::well_behaved_segments(random, 1 + seed % 23, side);
    for (const Segment& extra : testing::lattice_segments(random, seed % 10 == 0 ? 20 : 1, side)) {
      segments.push_back(extra);
    }
    const bool offends = has_offence(segments);
    offending_sets += offends ? 1 : 0;
    on_every_machine([&](auto& machine) {
      const auto pair = find_crossing_segments(machine, machine.load("segments", segments));
      ASSERT_EQ(pair.has_value(), offends);
      if (pair) {
        EXPECT_TRUE(testing::share_more_than_ends(segments[pair->a], segments[pair->b]));
      }
    });
  }
  EXPECT_THAT(offending_sets, ::testing::AllOf(::testing::Gt(100), ::testing::Lt(350)));
}

TEST(SelfIntersection, SweepsFindOnePairOnAnyProcessors) {
  int offending_sets = 0;
  for (int seed = 0; seed < 2000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int side = 3 + seed % 11;
    auto segments = testing::well_behaved_segments(random, 1 + seed % 97, side);
    for (const Segment& extra : testing::lattice_segments(random, seed % 3, side))
      segments.push_back(extra);
    const auto pair_on = [&](auto& machine) {
      return detail::offence_by_sweeps(machine,
                                       segment_curves(machine, machine.load("all", segments)));
    };
    Native single(1);
    const CurvePair pair = pair_on(single);
    const bool is_found = pair.a != no_index;
    offending_sets += is_found ? 1 : 0;
    EXPECT_TRUE(is_found ? testing::share_more_than_ends(segments[pair.a], segments[pair.b])
                         : !has_offence(segments));
    on_sweeping_machines(seed, [&](auto& machine) { EXPECT_EQ(pair_on(machine), pair); });
  }
  EXPECT_THAT(offending_sets, ::testing::AllOf(::testing::Gt(500), ::testing::Lt(1500)));
}

/// Coefficients in quarters make tangents, shared ends and overlaps of the two colours common.
std::vector<ParabolaArc> well_behaved_arcs(Random& random, int attempts, double shortest) {
  const auto quarters = [&](int most) {
    return (static_cast<double>(random.below(2 * most + 1)) - most) / 4;
  };
  std::vector<ParabolaArc> kept;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    const double a = quarters(4) / (shortest > 1 ? 1 : 4);
    const double apex = quarters(8);
    const double left = quarters(8) - shortest / 2;
    const ParabolaArc arc{a, -2 * a * apex, a * apex * apex + quarters(10), left,
                          left + shortest + std::abs(quarters(12))};
    const auto offends = [&](const ParabolaArc& other) {
      const auto common = tools::brute_first_last(arc, std::span(&other, 1));
      if (!common) return false;
      const auto is_end = [&](double x) {
        return (x == arc.left || x == arc.right) && (x == other.left || x == other.right);
      };
      return !is_end(common->from.x) || !is_end(common->to.x) ||
             (arc.a == other.a && !common->is_point());
    };
    if (std::none_of(kept.begin(), kept.end(), offends)) kept.push_back(arc);
  }
  return kept;
}

template <Machine M>
ParabolaCurves load_arcs(M& machine, const std::vector<ParabolaArc>& red,
                         const std::vector<ParabolaArc>& blue) {
  return parabola_curves(machine, machine.load("red", red), machine.load("blue", blue));
}

std::vector<WalkCase> cases_of(const std::vector<ParabolaArc>& red,
                               const std::vector<ParabolaArc>& blue) {
  Native machine(1);
  const auto order = order_curves(machine, load_arcs(machine, red, blue));
  const detail::LevelTasks tasks(order.tree.slabs, no_index);
  std::vector<WalkCase> cases;
  for (const auto& walk : machine.unload(detail::find_walks(machine, order, tasks))) {
    cases.push_back(walk.kind());
  }
  return cases;
}

void expect_brute_force_result(const std::vector<ParabolaArc>& red,
                               const std::vector<ParabolaArc>& blue,
                               Index levels_per_task = no_index) {
  on_every_machine([&](auto& machine) {
    const auto found = first_last_points(machine, load_arcs(machine, red, blue),
                                         {.levels_per_task = levels_per_task});
    EXPECT_TRUE(tools::is_first_last(found, red, blue));
  });
}

TEST(FirstLast, AgreesWithBruteForceOnParabolasOfBothColours) {
  std::map<WalkCase, int> reached;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto red = well_behaved_arcs(random, 1 + seed % 40, seed % 2 == 0 ? 8 : 0);
    const auto blue = well_behaved_arcs(random, 1 + seed % 13, seed % 3 == 0 ? 3 : 0);
    expect_brute_force_result(red, blue, seed % 5 == 0 ? 1 : no_index);
    for (const WalkCase kind : cases_of(red, blue)) ++reached[kind];
  }
  EXPECT_GE(reached.size(), 3U);
}

TEST(FirstLast, SweepsAgreeWithBruteForceOnParabolas) {
  for (int seed = 0; seed < 2000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto red = well_behaved_arcs(random, 1 + seed % 61, seed % 2 == 0 ? 8 : 0);
    const auto blue = well_behaved_arcs(random, 1 + seed % 29, seed % 3 == 0 ? 3 : 0);
    on_sweeping_machines(seed, [&](auto& machine) {
      EXPECT_TRUE(
          tools::is_first_last(by_sweeps(machine, load_arcs(machine, red, blue)), red, blue));
    });
  }
}

TEST(FirstLast, ReachesEachCaseOfRankIntervals) {
  const std::vector<ParabolaArc> levels = {{0, 0, 1, -9, 9}, {0, 0, 2, -9, 9}, {0, 0, 3, -9, 9}};
  // A cap on the left and a cup on the right, which both reach across y = 0.
  const std::vector<ParabolaArc> cap_and_cup = {{-1, -4, -3.5, -9, 9}, {1, -4, 3.5, -9, 9}};
  struct Example {
    std::vector<ParabolaArc> red;
    ParabolaArc blue;
    WalkCase kind;
  };
  for (const auto& [red, blue, kind] : std::vector<Example>{
           {levels, {0, 1, 0, 0, 4}, WalkCase::once_and_once},
           {levels, {-1, 0, 4, -2, 1.25}, WalkCase::once_and_twice},
           {levels, {-1, 0, 4, -2, 2}, WalkCase::twice_nested},
           {levels, {1, 0, 1, -2, 2}, WalkCase::twice_nested},  // Touches the lowest.
           {cap_and_cup, {0, 0, 0, -4, 4}, WalkCase::twice_disjoint}}) {
    // Far points fill the tree, so that all reds cover one node that has the blue arc inside.
    std::vector<ParabolaArc> blues = {blue};
    for (const double x : {-10, -8, -7, 7, 8}) blues.push_back({0, 0, 500, x, x});
    EXPECT_THAT(cases_of(red, blues), ::testing::ElementsAre(kind));
    expect_brute_force_result(red, blues);
  }
}

}  // namespace
}  // namespace lockstep
