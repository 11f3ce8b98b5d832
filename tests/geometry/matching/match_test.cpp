#include <cmath>
#include <numbers>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/match.hpp>
#include <lockstep/geometry/matching/box_bound.hpp>

#include "support/machines.hpp"
#include "support/tangles.hpp"

namespace lockstep {
namespace {

using testing::mapped;
using testing::Segments;

PlaneTransform turning(double angle, double scale, Point shift) {
  const double c = scale * std::cos(angle);
  const double s = scale * std::sin(angle);
  return {c, -s, s, c, shift.x, shift.y};
}

Segments polygon(std::size_t corners, double radius) {
  const auto corner = [&](std::size_t i) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(i % corners);
    return turning(angle / static_cast<double>(corners), radius, {})(Point{1, 0});
  };
  Segments edges(corners);
  for (std::size_t i = 0; i < corners; ++i) edges[i] = {corner(i), corner(i + 1)};
  return edges;
}

const Segments hook = {{{0, 0}, {7, 0}}, {{7, 0}, {7, 2}}, {{0, 0}, {0, 5}}, {{0, 5}, {2, 4}}};

/// Near the best motion and far from it, with a walk downhill from each.
double best_sampled(const Segments& a, const Segments& b, const MatchOptions& options,
                    const PlaneTransform& found, tools::Random& random) {
  double least = detail::unbounded;
  for (int start = 0; start < 4; ++start) {
    std::array at = {std::atan2(found.yx, found.xx), std::hypot(found.xx, found.yx), found.dx,
                     found.dy};
    double own = detail::unbounded;
    for (int step = 0; step < 40; ++step) {
      const double reach = step == 0 ? start * 2.0 : std::pow(0.1, random.between(0, 4));
      auto next = at;
      if (options.motion != Motion::translation) next[0] += random.between(-reach, reach);
      if (options.motion == Motion::similarity) {
        next[1] = std::clamp(next[1] * std::exp(random.between(-reach, reach) / 4),
                             options.min_scale.value_or(0), options.max_scale.value_or(1e9));
      }
      next[2] += random.between(-reach, reach);
      next[3] += random.between(-reach, reach);
      const double distance = hausdorff(mapped(a, turning(next[0], next[1], {next[2], next[3]})), b,
                                        {.directed = options.directed})
                                  .distance;
      if (distance < own) at = next;
      own = std::min(own, distance);
    }
    least = std::min(least, own);
  }
  return least;
}

TEST(Match, NoSampledMotionBeatsTheLowerBound) {
  std::size_t closed = 0;
  constexpr std::uint64_t seeds = 600;
  for (std::uint64_t seed = 0; seed < seeds && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const auto make = std::array{testing::lattice_litter, testing::lattice_walk}[seed / 6 % 2];
    const std::size_t most = seed % 13 == 0 ? 40 : 5;
    const Segments a = make(random, 1 + random.below(most), 5);
    const Segments b = make(random, 1 + random.below(most), 5);
    MatchOptions options{static_cast<Motion>(seed % 3), seed % 6 >= 3, 0.003};
    options.budget = 120'000;
    if (options.motion == Motion::similarity && (options.directed || seed % 4 == 0)) {
      options.min_scale = 0.8;
      options.max_scale = 1.5;
    }
    const MatchResult found = match(a, b, options);
    EXPECT_NEAR(hausdorff(mapped(a, found.transform), b, {.directed = options.directed}).distance,
                found.distance, 1e-12);
    EXPECT_GE(best_sampled(a, b, options, found.transform, random), found.lower_bound);
    EXPECT_TRUE(!found.is_within_gap || found.distance - found.lower_bound <= 0.003);
    closed += found.is_within_gap ? 1 : 0;
    if (seed % 11 != 0) continue;
    Simulator machine(seed % 2 == 0 ? 3 : 1 << 20);
    const MatchResult simulated = match(machine, a, b, options);
    EXPECT_EQ(simulated.distance, found.distance);
    EXPECT_EQ(simulated.boxes, found.boxes);
  }
  EXPECT_GT(closed, seeds / 2) << "a loose bound would pass the rest";
}

// The search only needs most boxes' bounds to be right, so this holds each one to account.
TEST(Match, NoMotionOfABoxBeatsItsBound) {
  std::size_t tight = 0;
  std::size_t sliding = 0;
  for (std::uint64_t seed = 0; seed < 3000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const auto centred = [&] {
      return mapped(testing::lattice_walk(random, 1 + random.below(seed % 4 == 0 ? 30 : 3), 5),
                    turning(0, 0.25, {-0.5, -0.5}));
    };
    const Segments a = centred();
    const Segments b = centred();
    detail::MotionBox box;
    const double size = std::pow(0.1, random.between(0, 2.5));
    for (std::size_t k = 0; k < 4; ++k) {
      box.centre[k] = random.between(-0.5, 0.5);
      box.half[k] = size * static_cast<double>(random.below(3)) / 2;
    }
    if (box.half == detail::MotionVector{}) continue;
    const auto moved_by = [&](const detail::MotionVector& at) {
      return mapped(a, turning(at[2], std::exp(at[3]), {at[0], at[1]}));
    };
    std::vector<detail::PoolWitness> pool;
    for (const Segment& segment : a) pool.push_back({segment, 1, true});
    for (const Segment& segment : b) pool.push_back({segment, 0, false});
    Native machine(1);
    detail::MatchScene scene{detail::build_box_tree(machine, machine.load("a", a)).value(),
                             detail::build_box_tree(machine, machine.load("b", b)).value(), 0.71};
    // The farthest points often lie midway between two sites, and then slide.
    Native::Cpu cpu(0);
    const Segments moved = moved_by(box.centre);
    const HausdorffResult strays = hausdorff(moved, b);
    for (const bool is_of_a : {true, false}) {
      const DirectedDistance stray = is_of_a ? strays.a_to_b : strays.b_to_a.value();
      const Segment seen = (is_of_a ? moved : b)[stray.from_segment];
      const double share =
          detail::length_of({seen.from, stray.from}) / (detail::length_of(seen) + 1e-15);
      pool.push_back(
          detail::BoxBounder(cpu, scene, {box.centre})
              .with_sites({(is_of_a ? a : b)[stray.from_segment], std::min(share, 1.0), is_of_a}));
      sliding += pool.back().rival != no_index ? 1 : 0;
    }
    scene.pool = machine.load("pool", pool);
    scene.witnesses = static_cast<Index>(pool.size());
    const double estimate = detail::BoxBounder(cpu, scene, box).bounded(9).estimate;
    const double lower = detail::BoxBounder(cpu, scene, box).bounded(estimate - 1e-9).lower;
    double least = detail::unbounded;
    for (unsigned corner = 0; corner < 24; ++corner) {
      detail::MotionVector inside = box.centre;
      for (std::size_t k = 0; k < 4; ++k) {
        const double side = (corner >> k) % 2 == 0 ? -1 : 1;
        inside[k] += box.half[k] * (corner < 16 ? side : random.between(-1, 1));
      }
      least = std::min(least, hausdorff(moved_by(inside), b).distance);
    }
    EXPECT_LE(lower, least);
    tight += least - lower < size / 20 ? 1 : 0;
  }
  EXPECT_GT(tight, 1000);
  EXPECT_GT(sliding, 100);
}

TEST(Match, ASymmetryChangesOnlyTheNumberOfBoxes) {
  std::array<std::size_t, 2> boxes{};
  for (std::uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const std::size_t order = 3 + random.below(5);
    const Segments motif = testing::lattice_walk(random, 2 + random.below(2), 5);
    Segments gear;
    for (std::size_t k = 0; k < order; ++k) {
      const double turns = static_cast<double>(k) / static_cast<double>(order);
      const PlaneTransform turn =
          turning((seed % 2 == 0 ? 2 : -2) * std::numbers::pi * turns, 1, {7, 1});
      for (const Segment& segment : motif) gear.push_back(turn(segment));
    }
    if (seed % 5 == 0) gear[1].to.x += 1;  // Then there is no symmetry.
    const Segments other = seed % 4 == 0 ? polygon(4, 3) : testing::lattice_walk(random, 4, 9);
    MatchOptions options{seed % 9 == 0 ? Motion::similarity : Motion::rigid, false, 0.1};
    options.budget = 400'000;
    const auto matched = [&] {
      return seed % 7 < 3 ? match(gear, other, options) : match(other, gear, options);
    };
    const MatchResult found = matched();
    gear.push_back(gear[1]);  // The same set, in a list that hides its symmetry.
    const MatchResult plain = matched();
    EXPECT_LE(found.lower_bound, plain.distance);
    EXPECT_LE(plain.lower_bound, found.distance);
    boxes = {boxes[0] + found.boxes, boxes[1] + plain.boxes};
  }
  EXPECT_LT(3 * boxes[0], 2 * boxes[1]);
}

TEST(Match, UnlikeShapesAndRoundPartsReachTheGap) {
  tools::Random random(1);
  Segments bore = polygon(3000, 25);
  for (std::size_t i = 1; i < bore.size(); ++i)
    bore[i - 1].to = bore[i].from = turning(0, 1 + random.between(-4e-4, 4e-4), {})(bore[i].from);
  Segments holes = polygon(360, 10);
  for (Segment& hole : holes) hole.to = hole.from;
  for (const MatchResult& found :
       {match(hook, holes, {.directed = true, .gap = 0.001}), match(polygon(5, 3), hook),
        match(hook, polygon(3, 4)), match(bore, polygon(720, 25))}) {
    EXPECT_TRUE(found.is_within_gap);
    EXPECT_LT(found.boxes, 50'000);
  }
}

TEST(Match, FindsACopyFromAnyPoseAtAnySize) {
  for (const double size : {1e-200, 1.0, 1e200}) {
    const Segments b = mapped(hook, turning(0, size, {1e3 * size, 0}));
    const Segments a = mapped(hook, turning(2.5, 40 * size, {-300 * size, 7 * size}));
    const MatchResult found = match(a, b, {Motion::similarity});
    EXPECT_TRUE(found.is_within_gap);
    EXPECT_EQ(found.lower_bound, 0);
    EXPECT_LT(found.distance, 1e-5 * size);
    EXPECT_NEAR(std::atan2(found.transform.yx, found.transform.xx), -2.5, 1e-5);
  }
}

TEST(Match, ClosesFlatMinimaAndNearCirclesWithFewBoxes) {
  const auto expect_closed = [](const Segments& a, const Segments& b, Motion motion, double best,
                                double error = 0) {
    const MatchResult found = match(a, b, {motion});
    EXPECT_TRUE(found.is_within_gap);
    EXPECT_LE(found.lower_bound, best + error);
    EXPECT_NEAR(found.distance, best, found.gap + error);
    EXPECT_LT(found.boxes, 50'000);
  };
  const Segments rectangle = {
      {{0, 0}, {8, 0}}, {{8, 0}, {8, 3}}, {{8, 3}, {0, 3}}, {{0, 3}, {0, 0}}};
  expect_closed({{{0, 0}, {1, 1}}}, rectangle, Motion::similarity, 1.5);
  expect_closed({{{0, 0}, {0, 4}}}, {{{0, 0}, {10, 0}}}, Motion::rigid, 3);
  expect_closed(polygon(200, 1), polygon(200, 2), Motion::rigid, 1);
  expect_closed(polygon(1000, 1), polygon(700, 2), Motion::rigid, 1, 1e-5);
  expect_closed({{{3, 3}, {3, 3}}}, polygon(12, 2), Motion::similarity, 2);
  expect_closed(hook, {{{3, 3}, {3, 3}}}, Motion::similarity, 0);
}

TEST(Match, AllowsForCoordinatesThatRoundCoarsely) {
  const Segments speck = {{{std::nextafter(1e7, 0), 0}, {1e7, 0}}};
  const Segments small = {{{0, 0}, {1e-9, 0}}};
  for (const auto most : {std::optional<double>(), {100}, {1e9}}) {
    EXPECT_LE(match(speck, small, {.motion = Motion::similarity, .max_scale = most}).lower_bound,
              1e-9);
  }
  const MatchResult far = match(Segments{{{5000000.1, 4000000.3}, {5000000.1, 4000000.3}}},
                                Segments{{{0.3, 0.1}, {0.3, 0.1}}}, {.gap = 1e-10});
  EXPECT_TRUE(far.is_within_gap);
  EXPECT_GT(far.gap, 1e-10);
}

TEST(Match, IsTheSameOnEveryMachine) {
  const Segments a = mapped(polygon(5, 3), turning(1, 1, {9, 9}));
  const MatchOptions options{.gap = 0.01};
  const MatchResult found = match(a, hook, options);
  testing::on_every_machine([&](auto& machine) {
    const MatchResult again = match(machine, a, hook, options);
    EXPECT_EQ(again.transform.dx, found.transform.dx);
    EXPECT_EQ(again.lower_bound, found.lower_bound);
  });
}

TEST(Match, StopsAtItsBudgetWithBoundsThatHold) {
  const MatchResult whole = match(polygon(5, 3), hook, {.gap = 0.01});
  const MatchResult cut = match(polygon(5, 3), hook, {.budget = 3000});
  EXPECT_FALSE(cut.is_within_gap);
  EXPECT_LT(cut.boxes, whole.boxes);
  EXPECT_LE(cut.lower_bound, whole.distance);
  EXPECT_GE(cut.distance, whole.lower_bound);
}

TEST(Match, RefusesOptionsThatMakeNoSense) {
  for (const MatchOptions& options :
       std::vector<MatchOptions>{{.gap = 0},
                                 {.gap = std::nan("")},
                                 {.min_scale = 2},
                                 {.motion = Motion::similarity, .directed = true},
                                 {.motion = Motion::similarity, .min_scale = 2, .max_scale = 1},
                                 {.motion = Motion::similarity, .min_scale = 1e305}}) {
    EXPECT_THROW(match(hook, hook, options), InputError);
  }
  EXPECT_THROW(match({}, hook), InputError);
}

}  // namespace
}  // namespace lockstep
