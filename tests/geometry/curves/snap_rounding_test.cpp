#include <algorithm>
#include <cstdint>
#include <set>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <lockstep/geometry/curves/crossings.hpp>
#include <lockstep/geometry/curves/forecast.hpp>
#include <lockstep/geometry/curves/snap_rounding.hpp>
#include <lockstep/geometry/curves/squares.hpp>
#include <lockstep/geometry/curves/sweep_order.hpp>
#include <lockstep/geometry/segment_intersections.hpp>

#include "support/machines.hpp"
#include "support/tangles.hpp"

namespace lockstep::detail {
namespace {

using testing::Segments;

template <Machine M>
Pieces pieces_of(M& machine, Segments segments) {
  for (Segment& segment : segments) segment = segment.ascending();
  return distinct_segments(machine, machine.load("given", segments));
}

template <Machine M>
Segments snap_rounded(M& machine, const Segments& segments, std::uint64_t seed = 1) {
  return machine.unload(snap_round(machine, pieces_of(machine, segments), {}, seed).segments);
}

std::int64_t cross(Point a, Point b) { return static_cast<std::int64_t>(a.x * b.y - a.y * b.x); }

/// The square in which the point at t = numerator / denominator of a segment lies.
Point square_at(const Segment& segment, std::int64_t numerator, std::int64_t denominator) {
  const auto rounded = [&](double from, double to) {
    const double t =
        static_cast<double>(numerator) * (to - from) / static_cast<double>(denominator);
    return from + std::floor(t + 0.5);
  };
  return {rounded(segment.from.x, segment.to.x), rounded(segment.from.y, segment.to.y)};
}

/// Snap rounding by its definition, for small coordinates: all pairs for the hot squares, and each
/// segment in steps so short that they miss no square.
Segments brute_snap_rounding(const Segments& segments) {
  std::set<Point> hot;
  for (const Segment& s : segments) {
    hot.insert({s.from, s.to});
    for (const Segment& t : segments) {
      const Point along_s = way_between(s.from, s.to);
      const Point along_t = way_between(t.from, t.to);
      const std::int64_t sign = cross(along_s, along_t) < 0 ? -1 : 1;
      const std::int64_t whole = sign * cross(along_s, along_t);
      const std::int64_t on_s = sign * cross(way_between(s.from, t.from), along_t);
      const std::int64_t on_t = sign * cross(way_between(s.from, t.from), along_s);
      if (std::min(on_s, on_t) > 0 && std::max(on_s, on_t) < whole)
        hot.insert(square_at(s, on_s, whole));
    }
  }
  std::set<Segment> pieces;
  for (const Segment& segment : segments) {
    if (segment.is_point()) pieces.insert(segment);
    const Point way = way_between(segment.from, segment.to);
    const auto steps = static_cast<std::int64_t>(4 * std::max(std::abs(way.x), 1.0) *
                                                 std::max(std::abs(way.y), 1.0));
    Point last = segment.from;
    for (std::int64_t step = 1; step <= steps; ++step) {
      const Point square = square_at(segment, step, steps);
      if (square == last || !hot.contains(square)) continue;
      pieces.insert(Segment{last, square}.ascending());
      last = square;
    }
  }
  return {pieces.begin(), pieces.end()};
}

Segments coarse_tangle(int seed) {
  tools::Random random(seed);
  const auto make =
      std::array{testing::lattice_segments, testing::lattice_walk, testing::pencils}[seed % 3];
  const double unit = 1 + seed / 3 % 3;
  return testing::mapped(make(random, 2 + random.below(seed % 4 == 0 ? 60 : 12), 3 + seed % 11),
                         [&](Point p) {
                           return Point{unit * p.x - 4, unit * p.y - 4};
                         });
}

TEST(SnapRounding, AgreesWithBruteForceOnACoarseGrid) {
  Native machine(1);
  for (int seed = 0; seed < 2000; ++seed) {
    const Segments given = coarse_tangle(seed);
    const Segments pieces = snap_rounded(machine, given, seed);
    ASSERT_EQ(pieces, brute_snap_rounding(given)) << seed;
    ASSERT_FALSE(find_crossing_segments(machine, machine.load("pieces", pieces))) << seed;
  }
}

TEST(SnapRounding, IsTheSameOnEveryMachine) {
  for (int seed = 0; seed < 100; ++seed) {
    const Segments given = coarse_tangle(seed);
    testing::on_every_machine([&](auto& machine) {
      EXPECT_EQ(snap_rounded(machine, given, seed), brute_snap_rounding(given)) << seed;
    });
  }
}

TEST(SnapRounding, NamesASegmentThatEachPieceIsFrom) {
  Native machine(1);
  for (int seed = 0; seed < 200; ++seed) {
    const Segments given = coarse_tangle(seed);
    const Pieces pieces = snap_round(machine, pieces_of(machine, given), {}, seed);
    for (std::size_t i = 0; i < pieces.segments.size(); ++i) {
      const Segment origin = given.at(machine.read(pieces.origins, i));
      const auto [from, to] = machine.read(pieces.segments, i);
      ASSERT_TRUE(origin.is_point() ? from == origin.from && to == from
                                    : meets_square(origin, from) && meets_square(origin, to))
          << seed;
    }
  }
}

TEST(SnapRounding, TrimsOverlapsBeforeItSplitsThem) {
  Segments nested(500);
  for (int i = 0; i < 500; ++i)
    nested[i] = {{3.0 * i, -1.0 * i}, {3.0 * (i + 500), -1.0 * (i + 500)}};
  Simulator machine(1);
  EXPECT_EQ(snap_rounded(machine, nested).size(), 999U);
  EXPECT_LE(machine.cost().memory, 100 * nested.size());
}

Segments hatching(std::size_t n, double direction) {
  Segments segments;
  for (std::size_t i = 0; i < n; ++i) {
    const double x = 1000.0 * static_cast<double>(i);
    const double length = 4000.0 * static_cast<double>(n);
    segments.push_back({{x - direction * length, -length}, {x + direction * length, length}});
  }
  return segments;
}

Segments pencil(std::size_t n) {
  Segments segments;
  for (std::size_t i = 0; i < n; ++i) {
    const Point way{1e6, 1000.0 * static_cast<double>(i) - 1e6};
    segments.push_back({{-way.x, -way.y}, way});
  }
  return segments;
}

// All boxes overlap in both, and all pairs cross in the pencil. Trying those would quadruple the
// work for each segment.
TEST(Growth, CuttingAtCrossingsFollowsTheOutput) {
  for (const bool is_pencil : {false, true}) {
    const auto work_per_segment = [&](std::size_t n) {
      Simulator machine(1);
      EXPECT_EQ(snap_rounded(machine, is_pencil ? pencil(n) : hatching(n, 1)).size(),
                is_pencil ? 2 * n : n);
      return static_cast<double>(machine.cost().work) / static_cast<double>(n);
    };
    EXPECT_LE(work_per_segment(4096), 2 * work_per_segment(1024));
  }
}

TEST(SnapRounding, RefusesFromAnEstimateWhatCannotFit) {
  Segments crosshatch = hatching(20'000, 1);
  for (const Segment& segment : hatching(20'000, -1)) crosshatch.push_back(segment);
  Simulator machine(1);
  const Pieces given = pieces_of(machine, crosshatch);
  EXPECT_THAT([&] { make_well_behaved(machine, given, {4e3}, 1); },
              ::testing::ThrowsMessage<TooManyPieces>(::testing::HasSubstr("of memory")));
  // Finding the 400 million crossings would take more than a tick each.
  EXPECT_LE(machine.cost().work, 20'000'000U);
}

TEST(SnapRounding, TakesAPencilAlthoughAllItsPairsCross) {
  Native machine(1);
  const Pieces cut = make_well_behaved(machine, pieces_of(machine, pencil(3'000)), {1e5}, 1);
  EXPECT_EQ(cut.segments.size(), 6'000U);
}

TEST(Forecast, CountsTheCutsOfPencilsAndOfCrosshatching) {
  Segments pencils;
  for (int i = 0; i < 20; ++i) {
    for (const Segment& segment : testing::mapped(pencil(500), [&](Point p) {
           return Point{p.x + 3e6 * i, p.y};
         }))
      pencils.push_back(segment);
  }
  Segments crosshatch = hatching(500, 1);
  for (const Segment& segment : hatching(500, -1)) crosshatch.push_back(segment);
  testing::on_every_machine([&](auto& machine) {
    const Forecast of_pencils = forecast_cutting(machine, machine.load("a", pencils));
    EXPECT_NEAR(of_pencils.cuts, 10'000, 1'000);
    EXPECT_NEAR(of_pencils.stops, 10'000, 1'000);
    const Forecast of_crosshatch = forecast_cutting(machine, machine.load("a", crosshatch));
    EXPECT_NEAR(of_crosshatch.crossings, 250'000, 25'000);
    EXPECT_NEAR(of_crosshatch.cuts, 500'000, 50'000);
  });
}

TEST(SweepOrder, TellsApartPointsWhosePlacesRoundAlike) {
  int rounded_alike = 0;
  for (int i = 0; i < 100; ++i) {
    const double y = 0x1p50 - i;
    const Point point{-shear * y, y};
    if (point.x != std::floor(point.x)) continue;
    ++rounded_alike;
    const double lost = std::fma(shear, y, point.x);
    EXPECT_EQ(sweep_order(point, Point{}), lost < 0 ? Sign::negative : Sign::positive);
    EXPECT_FALSE(compare_estimates({point.x, point.y}, {}));
  }
  EXPECT_GT(rounded_alike, 0);
}

TEST(RandomKey, DependsOnTheSeedAndOnEveryCoordinateButNotOnTheMachine) {
  const Segments given = hatching(60, 1);
  Native native(2);
  const auto key_of = [&](const Segments& segments, std::uint64_t seed) {
    return random_key(native, native.load("a", segments), seed).key;
  };
  std::set<std::uint64_t> keys = {key_of(given, 1), key_of(given, 2)};
  for (std::size_t i = 0; i < given.size(); ++i) {
    Segments changed = given;
    changed[i].to.y += 1;
    keys.insert(key_of(changed, 1));
    // A sum over the segments would not notice this.
    changed = given;
    std::swap(changed[i], changed[(i + 1) % given.size()]);
    keys.insert(key_of(changed, 1));
  }
  EXPECT_EQ(keys.size(), 2 + 2 * given.size());
  Simulator simulator(5, Model::erew);
  EXPECT_EQ(random_key(simulator, simulator.load("a", given), 1).key, key_of(given, 1));
}

}  // namespace
}  // namespace lockstep::detail
