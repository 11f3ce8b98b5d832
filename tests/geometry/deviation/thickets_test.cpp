#include <algorithm>
#include <cmath>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/deviation/piece_walk.hpp>
#include <lockstep/geometry/index/vector_kernels.hpp>

#include "support/hatchings.hpp"
#include "support/machines.hpp"
#include "support/thickets.hpp"

namespace lockstep {
namespace {

using detail::DistancePiece;
using testing::Segments;
using testing::Thicket;

std::array<Segments, 2> some_thicket(std::uint64_t seed, std::size_t sizes) {
  const std::size_t kind = seed % (testing::thicket_kinds + 3);
  if (kind == testing::thicket_kinds) {
    const testing::Tangle tangle(seed);
    return {tangle.a, tangle.b};
  }
  if (kind > testing::thicket_kinds) return testing::hatchings(seed);
  auto pair = testing::thicket(static_cast<Thicket>(kind), 30 + seed * 37 % sizes, seed);
  if (seed % 7 < 2) std::swap(pair[0], pair[1]);
  return pair;
}

TEST(Thickets, EachPieceHasTheDistanceOfTheNearestSegment) {
  for (std::uint64_t seed = 0; seed < 180 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const auto pair = some_thicket(seed, seed % 5 == 0 ? 3000 : 170);
    Segments a;
    for (std::size_t i = 0; i < pair[0].size(); i += 1 + pair[0].size() / 3)
      a.push_back(pair[0][i]);
    if (pair[0].size() < 300)
      a.insert(a.end(), pair[0].begin(), pair[0].begin() + std::ssize(pair[0]) / 16);
    const detail::PieceWalk walk(a, pair[1]);
    const detail::Frame& frame = walk.frame();
    double worst = 0;
    double covered = 0;
    walk.for_each([&](std::size_t i, const DistancePiece& piece, detail::PieceShare share) {
      covered += piece.weight;
      for (const double t : {0.0, 0.3, 0.7, 1.0}) {
        const Point point =
            detail::point_at(frame.local(a[i]), std::lerp(share.begin, share.end, t));
        double squared = detail::unbounded;
        for (const Segment& site : pair[1]) {
          squared = std::min(squared, detail::squared_distance(frame.local(site), point));
        }
        const double claimed = piece.distance_at(std::lerp(piece.first, piece.last, t));
        worst = std::max(worst, std::abs(claimed - std::sqrt(squared)));
      }
    });
    EXPECT_LT(worst, 1e-14);
    EXPECT_NEAR(covered, static_cast<double>(a.size()), 1e-11);
  }
}

/// The twin of the sums and the percentiles, which keeps all pieces.
struct AllPieces {
  AllPieces(const Segments& a, const Segments& b) : walk(a, b) {
    walk.for_each([&](std::size_t i, DistancePiece piece, detail::PieceShare) {
      piece.weight *= detail::length_of(walk.frame().local(a[i]));
      pieces.push_back(piece);
    });
  }

  template <class Weighted>
  [[nodiscard]] double mean_of(const Weighted& weighted) const {
    long double sum = 0;
    long double total = 0;
    for (const DistancePiece& piece : pieces) {
      sum += weighted(piece);
      total += piece.weight;
    }
    return static_cast<double>(sum / total);
  }
  [[nodiscard]] double share_within(double limit) const {
    return mean_of([&](const DistancePiece& piece) { return piece.weight_within(limit); });
  }

  detail::PieceWalk walk;
  std::vector<DistancePiece> pieces;
};

TEST(Thickets, MeansAndPercentilesAreThoseOfAllPieces) {
  const std::vector<double> percents = {3, 50, 95, 99.9};
  for (std::uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const auto [a, b] = some_thicket(seed, 170);
    if (std::ranges::all_of(a, &Segment::is_point)) continue;
    const DirectedDeviation found = deviation(a, b, {percents, {}, true}).a_to_b;
    const AllPieces all(a, b);
    const detail::Frame& frame = all.walk.frame();
    EXPECT_NEAR(frame.local(found.mean),
                all.mean_of([](const DistancePiece& piece) { return piece.weight * piece.mean(); }),
                1e-14);
    for (std::size_t i = 0; i < percents.size(); ++i) {
      const double percentile = frame.local(found.percentiles[i]);
      EXPECT_GE(all.share_within(percentile + 5e-13), percents[i] / 100 - 1e-14);
      EXPECT_LE(all.share_within(percentile - 5e-13), percents[i] / 100 + 1e-14);
    }
  }
}

TEST(Thickets, AreTheSameOnEveryMachine) {
  for (const Thicket kind :
       {Thicket::same_laps, Thicket::overhang, Thicket::apart, Thicket::scribble}) {
    const auto pair = testing::thicket(kind, kind == Thicket::scribble ? 110 : 400, 1);
    const auto figures = [&](auto& machine) {
      const DirectedDeviation found = deviation(machine, pair[0], pair[1], {{60}, {}, true}).a_to_b;
      return std::tuple(found.mean, found.max, found.percentiles, found.pieces);
    };
    Native one(1);
    detail::may_use_avx2 = false;
    const auto portable = figures(one);
    detail::may_use_avx2 = true;
    EXPECT_EQ(std::get<1>(portable) == 0, kind == Thicket::same_laps);
    testing::on_every_machine([&](auto& machine) { EXPECT_EQ(figures(machine), portable); });
  }
}

double ticks_an_item(Thicket kind, std::size_t n, const std::vector<double>& percentiles) {
  const auto [a, b] = testing::thicket(kind, n, 1);
  Simulator machine(64);
  const std::size_t pieces = deviation(machine, a, b, {percentiles, {}, true}).a_to_b.pieces;
  return static_cast<double>(machine.cost().work) /
         static_cast<double>(a.size() + b.size() + pieces);
}

TEST(Growth, DeviationFollowsItsSegmentsAndPieces) {
  for (const auto& [kind, n] : {std::pair{Thicket::laps, 250},
                                {Thicket::same_laps, 1000},
                                {Thicket::passes, 1000},
                                {Thicket::rings, 1000},
                                {Thicket::stepover, 1000},
                                {Thicket::overhang, 1000},
                                {Thicket::apart, 1000},
                                {Thicket::infill, 100},
                                {Thicket::flows, 200}}) {
    SCOPED_TRACE(static_cast<int>(kind));
    EXPECT_LT(ticks_an_item(kind, std::size_t{8} * n, {}), 1.5 * ticks_an_item(kind, n, {}));
  }
}

TEST(Growth, ABundleThatRunsAlongsideIsNotCutIntoSlivers) {
  tools::Random random(1);
  const auto bundle = [&](std::size_t count, double width) {
    std::vector<Segment> lines(count);
    for (Segment& line : lines)
      line = {{random.between(0, width), 0}, {64, 64 + random.between(0, width)}};
    return lines;
  };
  const auto a = bundle(10, 1e-4);
  const auto b = bundle(400, 1e-9);
  EXPECT_LT(deviation(a, b, {.directed = true}).a_to_b.pieces, 3 * a.size() * b.size());
}

TEST(Growth, APercentileTakesFewPassesOverPiecesThatAreNotKept) {
  for (const auto& [kind, passes] : {std::pair{Thicket::infill, 2}, {Thicket::scribble, 4}}) {
    SCOPED_TRACE(static_cast<int>(kind));
    EXPECT_LT(ticks_an_item(kind, 300, {50}), (1.5 + passes) * ticks_an_item(kind, 300, {}));
  }
}

}  // namespace
}  // namespace lockstep
