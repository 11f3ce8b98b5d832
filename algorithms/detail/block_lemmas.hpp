// What the routines that give each processor a block of their items have in common for `verify`.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// The time of one pass over the items.
inline constexpr Bound pass_time = bounds::n_over_p + bounds::constant;
/// The same with a tree over the blocks, or with a binary search in each.
inline constexpr Bound scan_time = bounds::n_over_p + bounds::log_n;

inline constexpr Bound plain_block_count = bounds::min_of(bounds::n, bounds::processors);
inline constexpr Bound long_block_count = bounds::min_of(bounds::n_over_log_n, bounds::processors);

inline constexpr proof::Lemma short_blocks("a task takes at most ⌈n / p⌉ items", pass_time,
                                           "that is the length of a block");

inline constexpr proof::Lemma one_task("one task", bounds::constant, "it takes its items in turn");

/// For blocks of at least `smallest` items, whose number is O(`bound`).
template <Machine M>
proof::List few_blocks(M& machine, const Blocks& blocks, const Bound& bound = plain_block_count,
                       std::size_t smallest = 1) {
  const std::size_t most =
      std::min(machine.processors(), divide_up(blocks.items, std::max<std::size_t>(smallest, 1)));
  return {machine,
          {"at most one block for each processor", bound, "blocks have at least n / p items"},
          blocks.count,
          std::max(most, divide_up(blocks.items, Blocks::longest_balanced))};
}

}  // namespace lockstep::detail
