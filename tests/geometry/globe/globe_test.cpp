// tests/tools/python/test_metres.py holds the distances against PROJ's geodesics.
#include <algorithm>
#include <cmath>
#include <random>
#include <tuple>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/geometry/globe.hpp>

namespace lockstep {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

constexpr double degree_of_equator = 111319.49079327357;
constexpr double quarter_meridian = 10001965.729;

struct Layer {
  void add(const std::vector<Point>& line) {
    std::vector<Segment>& segments = all.emplace_back();
    for (std::size_t i = line.size() > 1 ? 1 : 0; i < line.size(); ++i) {
      segments.push_back({line[i > 0 ? i - 1 : 0], line[i]});
    }
    list.emplace_back(segments);
  }

  std::vector<std::vector<Segment>> all;
  std::vector<std::span<const Segment>> list;
};

/// Walks of many sizes, of which some are empty or repeat, around a few awkward places.
Layer scattered(std::size_t count, unsigned seed) {
  const std::vector<Point> places = {{180, 10}, {-180, 10}, {40, 90},
                                     {0, -10},  {7, -89.9}, {9, 50}};
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> share(-1, 1);
  Layer layer;
  std::vector<Point> line;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t size = std::array{0, 1, 2, 5, 5, 40, 300}[i % 7];
    const double step = std::pow(10, 2 * share(random) - 1.5) / std::sqrt(1 + size);
    Point at = places[random() % places.size()];
    if (i % 10 != 9) line.clear();
    while (i % 10 != 9 && line.size() < size) {
      at = {at.x + step * share(random), std::clamp(at.y + step * share(random), -90.0, 90.0)};
      line.push_back(at);
    }
    layer.add(line);
  }
  return layer;
}

double between(const std::vector<Point>& one, const std::vector<Point>& other,
               const ManyOptions& options = {}, const Ellipsoid& figure = {}) {
  Layer a, b;
  a.add(one);
  b.add(other);
  Native machine(1);
  return Surface(figure).distance_matrix(machine, a.list, b.list, options).at(0);
}

const std::vector<ManyOptions> measures = {{}, {.directed = true}, {.measure = Measure::frechet}};

TEST(Globe, KnownLengths) {
  for (const ManyOptions& options : measures) {
    const auto expect = [&](const std::vector<Point>& a, const std::vector<Point>& b, double due) {
      EXPECT_NEAR(between(a, b, options), due, 1e-5 * due + 0.01);
    };
    expect({{179.995, 0}}, {{-179.995, 0}}, degree_of_equator / 100);
    expect({{359, 0}}, {{1, 0}}, 2 * degree_of_equator);
    expect({{0, 90}}, {{77, -90}}, 2 * quarter_meridian);
    expect({{0, 0}}, {{180, 0}}, 2 * quarter_meridian);
    expect({{-70, 0}, {80, 0}}, {{-70, 0}, {3, 0}, {50, 0}}, 30 * degree_of_equator);
    expect({{0, 0}, {0, 90}, {120, 0}}, {{0, 0}, {120, 0}}, quarter_meridian);
    expect({{0, 60}, {180, 60}}, {{0, 60}, {33, 90}, {-180, 60}}, 0);
  }
  const Ellipsoid moon{1737400, 0};
  EXPECT_NEAR(between({{0, 0}}, {{0, 90}}, {}, moon), 1737400 * std::acos(0.0), 1e-3);
}

TEST(Globe, EqualFeaturesAreAtZeroAndDistancesSymmetric) {
  const Layer layer = scattered(14, 1);
  const std::size_t n = layer.list.size();
  Native machine;
  for (const Measure measure : {Measure::hausdorff, Measure::frechet}) {
    const auto matrix =
        Surface(Ellipsoid()).distance_matrix(machine, layer.list, layer.list, {measure});
    for (std::size_t i = 0; i < n; ++i) {
      EXPECT_TRUE(layer.list[i].empty() ? std::isnan(matrix[i * n + i]) : matrix[i * n + i] == 0);
      for (std::size_t j = 0; j < i; ++j) {
        EXPECT_THAT(matrix[i * n + j], ::testing::NanSensitiveDoubleNear(matrix[j * n + i], 0));
      }
    }
  }
  EXPECT_EQ(between({{180, 5}, {180, 5.1}}, {{-180, 5}, {-180, 5.1}}), 0);
}

TEST(Globe, SearchesGiveTheBestOfTheMatrix) {
  const Layer a = scattered(10, 2);
  const Layer b = scattered(27, 3);
  const std::size_t columns = b.list.size();
  Native machine;
  Surface globe{Ellipsoid()};
  for (ManyOptions options : measures) {
    const std::vector<double> matrix = globe.distance_matrix(machine, a.list, b.list, options);
    for (const double within : {matrix[columns + 2], 3e7}) {
      options.within = within;
      constexpr std::size_t k = 5;
      const auto best = globe.most_similar(machine, a.list, b.list, k, options);
      std::vector<std::tuple<std::size_t, double, std::size_t>> due, joined;
      for (std::size_t i = 0; i < a.list.size(); ++i) {
        const std::size_t first = due.size();
        for (std::size_t j = 0; j < columns; ++j) {
          if (matrix[i * columns + j] <= within) due.emplace_back(i, matrix[i * columns + j], j);
        }
        std::ranges::sort(due);
        for (std::size_t rank = 0; rank < k; ++rank) {
          EXPECT_EQ(best[i * k + rank].feature,
                    first + rank < due.size() ? std::get<2>(due[first + rank]) : no_feature);
        }
      }
      for (const SimilarPair& pair : globe.all_within(machine, a.list, b.list, options)) {
        joined.emplace_back(pair.a, pair.distance, pair.b);
      }
      EXPECT_EQ(joined, due);
    }
  }
}

TEST(Globe, TheSimulatorCountsSinglePlanesAndOwnsUpToTheRest) {
  Layer a, b;
  a.add({{179.99, 0}, {-179.99, 0.01}});
  b.add({{179.99, 0.002}, {-179.99, 0}});
  a.add({{0, 0}, {40, 0}});
  b.add({{0, 1}, {40, 3}});
  Native native;
  Surface globe{Ellipsoid()};
  for (const std::size_t count : {1, 2}) {
    const std::vector<FeaturePair> pairs = {{0, 0}, {count - 1, count - 1}};
    Simulator machine(8, Model::crew);
    EXPECT_EQ(globe.pair_distances(machine, a.list, b.list, pairs),
              globe.pair_distances(native, a.list, b.list, pairs));
    EXPECT_GT(machine.cost().work, 0);
    EXPECT_EQ(machine.cost().has_host_phase(), count == 2);
  }
  Simulator machine(8, Model::crew);
  EXPECT_EQ(globe.most_similar(machine, a.list, b.list)[1].feature, 1);
  EXPECT_TRUE(machine.cost().has_host_phase());
}

TEST(Globe, RefusesWhatIsNotOnIt) {
  EXPECT_THAT(
      [] {
        between({{0, 0}}, {{0, 0}, {10, 95}});
      },
      ThrowsMessage<InputError>(HasSubstr("position 0 of b has the vertex (10, 95)")));
  EXPECT_THROW(between({{5e5, 0}}, {{0, 0}}), InputError);
  EXPECT_THROW(between({{NAN, 0}}, {{0, 0}}), InputError);
  EXPECT_THROW(between({{0, 0}}, {{0, 0}}, {}, {-1, 0}), InputError);
  EXPECT_THROW(between({{0, 0}}, {{0, 0}}, {Measure::frechet, true}), InputError);
}

}  // namespace
}  // namespace lockstep
