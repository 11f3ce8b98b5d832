// A stable sort that is within a constant of optimal on any number of processors.
// CREW, O(n log n) work, O((n/p + 1) log n) time, O(n) memory.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <functional>

#include <lockstep/algorithms/cole_sort.hpp>
#include <lockstep/algorithms/sort.hpp>

namespace lockstep {
namespace detail {

inline constexpr MergeSortSizes busy_merge_sort{pass_time, plain_block_count};
inline constexpr proof::Contract optimal_sorting("optimal sort", busy_merge_sort.block_sort,
                                                 bounds::n_log_n);

}  // namespace detail

/// Merging does far less work than Cole's pipeline, and a processor with k keys can afford the
/// searches of O(k) levels of it. The pipeline does the levels above those. See `precedes` for the
/// forms of `less`.
template <Machine M, Cell T, class Less = std::less<T>>
void optimal_sort(M& machine, const Array<T>& keys, const Less& less = {}) {
  if (keys.size() < 2) return;
  const proof::Call call(machine, detail::optimal_sorting, keys.size());
  constexpr std::size_t levels_per_key = 8;
  const std::size_t share =
      std::max(divide_up(keys.size(), machine.processors()), machine.task_grain());
  const std::size_t levels = share * levels_per_key;
  if constexpr (M::grain() * levels_per_key < log2_up(max_array_size)) {
    if (levels < log2_up(keys.size())) {
      detail::merge_sort(machine, keys, less, detail::busy_merge_sort, std::size_t{1} << levels,
                         std::bit_ceil(share), levels);
      const proof::Call rest(machine, detail::cole::contract, keys.size());
      return detail::cole::run_pipeline(machine, keys,
                                        allocate<T>(machine, "sort buffer", keys.size()), less,
                                        levels, [](const auto&, std::size_t) {});
    }
  }
  detail::merge_sort(machine, keys, less, detail::busy_merge_sort, keys.size(), 1, levels);
}

/// `optimal_sort` as a value, for programs that take their sort as a parameter.
struct OptimalSort {
  template <Machine M, Cell T, class Less>
  void operator()(M& machine, const Array<T>& keys, const Less& less) const {
    optimal_sort(machine, keys, less);
  }
};

}  // namespace lockstep
