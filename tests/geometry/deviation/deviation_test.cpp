#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/index/distances.hpp>
#include <lockstep/geometry/index/frame.hpp>
#include <lockstep/geometry/many.hpp>

#include "support/machines.hpp"
#include "support/tangles.hpp"

namespace lockstep {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using testing::Segments;

const std::vector<double> percents = {0, 10, 50, 95, 100};

detail::Box box_of(const Segments& a, const Segments& b) {
  detail::Box box;
  for (const Segments& set : {a, b}) {
    for (const Segment& segment : set) box = box.with(detail::Box::around(segment));
  }
  return box;
}

DirectedDeviation directed(const Segments& a, const Segments& b, double within) {
  return deviation(a, b, {percents, within, true}).a_to_b;
}

/// The brute-force twin: the middles of equal parts, each measured to every segment. The distance
/// changes no faster than one walks, so none is off by more than `error`.
struct Sampled {
  Sampled(const Segments& a, const Segments& b, const detail::Frame& frame, int parts) {
    const bool are_points = std::ranges::all_of(a, &Segment::is_point);
    for (const Segment& given : a) {
      const Segment segment = frame.local(given);
      error = std::max(error, frame.given(detail::length_of(segment) / parts / 2 + frame.slack()));
      const long double length = std::hypot(static_cast<long double>(given.to.x) - given.from.x,
                                            static_cast<long double>(given.to.y) - given.from.y);
      for (int k = 0; k < parts; ++k) {
        const Point point = detail::point_at(segment, (k + 0.5) / parts);
        double squared = detail::unbounded;
        for (const Segment& site : b) {
          squared = std::min(squared, detail::squared_distance(frame.local(site), point));
        }
        samples.emplace_back(frame.given(std::sqrt(squared)), are_points ? 1 : length);
      }
    }
  }

  template <class Value>
  [[nodiscard]] long double mean_of(const Value& value) const {
    long double sum = 0;
    long double total = 0;
    for (const auto& [distance, weight] : samples) {
      sum += weight * value(distance);
      total += weight;
    }
    return sum / total;
  }
  [[nodiscard]] long double share_within(double limit) const {
    return mean_of([&](long double distance) { return distance <= limit ? 1 : 0; });
  }

  std::vector<std::pair<long double, long double>> samples;
  double error = 0;
};

void expect_like_samples(const DirectedDeviation& found, const Sampled& sampled, double within) {
  const double error = sampled.error;
  EXPECT_LE(std::abs(found.mean - sampled.mean_of([](long double d) { return d; })), error);
  EXPECT_LE(std::abs(found.rms - std::sqrt(sampled.mean_of([](long double d) { return d * d; }))),
            error);
  EXPECT_LE(found.share_within.value(), sampled.share_within(within + 2 * error) + 1e-12);
  EXPECT_GE(found.share_within.value(), sampled.share_within(within - 2 * error) - 1e-12);
  for (std::size_t i = 0; i < percents.size(); ++i) {
    EXPECT_GE(sampled.share_within(found.percentiles[i] + 2 * error), percents[i] / 100 - 1e-12);
    EXPECT_LE(sampled.share_within(found.percentiles[i] - 2 * error), percents[i] / 100 + 1e-12);
  }
}

void expect_alike(const DirectedDeviation& one, const DirectedDeviation& other, double error) {
  EXPECT_NEAR(one.mean, other.mean, error);
  EXPECT_NEAR(one.rms, other.rms, error);
  EXPECT_NEAR(one.max, other.max, error);
  EXPECT_THAT(one.percentiles, ::testing::Pointwise(DoubleNear(error), other.percentiles));
}

TEST(Deviation, HasTheClosedFormsOfARampAndOfAPoint) {
  const DirectedDeviation ramp = directed({{{0, 0}, {4, 3}}}, {{{-9, 0}, {9, 0}}}, 1);
  EXPECT_EQ(ramp.length, 5);
  expect_alike(ramp, {5, 1.5, std::sqrt(3), 3, {0, 0.3, 1.5, 2.85, 3}}, 1e-13);
  EXPECT_NEAR(ramp.share_within.value(), 1.0 / 3, 1e-15);
  const DirectedDeviation point = directed({{{-1, 1}, {1, 1}}}, {{{0, 0}, {0, 0}}}, 1.25);
  EXPECT_NEAR(point.mean, (std::sqrt(2) + std::asinh(1)) / 2, 1e-15);
  EXPECT_NEAR(point.share_within.value(), 0.75, 1e-15);
}

TEST(Deviation, TakesTheLowerSideOfAGapAndCountsATieAsWithin) {
  const DirectedDeviation found =
      directed({{{0, 0.1}, {0.3, 0.1}}, {{0.4, 0.7}, {0.7, 0.7}}}, {{{0, 0}, {1, 0}}}, 0.1);
  EXPECT_THAT(found.percentiles, ElementsAre(0.1, 0.1, 0.1, 0.7, 0.7));
  EXPECT_NEAR(found.share_within.value(), 0.5, 1e-15);
}

TEST(Deviation, WeighsPointsAndBothDirectionsAsDefined) {
  const Segments road = {{{0, 0}, {6, 0}}};
  const Segments stops = {{{1, 1}, {1, 1}}, {{2, 1}, {2, 1}}, {{3, 4}, {3, 4}}};
  const DirectedDeviation points = directed(stops, road, 1);
  EXPECT_EQ(points.mean, 2);
  EXPECT_EQ(points.weightless_points, 0);
  const Segments mixed = {{{0, 1}, {2, 1}}, {{2, 1}, {2, 1}}, {{3, 4}, {3, 4}}};
  const DeviationResult both = deviation(mixed, road, {{50}, 1});
  EXPECT_EQ(both.a_to_b.mean, 1);
  EXPECT_EQ(both.a_to_b.max, 4);
  EXPECT_EQ(both.a_to_b.weightless_points, 1);
  EXPECT_DOUBLE_EQ(both.assd.value(), (2 + 6 * both.b_to_a.value().mean) / 8);
  EXPECT_DOUBLE_EQ(both.masd.value(), (1 + both.b_to_a.value().mean) / 2);
  EXPECT_NEAR(both.hd95.value(), std::hypot(3.7, 1), 1e-13);
  EXPECT_NEAR(both.surface_dice.value(), 0.5, 1e-15);
}

TEST(Deviation, AgreesWithHausdorffAndWithSamplesOnTangles) {
  for (std::uint64_t seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const testing::Tangle tangle(seed);
    const auto most = static_cast<std::ptrdiff_t>(seed % 7 == 0 ? tangle.a.size() : 1 + seed % 9);
    const Segments a(tangle.a.begin(), tangle.a.begin() + most);
    const Segments& b = tangle.b;
    const detail::Box box = box_of(a, b);
    const double within = box.longer_side() / 11;
    const DirectedDeviation found = directed(a, b, within);
    EXPECT_NEAR(found.max, hausdorff(a, b, {.directed = true}).distance, 2e-14 * box.longer_side());
    expect_like_samples(found, Sampled(a, b, detail::Frame(box), 16), within);
    EXPECT_EQ(directed(a, a, 0).max, 0);
    if (seed % 5 != 0) continue;
    Simulator machine(seed % 2 == 0 ? 3 : 1 << 20);
    expect_alike(deviation(machine, a, b, {percents, within, true}).a_to_b, found, 0);
  }
}

TEST(Deviation, SplittingReversingAndReorderingChangeNothing) {
  for (std::uint64_t seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const auto make =
        std::array{testing::lattice_litter, testing::lattice_walk, testing::pencils}[seed % 3];
    const std::size_t most = seed % 5 == 0 ? 50 : 6;
    Segments a = make(random, 1 + random.below(most), 7);
    a.push_back({{0, 0}, {1, 2}});
    const Segments b = make(random, 1 + random.below(most), 7);
    const auto shaken = [&](const Segments& set) {
      Segments parts;
      for (const Segment& segment : set) {
        const Point cut = detail::point_at(segment, static_cast<double>(random.below(8)) / 8);
        parts.push_back({cut, segment.from});
        parts.push_back({cut, segment.to});
      }
      std::shuffle(parts.begin(), parts.end(), std::mt19937(seed));
      return parts;
    };
    expect_alike(directed(shaken(a), shaken(b), 1), directed(a, b, 1), 1e-12);
  }
}

// The distance to an end and that to the edge on which it lies touch, but do not cross.
TEST(Deviation, SeesAnEdgeBehindAnEndThatLiesOnIt) {
  const Segment wall{{2, -5}, {2, 7}};
  for (int place = 0; place < 7 * 7 * 7 * 7 && !HasFailure(); ++place) {
    const auto digit = [&](int power) { return static_cast<double>(place / power % 7); };
    const Point middle{-digit(1) - 5, 1};
    const Point half{digit(7) - 3, digit(49) - 3};
    const Segments a = {{detail::difference(middle, half), {middle.x + half.x, middle.y + half.y}}};
    const Segment stub{{2, 1}, {6, digit(343)}};
    expect_alike(directed(a, {stub, wall}, 1), directed(a, {wall}, 1), 1e-12);
  }
}

TEST(Deviation, DenserSamplesComeNearer) {
  const testing::Tangle tangle(9);
  const detail::Frame frame(box_of(tangle.a, tangle.b));
  const double mean = directed(tangle.a, tangle.b, 0).mean;
  for (const int parts : {16, 256, 4096}) {
    const long double sampled =
        Sampled(tangle.a, tangle.b, frame, parts).mean_of([](long double d) { return d; });
    EXPECT_LT(std::abs(sampled - mean), 20.0 / parts / parts);
  }
}

TEST(Deviation, KeepsMemoryLinearWhenPiecesAreQuadratic) {
  constexpr int n = 100;
  Segments across(n);
  Segments down(n + 1);
  for (int i = 0; i < n; ++i) across[i] = {{0, i + 0.5}, {n, i + 0.5}};
  for (int i = 0; i <= n; ++i) down[i] = {{1.0 * i, 0}, {1.0 * i, n}};
  Simulator machine(n);
  const DirectedDeviation found = deviation(machine, across, down, {{30}, 0.1, true}).a_to_b;
  EXPECT_GE(found.pieces, n * n);
  EXPECT_LT(machine.cost().memory, 20 * n);
  expect_alike(found, {0, 0.25, 0.5 / std::sqrt(3), 0.5, {0.15}}, 1e-12);
}

TEST(Deviation, LongInputIsTheSameOnEveryMachine) {
  tools::Random random(1);
  const Segments a = testing::lattice_walk(random, 6000, 300);
  const Segments b = testing::lattice_walk(random, 3000, 300);
  const DirectedDeviation found = deviation(a, b, {{50}, 1, true, 1}).a_to_b;
  testing::on_every_machine([&](auto& machine) {
    expect_alike(deviation(machine, a, b, {{50}, 1, true}).a_to_b, found, 0);
  });
}

TEST(Deviation, StretchesBeyondMakeUpTheRestOfTheLength) {
  for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const Segments a = testing::lattice_litter(random, 12, 9);
    const Segments b = testing::lattice_walk(random, 12, 9);
    const double limit = seed % 2 == 0 ? 1 : 1.3;
    double length = 0;
    double max = 0;
    for_each_stretch_beyond(a, b, limit, [&](const StretchBeyond& stretch) {
      length += detail::length_of(stretch.part);
      max = std::max(max, stretch.max);
      EXPECT_GT(directed({stretch.part}, b, 0).percentiles[0], limit - 1e-12);
    });
    const DirectedDeviation found = directed(a, b, limit);
    EXPECT_NEAR(length, found.length * (1 - found.share_within.value()), 1e-6);
    EXPECT_NEAR(max, found.max > limit + 1e-12 ? found.max : 0, 1e-12);
  }
}

/// Features of all sizes, among them empty ones, points, and lines with a stray point.
struct Layer {
  Layer(tools::Random& random, std::size_t most) {
    for (std::size_t count = 1 + random.below(6); count > 0; --count) {
      starts.push_back(segments.size());
      const std::size_t kind = random.below(6);
      if (kind == 0 && count > 1) continue;
      const auto make =
          std::array{testing::lattice_litter, testing::lattice_walk, testing::pencils}[kind % 3];
      for (const Segment& segment : make(random, 1 + random.below(most), 7))
        segments.push_back(kind == 3 ? Segment{segment.from, segment.from} : segment);
    }
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const std::size_t end = i + 1 < starts.size() ? starts[i + 1] : segments.size();
      features.push_back(std::span(segments).subspan(starts[i], end - starts[i]));
    }
  }

  Segments segments;
  std::vector<std::size_t> starts;
  std::vector<std::span<const Segment>> features;
};

/// The share within a distance is found by no search, so it can judge the percentiles finely.
void expect_percentiles_to_hold_their_shares(const DirectedDeviation& found, const Segments& a,
                                             const Segments& b) {
  for (std::size_t k = 0; k < percents.size(); ++k) {
    const auto share = [&](double limit) {
      return deviation(a, b, {{}, limit, true, 1}).a_to_b.share_within.value();
    };
    const double distance = found.percentiles[k];
    EXPECT_GE(share(distance + 1e-11), percents[k] / 100 - 1e-12);
    EXPECT_LE(distance > 1e-11 ? share(distance - 1e-11) : 0, percents[k] / 100 + 1e-12);
  }
}

TEST(Deviation, EachFeatureGetsWhatItWouldAlone) {
  for (std::uint64_t seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const Layer layer(random, seed % 100 == 0 ? 600 : seed % 5 == 0 ? 50 : 5);
    const Segments b = testing::lattice_litter(random, 1 + random.below(seed % 3 == 0 ? 40 : 5), 7);
    const DeviationOptions options{percents, 1.3, true, 1, layer.starts};
    const DeviationResult found = deviation(layer.segments, b, options);
    expect_alike(found.a_to_b, directed(layer.segments, b, 1.3), 0);
    ASSERT_EQ(found.features.size(), layer.features.size());
    Simulator machine(seed % 8 == 0 ? 3 : 1 << 20);
    const auto simulated = (seed % 4 == 0 ? deviation(machine, layer.segments, b, options) : found);
    for (std::size_t i = 0; i < layer.features.size(); ++i) {
      const Segments own(layer.features[i].begin(), layer.features[i].end());
      const DirectedDeviation& row = found.features[i];
      EXPECT_EQ(std::isnan(row.mean) && std::isnan(row.percentiles[2]), own.empty());
      if (own.empty()) continue;
      expect_alike(simulated.features[i], row, 0);
      expect_alike(row, directed(own, b, 1.3), 1e-11);
      EXPECT_NEAR(row.length, directed(own, b, 0).length, 1e-9);
      expect_like_samples(row, Sampled(own, b, detail::Frame(box_of(own, b)), 8), 1.3);
      expect_percentiles_to_hold_their_shares(row, own, b);
    }
  }
}

TEST(Deviation, EachPairGetsWhatItWouldAlone) {
  for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const Layer a(random, seed % 5 == 0 ? 50 : 5);
    const Layer b(random, seed % 3 == 0 ? 50 : 5);
    std::vector<FeaturePair> pairs(4);
    for (auto& pair : pairs) pair = {random.below(a.starts.size()), random.below(b.starts.size())};
    const DeviationOptions options{{10, 50}, 1.3};
    Simulator machine(64);
    const auto found = seed % 2 == 0
                           ? pair_deviations(a.features, b.features, pairs, options)
                           : pair_deviations(machine, a.features, b.features, pairs, options);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const auto one = a.features[pairs[i].a], other = b.features[pairs[i].b];
      EXPECT_EQ(std::isnan(found[i].hd95.value()), one.empty() || other.empty());
      if (one.empty() || other.empty()) continue;
      const DeviationResult alone = deviation(one, other, options);
      expect_alike(found[i].a_to_b, alone.a_to_b, 0);
      expect_alike(found[i].b_to_a.value(), alone.b_to_a.value(), 0);
      EXPECT_EQ(found[i].hd95, alone.hd95);
      EXPECT_EQ(found[i].surface_dice, alone.surface_dice);
    }
  }
}

TEST(Deviation, EachFeatureGetsTheSignsThatItWouldAlone) {
  const Segments rim = {
      {{1, 1}, {6, 1}}, {{6, 1}, {6, 5}}, {{6, 5}, {3, 2}}, {{3, 2}, {1, 6}}, {{1, 6}, {1, 1}}};
  const std::vector<Ring> rings = closed_lines(rim);
  for (std::uint64_t seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const Layer a(random, seed % 100 == 0 ? 600 : seed % 5 == 0 ? 50 : 5);
    Native native(1);
    Simulator machine(64);
    const auto found = seed % 4 == 1
                           ? signed_deviations(machine, a.segments, a.starts, {rim, rings})
                           : signed_deviations(native, a.segments, a.starts, {rim, rings});
    for (std::size_t i = 0; i < a.features.size(); ++i) {
      EXPECT_EQ(std::isnan(found.at(i).mean), a.features[i].empty());
      if (a.features[i].empty()) continue;
      const SignedDeviation alone = signed_deviation(native, a.features[i], {rim, rings});
      EXPECT_THAT((std::array{found[i].mean - alone.mean, found[i].min - alone.min,
                              found[i].max - alone.max}),
                  ::testing::Each(DoubleNear(0, 1e-11)));
    }
  }
}

TEST(Deviation, RefusesBadInput) {
  const Segments good = {{{0, 0}, {1, 1}}};
  EXPECT_THROW(deviation({}, good), InputError);
  EXPECT_THROW(deviation(good, good, {{101}}), InputError);
  EXPECT_THROW(deviation(good, good, {{std::nan("")}}), InputError);
  EXPECT_THROW(deviation(good, good, {.within = -1}), InputError);
  EXPECT_THROW(deviation(good, good, {.feature_starts = std::vector<std::size_t>{0, 2}}),
               InputError);
}

}  // namespace
}  // namespace lockstep
