#include <algorithm>
#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include <lockstep/geometry/frechet.hpp>

#include "programs/twins/frechet.hpp"
#include "support/lines.hpp"

namespace lockstep {
namespace {

using testing::Line;

template <Machine M>
Alignment checked_alignment(M& machine, const Line& a, const Line& b, AlignmentOptions options) {
  options.coupling = true;
  Alignment found = align(machine, a, b, options);
  EXPECT_TRUE(tools::is_coupling(found, a, b, options));
  EXPECT_TRUE(tools::is_least_leash(found.leash.distance, a, b, options));
  return found;
}

Line turned(Line line, std::size_t by, bool is_reversed) {
  std::ranges::rotate(line, line.begin() + static_cast<std::ptrdiff_t>(by % line.size()));
  if (is_reversed) std::ranges::reverse(line);
  return line;
}

TEST(Align, MeetsItsTwinWithEveryFreedom) {
  for (std::uint64_t seed = 0; seed < 3200 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const AlignmentOptions options{seed % 2 == 1, seed / 2 % 2 == 1, seed / 4 % 2 == 1};
    const bool are_rings = options.closed && !options.partial;
    const testing::LinesOfTangle lines(seed, seed % 13 > 0 ? 8 : are_rings ? 30 : 150);
    const Line b = turned(lines.b, options.closed ? seed / 8 : 0, seed % 3 == 0);
    Line a = lines.a;
    if (options.partial && seed % 5 > 1)
      a = {a.begin() + std::ssize(a) / 3, a.end() - std::ssize(a) / 4};
    Native native(seed % 11 == 0 ? 3 : 1);
    const Alignment found = checked_alignment(native, a, b, options);
    if (!options.partial && !options.closed && !options.either_direction) {
      EXPECT_EQ(found.leash.distance, frechet(a, b).distance);
    }
    if (seed % 7 > 0) continue;
    Simulator simulator(1 + seed % 5);
    const Alignment again = checked_alignment(simulator, a, b, options);
    EXPECT_EQ(again.leash.distance, found.leash.distance);
    EXPECT_EQ(again.coupling, found.coupling);
    AlignmentOptions limited = options;
    limited.limit = found.leash.distance;
    EXPECT_TRUE(std::isfinite(align(a, b, limited).leash.distance));
    limited.limit = static_cast<double>(found.leash.distance - 1e-13L * tools::diagonal_of(a, b));
    const bool is_less = limited.limit >= 0 && limited.limit < found.leash.distance;
    EXPECT_TRUE(!is_less || std::isinf(align(a, b, limited).leash.distance));
  }
}

TEST(Align, RandomRingsMayNeedAStartThatIsNotTheNearest) {
  for (std::uint64_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const auto ring = [&] {
      Line line(3 + random.below(7));
      for (Point& vertex : line) vertex = {random.between(0, 1), random.between(0, 1)};
      return line;
    };
    const Line a = ring();
    Native native(1);
    checked_alignment(native, a, ring(), {.closed = true});
  }
}

TEST(Align, ARingOrAStretchOfTheSameVerticesIsExactlyZeroAway) {
  const Line line = testing::side_by_side(1, 3000, 0.5)[0];
  const Alignment ring =
      align(line, turned(line, 1234, true), {.closed = true, .either_direction = true});
  EXPECT_EQ(ring.leash.distance, 0);
  EXPECT_TRUE(ring.is_reversed);
  EXPECT_EQ(ring.start - ring.end, 3000);
  const Alignment part =
      align(Line(line.begin() + 700, line.begin() + 901), line, {.partial = true});
  EXPECT_EQ(part.leash.distance, 0);
  EXPECT_EQ(part.start, 700);
  EXPECT_EQ(part.end, 900);
}

TEST(Growth, AStretchALapAndACouplingCostNearlyLinearWork) {
  for (const AlignmentOptions options :
       {AlignmentOptions{.partial = true, .either_direction = true},
        {.closed = true, .either_direction = true},
        {.coupling = true}}) {
    const auto work = [&](std::size_t n) {
      tools::Random random(1);
      std::array<Line, 2> laps;
      for (Line& lap : laps) {
        for (std::size_t i = 0; i < n; ++i) {
          const double radius = static_cast<double>(n) / 4 + random.between(-1, 1);
          const double angle =
              2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>(n);
          lap.push_back({radius * std::cos(angle), radius * std::sin(angle)});
        }
      }
      if (options.partial) laps[0].resize(n / 10);
      Simulator machine(1);
      align(machine, laps[0],
            turned(laps[1], options.coupling ? 0 : n / 2, !options.coupling && !options.partial),
            options);
      EXPECT_LT(machine.cost().memory, 24 * n);
      return machine.cost().work;
    };
    EXPECT_LT(work(20'000), 15 * work(2000));
  }
}

}  // namespace
}  // namespace lockstep
