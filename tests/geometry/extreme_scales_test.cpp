// Every measure on small shapes of any size and at any place that coordinates allow.
#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <sstream>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/filled_hausdorff.hpp>
#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/many.hpp>
#include <lockstep/geometry/match.hpp>
#include <lockstep/geometry/medial_axis.hpp>
#include <lockstep/geometry/orientation.hpp>
#include <lockstep/geometry/segment_intersections.hpp>
#include <lockstep/geometry/voronoi.hpp>

#include "programs/twins/fits.hpp"
#include "programs/twins/frechet.hpp"

namespace lockstep {
namespace {

using Line = std::vector<Segment>;
using Long = long double;  // In which no square of a coordinate leaves the range.

/// A result may be a subnormal number, and rounds as those do.
constexpr Long least_step = 4 * Long{0x1p-1074};

struct Placing {
  Point offset;
  Point scale;
};

double any_size(std::mt19937& random) {
  constexpr std::array edges = {-1074, -1060, -1022, -1000, -540, -60, 0, 60, 510, 940, 990};
  const int exponent = random() % 2 == 0 ? edges.at(random() % edges.size())
                                         : static_cast<int>(random() % 2065) - 1074;
  return std::ldexp(1 + static_cast<double>(random() % 10) / 10, exponent);
}

Placing any_placing(std::mt19937& random) {
  const Point scale{any_size(random), any_size(random)};
  const auto offset = [&] {
    const double near = std::min(std::ldexp(scale.x, static_cast<int>(random() % 60)), 1e299);
    return std::array{0.0, any_size(random), near}.at(random() % 3) * (random() % 2 == 0 ? 1 : -1);
  };
  return {{offset(), offset()}, {scale.x, random() % 4 == 0 ? scale.y : scale.x}};
}

Line any_line(std::mt19937& random, const Placing& placing) {
  // Where the offset swallows the scale, the line flattens or becomes a point.
  const auto vertex = [&] {
    return Point{placing.offset.x + placing.scale.x * static_cast<double>(random() % 8),
                 placing.offset.y + placing.scale.y * static_cast<double>(random() % 8)};
  };
  const std::size_t edges = random() % 16 == 0 ? 70 : random() % 5;
  const Point first = vertex();
  Line line = {{first, edges == 0 ? first : vertex()}};
  while (line.size() < edges) line.push_back({line.back().to, vertex()});
  return line;
}

std::vector<Point> vertices_in(const Line& line) {
  std::vector<Point> vertices = {line[0].from};
  for (const Segment& segment : line) vertices.push_back(segment.to);
  return vertices;
}

std::string wkt_of(const Line& line) {
  std::ostringstream text;
  text.precision(17);
  for (const Point p : vertices_in(line)) text << ", " << p.x << ' ' << p.y;
  return " 'LINESTRING (" + text.str().substr(2) + ")'";
}

template <class Check>
void for_each_extreme_pair(unsigned seeds, const Check& check) {
  for (unsigned seed = 0; seed < seeds && !::testing::Test::HasFailure(); ++seed) {
    std::mt19937 random(seed);
    const Placing first = any_placing(random);
    const Placing other = any_placing(random);
    const Line a = any_line(random, first);
    const Line b = any_line(
        random, {(seed % 2 == 0 ? first : other).offset, (seed % 4 < 2 ? first : other).scale});
    SCOPED_TRACE("seed " + std::to_string(seed) + wkt_of(a) + wkt_of(b));
    // The simulator also stops at a read outside an array.
    Simulator simulator(3);
    Native native(1);
    EXPECT_NO_THROW(seed % 5 == 0 ? check(simulator, a, b) : check(native, a, b));
  }
}

Long span_of(const Line& a, const Line& b) {
  return tools::diagonal_of(vertices_in(a), vertices_in(b));
}

/// By how much a point may move when it is rounded to doubles.
Long rounding_in(const Line& line) {
  double most = 0;
  for (const Point p : vertices_in(line)) most = std::max({most, std::abs(p.x), std::abs(p.y)});
  return 0x1p-50L * most + least_step;
}

Long long_length(const Segment& s) {
  return std::hypot(Long{s.to.x} - s.from.x, Long{s.to.y} - s.from.y);
}

/// From the point at a share of a segment.
Long brute_distance(const Segment& source, Long share, const Line& target) {
  Long least = INFINITY;
  for (const auto& [from, to] : target) {
    const Long x = (Long{source.from.x} - from.x) + share * (Long{source.to.x} - source.from.x);
    const Long y = (Long{source.from.y} - from.y) + share * (Long{source.to.y} - source.from.y);
    const Long dx = Long{to.x} - from.x, dy = Long{to.y} - from.y;
    const Long t = from == to ? 0 : std::clamp((x * dx + y * dy) / (dx * dx + dy * dy), 0.0L, 1.0L);
    least = std::min(least, (x - t * dx) * (x - t * dx) + (y - t * dy) * (y - t * dy));
  }
  return std::sqrt(least);
}

/// The distance of the same pair at an ordinary size and place, which other tests vouch for.
Long ordinary_distance(Line a, Line b, bool directed) {
  const Long span = span_of(a, b);
  if (span == 0) return 0;
  const auto ordinary = [span, origin = a[0].from](Point p) {
    const auto snapped = [&](Long way) {
      return static_cast<double>(std::round(way / span * 0x1p52L));
    };
    return Point{snapped(Long{p.x} - origin.x), snapped(Long{p.y} - origin.y)};
  };
  for (Line* line : {&a, &b}) {
    for (Segment& s : *line) s = {ordinary(s.from), ordinary(s.to)};
  }
  return hausdorff(a, b, {.directed = directed, .threads = 1}).distance * span / 0x1p52L;
}

void expect_distance(double found, const Line& a, const Line& b, bool directed = false) {
  EXPECT_LE(std::abs(found - ordinary_distance(a, b, directed)),
            3e-14L * span_of(a, b) + least_step)
      << found;
}

void expect_frechet(double found, const Line& a, const Line& b) {
  const Long error = 1e-14L * span_of(a, b) + least_step;
  EXPECT_TRUE(tools::can_be_walked(vertices_in(a), vertices_in(b), found + error)) << found;
  EXPECT_TRUE(found < error || !tools::can_be_walked(vertices_in(a), vertices_in(b), found - error))
      << found;
}

TEST(ExtremeScales, Hausdorff) {
  for (const Engine engine : {Engine::automatic, Engine::voronoi}) {
    const unsigned seeds = engine == Engine::voronoi ? 150 : 1500;
    for_each_extreme_pair(seeds, [&](auto& machine, const Line& a, const Line& b) {
      const double distance = hausdorff(machine, a, b, {engine}).distance;
      expect_distance(distance, a, b);
      const auto limit = static_cast<double>(distance + least_step);
      EXPECT_TRUE(hausdorff_within(machine, a, b, limit, {engine}).within);
    });
  }
}

TEST(ExtremeScales, Frechet) {
  for (const FrechetEngine engine : {FrechetEngine::automatic, FrechetEngine::parallel}) {
    const unsigned seeds = engine == FrechetEngine::parallel ? 200 : 1000;
    for_each_extreme_pair(seeds, [&](auto& machine, const Line& a, const Line& b) {
      expect_frechet(frechet(machine, vertices_in(a), vertices_in(b), {engine}).distance, a, b);
    });
  }
}

TEST(ExtremeScales, Deviation) {
  for_each_extreme_pair(1000, [](auto& machine, const Line& a, const Line& b) {
    const Long span = span_of(a, b);
    const auto all = static_cast<double>(span + least_step);
    const std::vector<std::size_t> starts = {0, 1};
    const DeviationResult result = deviation(machine, a, b, {{50}, all, true, 0, starts});
    const DirectedDeviation& found = result.a_to_b;
    expect_distance(found.max, a, b, true);
    EXPECT_NEAR(found.share_within.value_or(0), 1, 1e-12);
    constexpr int samples = 32;
    const bool is_point = std::ranges::all_of(a, &Segment::is_point);
    Long sum = 0, weight = 0, longest = 0;
    for (const Segment& segment : a) {
      const Long own = is_point ? 1 : long_length(segment);
      for (int i = 0; i < samples; ++i)
        sum += own * brute_distance(segment, (i + 0.5L) / samples, b);
      weight += own * samples;
      longest = std::max(longest, long_length(segment));
    }
    const Long error = 1e-12L * span + least_step;
    EXPECT_LE(std::abs(found.mean - sum / weight), longest / samples / 4 + error);
    EXPECT_TRUE(found.mean <= found.rms + error && found.rms <= found.max + error);
    EXPECT_LE(found.percentiles[0], std::min(2 * found.mean, found.max) + 3 * error);
    const DirectedDeviation first = deviation(machine, {a.data(), 1}, b, {{50}, all, true}).a_to_b;
    EXPECT_LE(std::abs(result.features[0].mean - first.mean), 2 * error);
    EXPECT_LE(std::abs(result.features[0].percentiles[0] - first.percentiles[0]), 2 * error);
  });
}

template <Machine M>
void expect_matched(M& machine, const Line& a, const Line& b, const MatchOptions& options) {
  const MatchResult found = match(machine, a, b, options);
  Line moved = a;
  for (Segment& segment : moved) segment = found.transform(segment);
  expect_distance(found.distance, moved, b, options.directed);
  EXPECT_TRUE(std::isfinite(found.gap));
  EXPECT_LE(found.lower_bound, found.distance);
  if (options.min_scale.value_or(1) <= 1 && options.max_scale.value_or(1) >= 1) {
    const Long unmoved = ordinary_distance(a, b, options.directed);
    EXPECT_LE(found.lower_bound, unmoved + 3e-14L * span_of(a, b) + least_step);
  }
  if (!found.is_within_gap) return;
  EXPECT_LE(found.distance - found.lower_bound, found.gap + least_step);
}

TEST(ExtremeScales, Match) {
  std::mt19937 random(1);
  unsigned refusals = 0;
  constexpr unsigned seeds = 1000;
  for_each_extreme_pair(seeds, [&](auto& machine, const Line& a, const Line& b) {
    const bool directed = random() % 4 == 0;
    expect_matched(machine, a, b, {.motion = Motion::translation, .budget = 3000});
    expect_matched(machine, a, b, {.motion = Motion::rigid, .directed = directed, .budget = 3000});
    MatchOptions scaling{.motion = Motion::similarity, .directed = directed, .budget = 3000};
    if (random() % 4 == 0) scaling.gap = any_size(random);
    if (directed) scaling.min_scale = any_size(random);
    if (!directed && random() % 3 == 0) scaling.max_scale = any_size(random);
    try {
      expect_matched(machine, a, b, scaling);
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), ::testing::ContainsRegex("too far|too large|beyond"));
      ++refusals;
    }
  });
  EXPECT_LT(refusals, seeds / 2);
}

TEST(ExtremeScales, RobustFit) {
  std::mt19937 random(2);
  unsigned refusals = 0;
  constexpr unsigned seeds = 200;
  for_each_extreme_pair(seeds, [&](auto& machine, const Line& a, const Line& b) {
    MatchOptions options{.motion = static_cast<Motion>(random() % 3),
                         .directed = random() % 2 == 0,
                         .budget = 2000,
                         .fit = random() % 8 == 0 ? Fit::max : Fit::rms,
                         .trim = 10,
                         .mirror = random() % 2 == 0};
    if (options.motion == Motion::similarity && options.directed)
      options.min_scale = any_size(random);
    try {
      const MatchResult found = match(machine, a, b, options);
      Line moved = a;
      for (Segment& segment : moved) segment = found.transform(segment);
      expect_distance(found.distance, moved, b, options.directed);
      const Long scale = std::hypot(Long{found.transform.xx}, Long{found.transform.yx});
      const Long error = 1e-13L * span_of(moved, b) + 4 * (scale * rounding_in(a) + rounding_in(b));
      EXPECT_TRUE(tools::attains_its_misfit(found, a, b, options, error));
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), ::testing::ContainsRegex("too far|too large|beyond"));
      ++refusals;
    }
  });
  EXPECT_LT(refusals, seeds / 4);
}

TEST(ExtremeScales, MatchOfSetsThatAreSmallerThanTheRoundingOfTheirPlace) {
  Simulator machine(3);
  expect_matched(machine, {{{1e300, 0}, {1e300, 0}}}, {{{1e280, 0}, {1e280, 0}}}, {});
  expect_matched(machine, {{{1, 0}, {1, 1e-300}}}, {{{1e-20, 0}, {1e-20, 1e-300}}}, {});
}

TEST(ExtremeScales, PairsAndNearest) {
  Line earlier = {{{0, 0}, {1, 1}}};
  for_each_extreme_pair(400, [&](auto& machine, const Line& a, const Line& b) {
    const std::vector<Line> lines = {earlier, b, a};
    const std::vector<std::span<const Segment>> known(lines.begin(), lines.end());
    const FeatureList query = FeatureList(known).last(1);
    const std::vector<FeaturePair> pairs = {{0, 0}, {0, 1}, {0, 2}};
    for (const Measure measure : {Measure::hausdorff, Measure::frechet}) {
      std::vector<double> distances = pair_distances(machine, query, known, pairs, {measure});
      for (std::size_t i = 0; i < lines.size(); ++i) {
        measure == Measure::frechet ? expect_frechet(distances[i], a, lines[i])
                                    : expect_distance(distances[i], a, lines[i]);
      }
      const auto nearest = most_similar(machine, query, known, 2, {measure});
      EXPECT_EQ(nearest[1].distance, distances.at(nearest[1].feature));
      std::ranges::sort(distances);
      EXPECT_EQ(nearest[0].distance, 0);
      EXPECT_EQ(nearest[1].distance, distances[1]);
    }
    earlier = b;
  });
}

TEST(ExtremeScales, Voronoi) {
  for_each_extreme_pair(200, [](auto& machine, const Line& a, const Line& b) {
    Line both = a;
    both.insert(both.end(), b.begin(), b.end());
    const Long error = 1e-13L * span_of(a, b) + std::max(rounding_in(a), rounding_in(b));
    const VoronoiDiagram diagram = voronoi(machine, both);
    EXPECT_EQ(diagram.edges.empty(), span_of(a, b) == 0);
    for (const VoronoiVertex& vertex : diagram.vertices) {
      EXPECT_LE(std::abs(brute_distance({vertex.at, vertex.at}, 0, both) - vertex.radius), error);
    }
  });
}

TEST(ExtremeScales, Areas) {
  const std::vector<Ring> ring = {{0, 3}};
  const auto triangle = [](const Line& line) {
    const Point p = line[0].from, q = line[0].to, r = line.back().to;
    return Line{{p, q}, {q, r}, {r, p}};
  };
  unsigned axes = 0;
  for_each_extreme_pair(400, [&](auto& machine, const Line& first, const Line& second) {
    const Line a = triangle(first), b = triangle(second);
    const Long error = 3e-14L * span_of(a, b) + least_step;
    // From a convex area, the distance is greatest at a corner.
    Long farthest = 0;
    for (const Segment& side : a) {
      const auto turn = [&](int i) { return orientation(b[i].from, b[i].to, side.from); };
      const bool is_inside = turn(0) != Sign::zero && turn(0) == turn(1) && turn(1) == turn(2);
      if (!is_inside) farthest = std::max(farthest, brute_distance(side, 0, b));
    }
    const double found =
        filled_hausdorff(machine, {a, ring}, {b, ring}, {.directed = true}).distance;
    EXPECT_LE(std::abs(found - farthest), error);
    const SignedDeviation with_sign = signed_deviation(machine, a, {b, ring});
    EXPECT_LE(std::abs(std::max(with_sign.max, 0.0) - farthest), error);
    EXPECT_TRUE(with_sign.min <= with_sign.mean + error && with_sign.mean <= with_sign.max + error);
    if (orientation(a[0].from, a[1].from, a[2].from) == Sign::zero) return;
    ++axes;
    const auto [p, q] = a[0];
    const Point r = a[1].to;
    const Long twice_area =
        (Long{q.x} - p.x) * (Long{r.y} - p.y) - (Long{q.y} - p.y) * (Long{r.x} - p.x);
    const Long radius =
        std::abs(twice_area) / (long_length(a[0]) + long_length(a[1]) + long_length(a[2]));
    EXPECT_LE(std::abs(medial_axis(machine, {a, ring}).radius - radius),
              1e-14L * span_of(a, a) + least_step);
    EXPECT_LE(std::abs(filled_hausdorff(machine, {a, ring}, {a}).distance - radius),
              1e-14L * span_of(a, a) + least_step);
  });
  EXPECT_GT(axes, 50);
}

TEST(ExtremeScales, FirstLast) {
  unsigned meetings = 0;
  for_each_extreme_pair(1500, [&](auto& machine, const Line& a, const Line& b) {
    // One segment cannot cross itself. The blue one also runs to a red end, to meet it for certain.
    const Line red = {a[0]};
    for (const Line& blue : {Line{b[0]}, Line{{b[0].from, a[0].to}}}) {
      const std::optional<Segment> found = checked_first_last(machine, red, blue).at(0);
      EXPECT_TRUE(found || blue[0].to != red[0].to);
      if (!found) continue;
      ++meetings;
      const Long error = std::max(rounding_in(red), rounding_in(blue));
      for (const Long end : {0, 1}) {
        EXPECT_LE(brute_distance(*found, end, red), error);
        EXPECT_LE(brute_distance(*found, end, blue), error);
      }
    }
  });
  EXPECT_GT(meetings, 1500);
}

}  // namespace
}  // namespace lockstep
