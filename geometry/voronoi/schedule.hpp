// The sizes by which the construction is cut up. They change its cost, and never its result.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// The proof in docs/voronoi.md covers the default and `leaping`.
struct Schedule {
  Index last_doublings = 1;   ///< How often the sample doubles in each of the last rounds,
  Index doublings = 1;        ///< in each round before,
  Index first_doublings = 0;  ///< and at least in the first, from an expected size of 1.
  /// A local problem takes one processor's share of the edges, within these limits.
  Index least_edges = 1;
  Index most_edges = 1024;
  /// The list entries in a group, for each of a problem's edges and each old segment's worth of
  /// growth. A problem of up to three groups has one task.
  Index group_entries = 3;
  Index last_rounds = 1;

  /// A round takes Ω(log n) time however small its sample, so the small ones come in leaps.
  static constexpr Schedule leaping() {
    return {.doublings = 2, .first_doublings = 4, .last_rounds = 3};
  }
  /// For processors with thousands of segments each: few rounds, of problems that fill a cache.
  static constexpr Schedule coarse() { return {6, 2, 2, 16}; }

  template <Machine M>
  static Schedule of(const M& machine, std::size_t n, std::size_t probes) {
    constexpr std::size_t one_problem = 1024;
    constexpr std::size_t first_sample = std::size_t{2} << leaping().first_doublings;
    if (std::max(n / machine.processors(), machine.task_grain()) < one_problem)
      return n < first_sample ? Schedule{} : leaping();
    if (n <= one_problem && n * probes <= 64 * one_problem)
      return {.last_doublings = 11, .least_edges = 4};
    // A probe tries every site that the last round adds near it, so many probes want a short one.
    Schedule schedule = coarse();
    schedule.last_doublings -= std::min<Index>(static_cast<Index>(log2_up(probes / n)), 4);
    return schedule;
  }

  /// The level of the first sample, where `top` is the highest.
  [[nodiscard]] Index first_level(Index top) const {
    if (top < last_doublings + first_doublings) return 0;
    const Index highest = top - first_doublings;
    if (highest < last_levels()) return highest / last_doublings * last_doublings;
    return last_levels() + (highest - last_levels()) / doublings * doublings;
  }
  [[nodiscard]] Index level_after(Index level) const {
    return level - (level <= last_levels() ? last_doublings : doublings);
  }
  [[nodiscard]] Index last_levels() const { return last_rounds * last_doublings; }
};

}  // namespace lockstep::detail
