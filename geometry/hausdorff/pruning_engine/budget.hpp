// What the Voronoi engine would cost, in the pruning engine's unit of effort. Pruning goes on until
// it has spent about as much, so that neither choice can turn out much worse than the other.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/geometry/curves/crossing_pairs.hpp>
#include <lockstep/geometry/index/site_search.hpp>

namespace lockstep::detail {

/// For sets that do not cross themselves. The constants are measured, and the table `engines` of
/// tools/benchmarks/run shows how well they fit.
constexpr Effort voronoi_effort(std::size_t source, std::size_t target) {
  const auto levels = static_cast<Effort>(log2_up(source + target));
  return 50'000 + levels * (400 * static_cast<Effort>(target) + 70 * static_cast<Effort>(source));
}

/// About what it costs to build a strip tree over the target and to search it for each segment of
/// the source. The boxes are given up when they are about to cost more.
constexpr Effort strip_effort(std::size_t source, std::size_t target) {
  return 4000 + 16 * static_cast<Effort>(source + target);
}

/// Rounded, and for coordinates whose fourth powers are in range.
inline bool seem_to_cross(const Segment& a, const Segment& b) {
  const auto separates = [](const Segment& line, const Segment& ends) {
    const auto side = [&](Point point) {
      return (line.to.x - line.from.x) * (point.y - line.from.y) -
             (line.to.y - line.from.y) * (point.x - line.from.x);
    };
    return side(ends.from) * side(ends.to) < 0;
  };
  return separates(a, b) && separates(b, a);
}

/// The Voronoi engine cuts a set wherever it crosses itself. This estimates into how many pieces.
template <Machine M, class SegmentAt>
std::size_t estimate_pieces(M& machine, std::size_t n, const SegmentAt& segment_at) {
  constexpr double most = 0x1p40;  // Keeps the effort from overflowing.
  return n + static_cast<std::size_t>(std::min(
                 2 * estimate_crossing_pairs(machine, n, segment_at, seem_to_cross), most));
}

}  // namespace lockstep::detail
