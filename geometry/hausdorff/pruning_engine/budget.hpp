// What the Voronoi engine would cost, in the pruning engine's unit of effort. Pruning goes on until
// it has spent about as much, so that neither choice can turn out much worse than the other.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>

#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/geometry/index/distances.hpp>
#include <lockstep/geometry/index/site_search.hpp>

namespace lockstep::detail {

/// For sets that do not cross themselves. The constants are measured, and the table `engines` of
/// tools/benchmarks/run shows how well they fit.
constexpr Effort voronoi_effort(std::size_t source, std::size_t target) {
  const auto levels = static_cast<Effort>(log2_up(source + target));
  return 50'000 + levels * (400 * static_cast<Effort>(target) + 70 * static_cast<Effort>(source));
}

inline bool cross_properly(const Segment& a, const Segment& b) {
  const auto separates = [](const Segment& line, const Segment& ends) {
    const Point along = difference(line.to, line.from);
    const Point normal{-along.y, along.x};
    return dot(normal, difference(ends.from, line.from)) *
               dot(normal, difference(ends.to, line.from)) <
           0;
  };
  return separates(a, b) && separates(b, a);
}

/// The Voronoi engine cuts a set wherever it crosses itself. This estimates into how many pieces,
/// from a fixed sample of pairs that is large enough to notice as many crossings as segments.
template <Machine M, class SegmentAt>
std::size_t estimate_pieces(M& machine, std::size_t n, const SegmentAt& segment_at) {
  constexpr std::size_t partners = 8;
  constexpr std::size_t most = std::size_t{1} << 40U;  // Keeps the effort from overflowing.
  const auto crossed = [=](auto& cpu, std::size_t i) {
    const Segment segment = segment_at(cpu, i);
    std::size_t count = 0;
    for (std::size_t k = 0; k < partners; ++k) {
      std::uint64_t hash = (i * partners + k + 1) * 0x9e3779b97f4a7c15U;
      hash = (hash ^ hash >> 32U) * 0x9e3779b97f4a7c15U;
      cpu.charge();
      count += cross_properly(segment, segment_at(cpu, (hash >> 32U) * n >> 32U)) ? 1 : 0;
    }
    return count;
  };
  const std::size_t hits = reduce_items(machine, n, crossed, 0, std::plus<>());
  return n + std::min(std::min(hits, most / n * partners) * n / partners, most);
}

}  // namespace lockstep::detail
