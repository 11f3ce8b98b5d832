// Sizes that no rigid motion changes. At the distance h, the radii of the least enclosing circles
// differ by at most h, and the least widths by at most 2h. That closes flat minima at once.
//
// Each is bracketed by a few vertices from below and by all from above, in a bounded number of
// passes.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/geometry/matching/motions.hpp>

namespace lockstep::detail {

/// The default says nothing.
struct SizeBracket {
  double low = 0;
  double high = unbounded;
};

struct SetSizes {
  SizeBracket radius;
  SizeBracket half_width;
};

/// A lower bound on the distance from a set to another, each at any scale in its range.
inline double size_excess(const SetSizes& from, double least_scale, const SetSizes& to,
                          double greatest_scale) {
  return std::max(least_scale * from.radius.low - greatest_scale * to.radius.high,
                  least_scale * from.half_width.low - greatest_scale * to.half_width.high);
}

struct ScoredVertex {
  double score = -unbounded;
  Point point;
  LOCKSTEP_FIELDS(score, point)

  struct Better {
    ScoredVertex operator()(const ScoredVertex& a, const ScoredVertex& b) const {
      return b.score > a.score ? b : a;
    }
  };
};

template <Machine M, class Score>
ScoredVertex best_vertex(M& machine, const Array<Segment>& segments, const Score& score) {
  const ScoredVertex::Better better;
  const auto of_segment = [=](auto& cpu, std::size_t i) {
    const auto [from, to] = cpu.read(segments, i);
    return better({score(from), from}, {score(to), to});
  };
  return reduce_items(machine, segments.size(), of_segment, {}, better);
}

/// Three points with weights. No circle around them has a squared radius below their variance.
struct CircleSupport {
  CircleSupport(Point a, Point b, Point c) : points{a, b, c} {
    const auto squared = [&](std::size_t k) {
      const Point side = difference(points[(k + 1) % 3], points[(k + 2) % 3]);
      return dot(side, side);
    };
    const std::array sides = {squared(0), squared(1), squared(2)};
    const double sum = sides[0] + sides[1] + sides[2];
    std::array<double, 3> weights{};
    for (std::size_t k = 0; k < 3; ++k) weights[k] = sides[k] * (sum - 2 * sides[k]);
    if (std::ranges::min(weights) <= 0) {  // Not acute, so the longest side is a diameter.
      weights.fill(1);
      weights[std::ranges::max_element(sides) - sides.begin()] = 0;
    }
    const double total = weights[0] + weights[1] + weights[2];
    for (std::size_t k = 0; k < 3; ++k) {
      centre = {centre.x + weights[k] / total * points[k].x,
                centre.y + weights[k] / total * points[k].y};
      variance += weights[(k + 1) % 3] / total * (weights[(k + 2) % 3] / total) * sides[k];
    }
  }

  std::array<Point, 3> points;
  Point centre;
  double variance = 0;
};

/// After Elzinga and Hearn: the farthest vertex replaces one of the support.
template <Machine M>
SizeBracket enclosing_radius(M& machine, const Array<Segment>& segments) {
  const Point first = machine.read(segments, 0).from;
  CircleSupport support(first, first, first);
  SizeBracket radius;
  for (int pass = 0; pass < 24 && radius.high - radius.low > 0x1p-46; ++pass) {
    const auto [squared, farthest] =
        best_vertex(machine, segments, [centre = support.centre](Point p) {
          return dot(difference(p, centre), difference(p, centre));
        });
    const auto [a, b, c] = support.points;
    support = std::ranges::max({CircleSupport(farthest, b, c), {a, farthest, c}, {a, b, farthest}},
                               {}, &CircleSupport::variance);
    radius = {std::max(radius.low, std::sqrt(support.variance)),
              std::min(radius.high, std::sqrt(squared))};
  }
  return radius;
}

/// The direction in which a few points are narrowest, with minus their width in it as the score.
template <Machine M>
ScoredVertex narrowest(M& machine, const Array<Point>& points, std::size_t count) {
  const auto across_pair = [=](auto& cpu, std::size_t pair) -> ScoredVertex {
    const Point one = cpu.read(points, pair / count);
    const Point along = difference(cpu.read(points, pair % count), one);
    const double length = std::hypot(along.x, along.y);
    const Point normal =
        length > 0x1p-1000 ? Point{-along.y / length, along.x / length} : Point{1, 0};
    double low = 0;
    double high = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const double offset = dot(normal, difference(cpu.read(points, i), one));
      low = std::min(low, offset);
      high = std::max(high, offset);
    }
    return {low - high, normal};
  };
  return reduce_items(machine, count * count, across_pair, {}, ScoredVertex::Better());
}

/// The two outermost vertices in that direction join the few.
template <Machine M>
SizeBracket half_width(M& machine, const Array<Segment>& segments) {
  const auto few = allocate<Point>(machine, "outermost vertices", 32);
  SizeBracket half;
  Point normal{1, 0};
  for (std::size_t count = 0; count < few.size() && half.high - half.low > 0x1p-46;) {
    double width = 0;
    for (const double sign : {1, -1}) {
      const auto [reach, vertex] =
          best_vertex(machine, segments, [=](Point p) { return sign * dot(normal, p); });
      width += reach;
      machine.write(few, count++, vertex);
    }
    const ScoredVertex least = narrowest(machine, few, count);
    half = {-least.score / 2, std::min(half.high, width / 2)};
    normal = least.point;
  }
  return half;
}

template <Machine M>
SetSizes sizes_of(M& machine, const Array<Segment>& segments) {
  const auto phase = machine.phase("sizes");
  return {enclosing_radius(machine, segments), half_width(machine, segments)};
}

}  // namespace lockstep::detail
