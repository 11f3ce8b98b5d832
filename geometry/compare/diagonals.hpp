// A long straight feature fills little of its box: it keeps to one of the two diagonals. That
// bounds the directed distance where boxes lie inside each other.
#pragma once

#include <algorithm>
#include <cmath>

#include <lockstep/geometry/index/corridor.hpp>
#include <lockstep/geometry/index/distances.hpp>

namespace lockstep::detail {

/// How far some features stray from a diagonal of their boxes. Each counts for one of the two.
struct Strays {
  double rising = -unbounded;
  double falling = -unbounded;
  LOCKSTEP_FIELDS(rising, falling)

  /// For both diagonals.
  static Strays of(const Segment& segment, const Box& box) {
    const auto from = [&](const Segment& diagonal) {
      return std::sqrt(std::max(squared_distance(diagonal, segment.from),
                                squared_distance(diagonal, segment.to)));
    };
    return {from({box.low, box.high}), from({{box.low.x, box.high.y}, {box.high.x, box.low.y}})};
  }

  [[nodiscard]] Strays the_nearer() const {
    return rising <= falling ? Strays{.rising = rising} : Strays{.falling = falling};
  }

  friend Strays operator|(const Strays& a, const Strays& b) {
    return {std::max(a.rising, b.rising), std::max(a.falling, b.falling)};
  }
};

/// A lower bound, in a frame, on how far the farther end of `probes` is from any of some features.
/// Their boxes lie between `core` and `hull`.
[[gnu::always_inline]] inline double beyond_diagonals(const Segment& probes, const Box& hull,
                                                      const Box& core, const Strays& strays) {
  const Point low{(hull.low.x + core.low.x) / 2, (hull.low.y + core.low.y) / 2};
  const Point high{(hull.high.x + core.high.x) / 2, (hull.high.y + core.high.y) / 2};
  const Point size = difference(high, low);
  const Point play{greater_of(core.low.x - low.x, high.x - core.high.x),
                   greater_of(core.low.y - low.y, high.y - core.high.y)};
  const double width = std::abs(size.y) * play.x + std::abs(size.x) * play.y;
  const double length = std::sqrt(dot(size, size)) + 0x1p-400;
  const auto across = [&](Point start, Point along) {
    return (greater_of(std::abs(cross(along, difference(probes.from, start))),
                       std::abs(cross(along, difference(probes.to, start)))) -
            width) /
           length;
  };
  constexpr double rounding = 0x1p-42;
  return lesser_of(across(low, size) - strays.rising,
                   across({low.x, high.y}, {size.x, -size.y}) - strays.falling) -
         rounding;
}

}  // namespace lockstep::detail
