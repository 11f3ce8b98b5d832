// A quick estimate of how often a set crosses itself. CREW, O(n) work, O(n/p + log n) time.
#pragma once

#include <cstddef>
#include <functional>

#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/geometry/guards/random_key.hpp>

namespace lockstep::detail {

inline constexpr std::size_t sampled_partners = 8;

/// The k-th of n with which i is tried. Only estimates depend on it, so it need not resist
/// steering.
constexpr std::size_t sampled_partner(std::size_t i, std::size_t k, std::size_t n) {
  return (RandomKey().bits(i * sampled_partners + k) >> 32U) * n >> 32U;
}

/// The number of pairs among `segment_at(cpu, 0)` to `segment_at(cpu, n − 1)` that `cross`, from a
/// sample that is large enough to notice as many as there are segments.
template <Machine M, class SegmentAt, class Cross>
double estimate_crossing_pairs(M& machine, std::size_t n, const SegmentAt& segment_at,
                               const Cross& cross) {
  const auto crossed = [=](auto& cpu, std::size_t i) {
    const Segment segment = segment_at(cpu, i);
    std::size_t count = 0;
    for (std::size_t k = 0; k < sampled_partners; ++k) {
      cpu.charge();
      count += cross(segment, segment_at(cpu, sampled_partner(i, k, n))) ? 1 : 0;
    }
    return count;
  };
  const std::size_t hits = reduce_items(machine, n, crossed, 0, std::plus<>());
  return static_cast<double>(hits) * static_cast<double>(n) / (2 * sampled_partners);
}

}  // namespace lockstep::detail
