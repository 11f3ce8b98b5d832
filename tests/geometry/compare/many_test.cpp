#include <algorithm>
#include <cmath>
#include <tuple>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/index/distances.hpp>
#include <lockstep/geometry/many.hpp>
#include <lockstep/geometry/read_shape.hpp>
#include <lockstep/geometry/shape_parts.hpp>

#include "support/tangles.hpp"
#include "support/thickets.hpp"

namespace lockstep {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using testing::Segments;
using ::testing::ThrowsMessage;

/// Walks on a lattice, of which some are empty and many tie.
struct Walks {
  Walks(tools::Random& random, std::size_t count, int side, std::size_t longest)
      : all(count), list(count) {
    for (std::size_t i = 0; i < count; ++i) {
      list[i] = all[i] = testing::lattice_walk(random, random.below(longest + 1), side);
    }
  }

  explicit Walks(std::vector<Segments> features)
      : all(std::move(features)), list(all.begin(), all.end()) {}

  std::vector<Segments> all;
  std::vector<std::span<const Segment>> list;
};

double one_by_one(const Segments& a, const Segments& b, const ManyOptions& options) {
  if (a.empty() || b.empty()) return std::nan("");
  if (options.measure == Measure::frechet) return frechet(vertices_of(a), vertices_of(b)).distance;
  return hausdorff(a, b, {.directed = options.directed}).distance;
}

template <Machine M>
void expect_like_one_by_one(M& machine, const Walks& a, const Walks& b, std::size_t k,
                            const ManyOptions& options) {
  const std::vector<double> matrix = distance_matrix(machine, a.list, b.list, options);
  const std::vector<SimilarFeature> similar = most_similar(machine, a.list, b.list, k, options);
  // A limit that some pair ties with.
  ManyOptions limited = options;
  limited.within = matrix.empty() ? 1 : std::fmax(matrix[matrix.size() / 2], 0);
  const std::vector<SimilarFeature> near = most_similar(machine, a.list, b.list, k, limited);
  using Found = std::tuple<std::size_t, std::size_t, double>;
  std::vector<Found> joined;
  for (const SimilarPair& pair : all_within(machine, a.list, b.list, limited))
    joined.emplace_back(pair.a, pair.b, pair.distance);
  std::vector<Found> within;
  for (std::size_t i = 0; i < a.all.size(); ++i) {
    std::vector<std::pair<double, std::size_t>> row;
    for (std::size_t j = 0; j < b.all.size(); ++j) {
      const double distance = one_by_one(a.all[i], b.all[j], options);
      EXPECT_THAT(matrix[i * b.all.size() + j], ::testing::NanSensitiveDoubleNear(distance, 0));
      if (!std::isnan(distance)) row.emplace_back(distance, j);
    }
    std::ranges::sort(row);
    for (const auto& [distance, j] : row) {
      if (distance <= limited.within) within.emplace_back(i, j, distance);
    }
    row.resize(k, {std::nan(""), no_feature});
    for (std::size_t rank = 0; rank < k; ++rank) {
      EXPECT_EQ(similar[i * k + rank].feature, row[rank].second);
      EXPECT_THAT(similar[i * k + rank].distance,
                  ::testing::NanSensitiveDoubleNear(row[rank].first, 0));
      EXPECT_EQ(near[i * k + rank].feature,
                row[rank].first <= limited.within ? row[rank].second : no_feature);
    }
  }
  EXPECT_EQ(joined, within);
}

TEST(Many, TheMatrixAndTheMostSimilarAreThoseOfEveryPair) {
  for (std::uint64_t seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const int side = seed % 2 == 0 ? 4 : 40;
    const std::size_t longest = seed % 50 == 0 ? 90 : seed % 5 == 0 ? 14 : 3;
    const Walks a(random, random.below(4), side, longest);
    const Walks b(random, random.below(seed % 7 == 0 ? 150 : 12), side, longest);
    const ManyOptions options{seed % 3 == 0 ? Measure::frechet : Measure::hausdorff, seed % 3 == 1};
    Native native(seed % 10 == 0 ? 3 : 1);
    expect_like_one_by_one(native, a, b, 1 + seed % 4, options);
    Simulator simulator(seed % 8 == 0 ? 3 : 1 << 20);
    if (seed % 4 == 0) expect_like_one_by_one(simulator, a, b, 2, options);
  }
}

/// Points, sticks and small rings across a square of side 2, on a lattice if `step` is not 0.
Walks specks(tools::Random& random, std::size_t count, double size, double step = 0) {
  std::vector<Segments> all(count);
  const auto near = [&](double centre, double reach) {
    const double value = centre + random.between(-reach, reach);
    return step == 0 ? value : step * std::round(value / step);
  };
  for (Segments& speck : all) {
    const Point centre{near(0, 1), near(0, 1)};
    const double reach = random.below(3) == 0 ? 0 : size;
    speck = testing::line_through(1 + random.below(reach == 0 ? 1 : 5), [&](std::size_t) {
      return Point{near(centre.x, reach), near(centre.y, reach)};
    });
  }
  return Walks(std::move(all));
}

/// Winding lines that all join two corners of that square, so their boxes tell nothing.
Walks rivers(tools::Random& random, std::size_t count, std::size_t n, double step = 0) {
  std::vector<Segments> all(count);
  for (Segments& river : all) {
    const double bend = random.between(-0.4, 0.4);
    const double waves = random.between(3, 30);
    river = testing::line_through(n, [&](std::size_t i) {
      const double t = 2 * static_cast<double>(i) / static_cast<double>(n) - 1;
      const double off = (1 - t * t) * (bend + 0.05 * std::sin(waves * t));
      const auto placed = [&](double at) { return step == 0 ? at : step * std::round(at / step); };
      return Point{placed(t + off), placed(t - off)};
    });
  }
  return Walks(std::move(all));
}

TEST(Many, SmallFeaturesAmongLongOnesHaveTheVeryDistancesOfEachPair) {
  for (std::uint64_t seed = 0; seed < 90 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const double step = std::array{0.0, 0.1, 0.125}[seed % 3];
    std::vector<Segments> few = specks(random, 30, seed % 4 == 0 ? 0.6 : 0.05, step).all;
    std::vector<Segments> longer = rivers(random, 3, seed % 5 == 0 ? 120 : 400, step).all;
    longer.push_back(testing::zigzag_of(160, random.between(0, 1)));
    longer.push_back(few.front());
    longer.emplace_back();
    const double scale = std::array{1.0, 1e-200, 1e250, 30.0}[seed / 4 % 4];
    const double offset = scale == 30 ? 5e6 : 0;
    for (std::vector<Segments>* features : {&few, &longer}) {
      for (Segments& feature : *features) {
        feature = testing::mapped(feature, [&](Point p) {
          return Point{offset + scale * p.x, scale * p.y};
        });
      }
    }
    const Walks a(seed % 7 == 0 ? longer : few);
    const Walks b(seed % 7 == 0 ? few : longer);
    const ManyOptions options{.directed = seed % 2 == 0};
    Native native(seed % 10 == 0 ? 3 : 1);
    expect_like_one_by_one(native, a, b, 1 + seed % 3, options);
    Simulator simulator(64);
    if (seed % 11 == 0) expect_like_one_by_one(simulator, a, b, 2, options);
  }
}

Walks trips(tools::Random& random, std::size_t count, std::size_t n) {
  std::vector<Segments> all(count);
  for (Segments& trip : all) trip = testing::laps_of(random, n, 2 * n, 50, 1);
  return Walks(std::move(all));
}

/// Nearly straight lines between the points of a lattice, so that many overlap and tie.
Walks flights(tools::Random& random, std::size_t count, std::size_t side, double bend) {
  std::vector<Segments> all(count);
  const auto place = [&] { return static_cast<double>(random.below(side + 1)); };
  for (Segments& flight : all) {
    const Segment chord{{place(), place()}, {place(), place()}};
    const std::size_t legs = 1 + random.below(3);
    flight = testing::line_through(legs, [&](std::size_t i) {
      const Point on = detail::point_at(chord, static_cast<double>(i) / static_cast<double>(legs));
      return Point{on.x, on.y + random.between(0, bend)};
    });
  }
  return Walks(std::move(all));
}

TEST(Many, StraightFeaturesWithinEachOthersBoxesHaveTheDistancesOfEachPair) {
  for (std::uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const std::size_t side = seed % 2 == 0 ? 7 : 63;
    const double bend = seed % 3 == 0 ? 0 : 0.4;
    const Walks a = flights(random, 6, side, bend);
    const Walks b = flights(random, 300, side, bend);
    Native native(1);
    expect_like_one_by_one(native, a, b, 1 + seed % 4, {.directed = true});
    Simulator simulator(64);
    if (seed % 10 == 0) expect_like_one_by_one(simulator, a, b, 2, {.directed = true});
  }
}

TEST(Many, TripsAlongOneRoadHaveTheDistancesOfEachPair) {
  for (std::uint64_t seed = 0; seed < 9 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const std::size_t n = std::array{30, 100, 520}[seed / 3];
    const Walks a = trips(random, 3, n);
    const Walks b = trips(random, 12, n);
    const ManyOptions options{seed % 3 == 0 ? Measure::frechet : Measure::hausdorff, seed % 3 == 1};
    Native native(2);
    expect_like_one_by_one(native, a, b, 2, options);
    Simulator simulator(64);
    if (seed < 3) expect_like_one_by_one(simulator, a, b, 1, options);
  }
}

TEST(Many, OfManyCopiesTheEarliestAreFound) {
  for (std::uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    std::vector<Segments> copies = Walks(random, 6, 2, 3).all;
    while (copies.size() < 90) copies.push_back(copies[random.below(copies.size())]);
    const Walks a(random, 4, 3, 3);
    const ManyOptions options{seed % 3 == 0 ? Measure::frechet : Measure::hausdorff, seed % 3 == 1};
    Native native(2);
    expect_like_one_by_one(native, a, Walks(copies), 1 + seed % 20, options);
    Simulator simulator(7);
    if (seed % 4 == 0) expect_like_one_by_one(simulator, a, Walks(copies), 3, options);
  }
}

TEST(Many, TheMatrixOfOneListIsSymmetricToTheLastBit) {
  for (const Measure measure : {Measure::hausdorff, Measure::frechet}) {
    for (const std::size_t n : {3, 20, 60, 200}) {
      tools::Random random(n);
      std::vector<Segments> tracks = trips(random, 8, n).all;
      for (const Segments& speck : specks(random, 8, 40).all) tracks.push_back(speck);
      const Walks all(tracks);
      const std::vector<double> matrix = distance_matrix(all.list, all.list, {measure});
      for (std::size_t i = 0; i < matrix.size(); ++i)
        ASSERT_EQ(matrix[i], matrix[i % tracks.size() * tracks.size() + i / tracks.size()]);
    }
  }
}

TEST(Many, AHugePairAmongSmallOnesHasItsOwnDistance) {
  tools::Random random(1);
  const Segments huge = testing::lattice_walk(random, 20'000, 300);
  const Segments other = testing::lattice_walk(random, 20'000, 300);
  const Segments small = {{{0, 0}, {3, 4}}};
  const std::vector<std::span<const Segment>> a = {small, huge};
  const std::vector<std::span<const Segment>> b = {other, small};
  const std::vector<FeaturePair> pairs = {{0, 1}, {1, 0}, {0, 1}};
  EXPECT_THAT(pair_distances(a, b, pairs, {.threads = 3}),
              ElementsAre(0, hausdorff(huge, other).distance, 0));
}

TEST(Many, NamesTheFeatureThatIsAtFault) {
  const Segments good = {{{0, 0}, {1, 1}}};
  const Segments apart = {{{0, 0}, {1, 1}}, {{2, 2}, {3, 3}}};
  const Segments bad = {{{0, 0}, {std::nan(""), 1}}};
  const std::vector<std::span<const Segment>> lines = {good, apart};
  const std::vector<std::span<const Segment>> faulty = {good, good, bad};
  EXPECT_THAT([&] { distance_matrix(lines, faulty); },
              ThrowsMessage<InputError>(HasSubstr("position 2 of b")));
  EXPECT_THAT([&] { most_similar(lines, lines, 1, {Measure::frechet}); },
              ThrowsMessage<InputError>(HasSubstr("position 1 of a is not one line")));
  EXPECT_THROW(most_similar(lines, lines, 0), InputError);
  EXPECT_THROW(most_similar(lines, lines, std::size_t{1} << 40U), InputError);
  EXPECT_THROW(pair_distances(lines, lines, std::vector<FeaturePair>{{0, 2}}), InputError);
}

std::vector<std::tuple<std::string, std::size_t>> parts(const std::vector<Feature>& features) {
  std::vector<std::tuple<std::string, std::size_t>> found;
  found.reserve(features.size());
  for (const Feature& feature : features) found.emplace_back(feature.name, feature.segments.size());
  return found;
}

TEST(ShapeParts, FeaturesKeepTheirPlacesAndLinesEndAtGaps) {
  using ::testing::FieldsAre;
  const Shape wkt = parse_shape(
      "MULTILINESTRING ((0 0, 1 0), (5 5, 6 6, 7 5))\nPOINT EMPTY\nLINESTRING (7 5, 8 5, 9 9)");
  EXPECT_THAT(parts(features_of(wkt)),
              ElementsAre(FieldsAre("line 1", 3), FieldsAre("line 2", 0), FieldsAre("line 3", 2)));
  EXPECT_THAT(parts(lines_of(wkt)),
              ElementsAre(FieldsAre("line 1", 1), FieldsAre("line 1", 2), FieldsAre("line 3", 2)));
  for (const char* one_line : {"x,y\n0,0\n1,0\n1,1\n2,1\n", "[[0,0],[1,0],[1,1],[2,1]]"}) {
    EXPECT_THAT(parts(features_of(parse_shape(one_line))), ElementsAre(FieldsAre(::testing::_, 3)));
  }
  const Shape chain = parse_shape("x1,y1,x2,y2\n0,0,1,0\n1,0,1,1\n");
  EXPECT_EQ(features_of(chain).size(), 2);
  EXPECT_EQ(lines_of(chain).size(), 1);
}

TEST(Growth, TheMostSimilarOfManyCostNearlyLinearWork) {
  const auto work_a_feature = [](std::size_t count) {
    tools::Random random(1);
    const auto side = static_cast<int>(8 * std::sqrt(count));
    const Walks a(random, count, side, 4);
    const Walks b(random, count, side, 4);
    Simulator machine(count);
    most_similar(machine, a.list, b.list);
    return static_cast<double>(machine.cost().work) / static_cast<double>(count);
  };
  EXPECT_LT(work_a_feature(32768), 2 * work_a_feature(512));
}

double search_work(const Walks& a, const Walks& b, const ManyOptions& options) {
  Simulator machine(64);
  most_similar(machine, a.list, b.list, 1, options);
  return static_cast<double>(machine.cost().work);
}

TEST(Growth, SmallFeaturesAmongLongOnesCostNearlyLinearWork) {
  for (const bool directed : {false, true}) {
    const auto work = [&](std::size_t n) {
      tools::Random random(1);
      const Walks a = specks(random, n, 2.0 / static_cast<double>(n));
      return search_work(a, rivers(random, 3, 2 * n), {.directed = directed});
    };
    EXPECT_LT(work(4000), 12 * work(500));
  }
}

TEST(Growth, AStopLooksOnlyAtTheRoutesThatPassNearIt) {
  const auto work = [](std::size_t routes) {
    tools::Random random(1);
    const Walks stops = specks(random, 4000, 0);
    return search_work(stops, rivers(random, routes, 200), {.directed = true});
  };
  EXPECT_LT(work(64), 6 * work(4));
}

TEST(Growth, LongSticksAndCopiesCostNearlyLinearWork) {
  for (const std::size_t kinds : {10, 1'000'000}) {
    const auto work = [&](std::size_t n) {
      tools::Random random(1);
      const auto sticks = [&](std::size_t different) {
        const auto end = [&] { return Point{random.between(0, 1), random.between(0, 1)}; };
        std::vector<Segments> all;
        while (all.size() < n)
          all.push_back(all.size() < different ? Segments{{end(), end()}}
                                               : all[random.below(different)]);
        return Walks(std::move(all));
      };
      const Walks a = sticks(n);
      return search_work(a, sticks(kinds), {});
    };
    EXPECT_LT(work(5000), 15 * work(500));
  }
}

TEST(Growth, AStraightFeatureLooksAtFewOfThoseWhoseBoxesHoldIt) {
  const auto work = [](std::size_t n) {
    tools::Random random(1);
    const Walks both = flights(random, n, 1000, 0.1);
    return search_work(both, both, {.directed = true});
  };
  EXPECT_LT(work(4000), 25 * work(400));
}

TEST(Growth, MostTripsAlongOneRoadAreRuledOutByAFewVertices) {
  for (const Measure measure : {Measure::hausdorff, Measure::frechet}) {
    const auto work = [&](std::size_t others) {
      tools::Random random(1);
      const Walks a = trips(random, 16, 100);
      return search_work(a, trips(random, others, 100), {measure});
    };
    const double ticks_a_further_pair = (work(1000) - work(200)) / (16 * 800);
    EXPECT_LT(ticks_a_further_pair, 1000);
  }
}

}  // namespace
}  // namespace lockstep
