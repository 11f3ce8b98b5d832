#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/frechet/load.hpp>
#include <lockstep/geometry/frechet/walking_engine/engine.hpp>

#include "programs/twins/frechet.hpp"
#include "support/lines.hpp"
#include "support/machines.hpp"

namespace lockstep {
namespace {

using ::testing::HasSubstr;
using testing::Line;
using ::testing::ThrowsMessage;
using tools::can_be_walked;
using tools::diagonal_of;
using tools::is_frechet_distance;

constexpr FrechetOptions by_strips{FrechetEngine::parallel};

long double gap(Point a, Point b) {
  return std::hypot(static_cast<long double>(a.x) - b.x, static_cast<long double>(a.y) - b.y);
}

/// What a point's own coordinates add to the error.
long double point_error(const Line& a, const Line& b) {
  const long double size = gap(a[0], {}) + diagonal_of(a, b);
  return 2e-14L * diagonal_of(a, b) + 0x1p-50L * size +
         4 * std::numeric_limits<double>::denorm_min();
}

/// The line up to the point and from it on, for each edge that has the point.
std::vector<std::array<Line, 2>> splits_at(const Line& line, Point point, long double error) {
  std::vector<std::array<Line, 2>> splits;
  for (std::size_t i = 0; i < std::max<std::size_t>(line.size() - 1, 1); ++i) {
    const std::size_t next = std::min(i + 1, line.size() - 1);
    const Line edge = {line[i], line[next]};
    if (!can_be_walked(edge, Line{line[i], point, line[next]}, error)) continue;
    Line before(line.begin(), line.begin() + static_cast<std::ptrdiff_t>(i + 1));
    Line after(line.begin() + static_cast<std::ptrdiff_t>(next), line.end());
    before.push_back(point);
    after.insert(after.begin(), point);
    splits.push_back({before, after});
  }
  return splits;
}

bool is_on_an_optimal_walk(const FrechetResult& found, const Line& a, const Line& b) {
  const long double error = point_error(a, b);
  if (std::abs(gap(found.from, found.to) - found.distance) > error) return false;
  const auto of_b = splits_at(b, found.to, error);
  for (const auto& [a_before, a_after] : splits_at(a, found.from, error)) {
    for (const auto& [b_before, b_after] : of_b) {
      if (can_be_walked(a_before, b_before, found.distance + 2 * error) &&
          can_be_walked(a_after, b_after, found.distance + 2 * error)) {
        return true;
      }
    }
  }
  return false;
}

template <Machine M>
FrechetResult checked(M& machine, const Line& a, const Line& b, const FrechetOptions& options) {
  const FrechetResult found = frechet(machine, a, b, options);
  EXPECT_TRUE(is_frechet_distance(found.distance, a, b)) << found.distance;
  EXPECT_TRUE(frechet_within(machine, a, b, found.distance, options));
  const auto less = static_cast<double>(found.distance - 3e-14L * diagonal_of(a, b));
  EXPECT_TRUE(less <= 0 || less == found.distance || !frechet_within(machine, a, b, less, options));
  return found;
}

void expect_same(const FrechetResult& one, const FrechetResult& other) {
  EXPECT_EQ(one.distance, other.distance);
  EXPECT_EQ(one.from, other.from);
  EXPECT_EQ(one.to, other.to);
}

TEST(Frechet, KnowsEachKindOfBottleneck) {
  for (const FrechetOptions& options : {FrechetOptions(), by_strips}) {
    const Line road = {{0, 0}, {8, 0}};
    expect_same(frechet(Line{{0, 3}}, Line{{4, 0}}, options), {5, {0, 3}, {4, 0}});
    expect_same(frechet(road, Line{{0, 0}, {3, 2}, {8, 0}}, options), {2, {3, 0}, {3, 2}});
    const FrechetResult back = frechet(road, Line{{0, 0}, {6, 0}, {2, 0}, {8, 0}}, options);
    EXPECT_NEAR(back.distance, 2, 1e-15);
    EXPECT_NEAR(back.from.x, 4, 1e-14);
    EXPECT_EQ(frechet(road, Line{{8, 0}, {0, 0}}, options).distance, 8);
  }
}

TEST(Frechet, WalkingAgreesWithTheTwinOnDegenerateLines) {
  for (std::uint64_t seed = 0; seed < 4000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const auto [a, b] = testing::LinesOfTangle(seed, seed % 5 == 0 ? 80 : 9);
    Native native(1);
    const FrechetResult found = checked(native, a, b, {});
    EXPECT_TRUE(is_on_an_optimal_walk(found, a, b));
    EXPECT_EQ(frechet(native, a, a).distance, 0);
    Simulator simulator(3);
    expect_same(frechet(simulator, a, b), found);
  }
}

TEST(Frechet, StripsAgreeWithWalkingAndTheTwinOnDegenerateLines) {
  for (std::uint64_t seed = 0; seed < 2000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const auto [a, b] = testing::LinesOfTangle(seed, seed % 25 == 0 ? 40 : 8);
    Native native(1);
    const FrechetResult found = checked(native, a, b, by_strips);
    EXPECT_TRUE(is_on_an_optimal_walk(found, a, b));
    EXPECT_LE(std::abs(found.distance - frechet(native, a, b).distance),
              1e-14L * diagonal_of(a, b));
    Simulator simulator(seed % 2 == 0 ? 3 : 1 << 20);
    if (seed % 10 == 1) expect_same(frechet(simulator, a, b, by_strips), found);
    EXPECT_TRUE(frechet_within(simulator, a, b, found.distance, by_strips));
  }
}

TEST(Frechet, WindowsAndAnchorsChangeNothing) {
  for (std::uint64_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    auto [a, b] = testing::side_by_side(seed, 100 + 7 * seed, std::array{0.1, 0.7, 3.0}[seed % 3]);
    if (seed % 5 == 0) b = testing::side_by_side(seed + 1, 300, 3)[0];
    if (seed % 7 == 0) {
      const testing::LinesOfTangle tangle(seed, 400);
      a = tangle.a;
      b = tangle.b;
    }
    std::vector<double> distances;
    const auto walk = [&](auto& machine) {
      const auto [lines, frame] = detail::load_lines(machine, a, b);
      const auto [distance, leash] = detail::distance_by_walking(machine, lines, 64);
      EXPECT_NEAR(detail::length_of(leash), distance, 3 * lines.slack);
      EXPECT_TRUE(detail::decide_by_walking(machine, lines, distance + 1.25 * lines.slack, 64));
      const double less = distance - lines.slack;
      EXPECT_TRUE(less < lines.least + lines.slack ||
                  !detail::decide_by_walking(machine, lines, less, 64));
      distances.push_back(frame.given(distance));
    };
    Native native(3);
    walk(native);
    Simulator simulator(5);
    if (seed % 4 == 0) walk(simulator);
    EXPECT_TRUE(is_frechet_distance(distances[0], a, b));
    EXPECT_THAT(distances, ::testing::Each(distances[0]));
  }
}

/// Passes across a square, there and back.
Line zigzag(std::size_t passes) {
  Line line;
  for (std::size_t i = 0; i < 2 * passes; ++i) {
    const std::size_t pass = i / 2;
    line.push_back({static_cast<double>((i + pass) % 2),
                    static_cast<double>(pass) / static_cast<double>(passes - 1)});
  }
  return line;
}

/// So many times round an oval, and backwards for a negative number.
Line laps(tools::Random& random, std::size_t count, double turns, double noise) {
  Line line;
  for (std::size_t i = 0; i <= count; ++i) {
    const double angle =
        2 * std::numbers::pi * turns * static_cast<double>(i) / static_cast<double>(count);
    line.push_back({2 * std::cos(angle) + random.between(-noise, noise),
                    std::sin(angle) + random.between(-noise, noise)});
  }
  return line;
}

TEST(Frechet, WalkingAgreesWithTheTwinWhereOneLineMustWait) {
  for (std::uint64_t seed = 0; seed < 90 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const auto turns = static_cast<double>(1 + random.below(4));
    const double noise = seed % 2 == 0 ? 0 : 0.1;
    const auto line = [&](double its_turns) {
      return seed % 3 == 0 ? zigzag(2 + 2 * random.below(60))
                           : laps(random, 20 + random.below(700), its_turns, noise);
    };
    const Line a = line(turns);
    const Line b = line(seed % 3 == 1 ? -turns : turns + 1);
    Native native(1);
    const FrechetResult found = checked(native, a, b, {});
    EXPECT_TRUE(is_on_an_optimal_walk(found, a, b));
    Simulator simulator(3);
    if (seed % 5 == 0) expect_same(frechet(simulator, a, b), found);
  }
}

TEST(Frechet, LongLinesAreTheSameOnEveryMachine) {
  const auto [a, b] = testing::side_by_side(1, 20'000, 0.3);
  const FrechetResult found = frechet(a, b);
  testing::on_every_machine([&](auto& machine) { expect_same(frechet(machine, a, b), found); });
}

TEST(Frechet, RefusesBadInputAndTooManyCells) {
  const Line good = {{0, 0}, {1, 1}};
  EXPECT_THAT([&] { frechet({}, good); }, ThrowsMessage<InputError>(HasSubstr("first line")));
  const Line bad = {{0, 0}, {std::nan(""), 1}};
  EXPECT_THAT([&] { frechet(good, bad); },
              ThrowsMessage<InputError>(HasSubstr("second line: vertex 1")));
  EXPECT_THROW(frechet_within(good, good, -1), InputError);
  const Line long_line(5000);
  Simulator machine(1);
  EXPECT_THAT([&] { frechet(machine, long_line, long_line, by_strips); },
              ThrowsMessage<InputError>(HasSubstr("at most 16777216 pairs")));
  EXPECT_EQ(machine.cost().work, 0);
}

TEST(Growth, WalkingSideBySideIsLinear) {
  const auto cost_a_vertex = [](std::size_t n) {
    const auto [a, b] = testing::side_by_side(1, n, 0.1);
    Simulator machine(n);
    frechet(machine, a, b);
    const Cost cost = machine.cost();
    EXPECT_LT(cost.memory, 8 * n);
    return static_cast<double>(cost.work) / static_cast<double>(n);
  };
  EXPECT_LT(cost_a_vertex(1U << 17U), 1.5 * cost_a_vertex(1U << 12U));
}

TEST(Growth, AMazeTakesAFewSweepsAndAWideSpaceLessThanOne) {
  const auto ticks_a_cell = [](const Line& a, const Line& b) {
    Simulator machine(1);
    frechet(machine, a, b);
    return static_cast<double>(machine.cost().work) / static_cast<double>(a.size() * b.size());
  };
  tools::Random random(1);
  EXPECT_LT(ticks_a_cell(zigzag(440), zigzag(560)), 10);
  const Line loop = laps(random, 20'000, 1, 1e-4);
  EXPECT_LT(ticks_a_cell(loop, laps(random, 20'000, -1, 1e-4)), 0.15);
}

/// A wave of 19 samples, which is far taller than long and whose height drifts.
Line vibration(tools::Random& random, std::size_t count, double phase) {
  Line line;
  const double drift = random.between(0.001, 0.003);
  for (std::size_t i = 0; i < count; ++i) {
    const auto t = static_cast<double>(i);
    line.push_back({t / 1000, std::sin(t / 3 + phase) * (2 + 0.5 * std::sin(drift * t))});
  }
  return line;
}

TEST(Growth, LapsAndSignalsAreNotFollowedFromEveryLapOrWave) {
  const auto ticks_a_vertex = [](const Line& a, const Line& b) {
    Simulator machine(1);
    frechet(machine, a, b);
    return static_cast<double>(machine.cost().work) / static_cast<double>(a.size());
  };
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    tools::Random random(seed);
    const Line first = laps(random, 30'000, 600, 0.2);
    EXPECT_LT(ticks_a_vertex(first, laps(random, 30'000, 600, 0.2)), 500);
    const Line wave = vibration(random, 30'000, 0);
    EXPECT_LT(ticks_a_vertex(wave, vibration(random, 30'000, 1)), 2500);
  }
}

TEST(Growth, ADecisionByStripsTakesLogSquaredTime) {
  const auto time_over_bound = [](std::size_t n) {
    const auto [a, b] = testing::side_by_side(1, n, 3);
    Simulator machine(a.size() * b.size());
    EXPECT_TRUE(frechet_within(machine, a, b, 9, by_strips));
    EXPECT_LT(machine.cost().memory, 12 * a.size() * b.size());
    return static_cast<double>(machine.cost().time) / std::pow(std::log2(n), 2);
  };
  EXPECT_LT(time_over_bound(512), time_over_bound(32));
}

}  // namespace
}  // namespace lockstep
