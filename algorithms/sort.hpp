// Stable merge sort. Each task sorts one block, and then all tasks share each round of merges.
// CREW, O(n log n) work, O((n/p + log n) log n) time, O(n) memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>

#include <lockstep/algorithms/merge.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

/// Puts each pair of neighbours in order. `from` and `to` may be one array.
template <class Cpu, Cell T, class Less>
void sort_pairs(Cpu& cpu, const Array<T>& from, const Array<T>& to, std::size_t begin,
                std::size_t end, const Less& less) {
  for (; begin + 1 < end; begin += 2) {
    proof::turn(cpu);
    const T a = cpu.read(from, begin);
    const T b = cpu.read(from, begin + 1);
    const bool swap = precedes(cpu, less, b, a);
    cpu.write(to, begin, choose(swap, a, b));
    cpu.write(to, begin + 1, choose(swap, b, a));
  }
  if (begin < end) cpu.write(to, begin, cpu.read(from, begin));
}

/// One processor's bottom-up merge sort of `keys[begin, end)` into `out`, with `other` as spare
/// room. One of the two is `keys`.
template <class Cpu, Cell T, class Less>
void sort_block(Cpu& cpu, const Array<T>& keys, const Array<T>& out, const Array<T>& other,
                std::size_t begin, std::size_t end, const Less& less) {
  const std::size_t passes = std::max<std::size_t>(log2_up(end - begin), 1);
  const Array<T>* from = passes % 2 == 1 ? &out : &other;
  const Array<T>* to = passes % 2 == 1 ? &other : &out;
  sort_pairs(cpu, keys, *from, begin, end, less);
  for (std::size_t width = 2; width < end - begin; width *= 2) {
    for (std::size_t first = begin; first < end; first += 2 * width) {
      const std::size_t middle = std::min(first + width, end);
      const std::size_t last = std::min(middle + width, end);
      const Run<T> left{*from, first, middle};
      const Run<T> right{*from, middle, last};
      if (end - begin < long_merge) {
        merge_runs(cpu, left, right, *to, first, last, less);
      } else if (2 * width < long_merge) {
        InwardMerge<T>(left, right, *to, first).finish(cpu, less);
      } else {
        merge_long(cpu, left, right, last - first, *to, first, less);
      }
    }
    std::swap(from, to);
  }
}

/// For a task's `sort_block` of at most `keys`, whose turns are O(`bound`).
template <class Cpu>
proof::Loop sorting_block(Cpu& cpu, std::size_t keys, const Bound& bound) {
  return {cpu,
          {"sorting a block of b takes at most 2 b ⌈log b⌉ turns", bound,
           "each pass doubles the runs, with a turn for each key and fewer for searches"},
          2 * keys * log2_up(keys)};
}

/// What a merge sort's lemmas say, given how long its blocks are.
struct MergeSortSizes {
  Bound block;
  Bound block_count;
  Bound block_sort = block * bounds::log_n;
};

inline constexpr MergeSortSizes any_merge_sort{scan_time, long_block_count};
inline constexpr proof::Contract merge_sorting("merge sort", any_merge_sort.block_sort,
                                               bounds::n_log_n);

/// Sorts two or more keys into runs of `run`: all of them, or a power of two times a block. A block
/// has at least `shortest` keys. `longest_block` bounds both a block and a search, for the lemmas.
template <Machine M, Cell T, class Less>
void merge_sort(M& machine, const Array<T>& keys, const Less& less, const MergeSortSizes& sizes,
                std::size_t run, std::size_t shortest,
                std::optional<std::size_t> longest_block = {}) {
  const std::size_t n = keys.size();
  const Blocks blocks = Blocks(machine, n, shortest).balanced();
  Array<T> from = keys;
  Array<T> to = machine.template allocate<T>("sort buffer", n);
  // Each round changes sides, and the last must end in `keys`.
  if (log2_up(divide_up(run, blocks.size)) % 2 == 1) std::swap(from, to);

  const std::size_t longest = longest_block.value_or(blocks.size);
  const proof::List tasks = few_blocks(machine, blocks, sizes.block_count, shortest);
  step_by_blocks(machine, "sort blocks", blocks,
                 [=, &sizes](auto& cpu, std::size_t begin, std::size_t end) {
                   const proof::Loop turns = sorting_block(cpu, longest, sizes.block_sort);
                   sort_block(cpu, keys, from, to, begin, end, less);
                 });
  const proof::Loop rounds(
      machine, {"at most ⌈log n⌉ rounds of merges", bounds::log_n, "each doubles the runs"},
      log2_up(n));
  for (std::size_t width = blocks.size; width < run; width *= 2) {
    proof::turn(machine);
    step_by_blocks(machine, "merge runs", blocks,
                   [=, &sizes](auto& cpu, std::size_t begin, std::size_t end) {
                     const proof::Loop turns = merging_block(cpu, longest, sizes.block);
                     const std::size_t first = begin - begin % (2 * width);
                     const std::size_t middle = std::min(first + width, n);
                     const Run<T> left{from, first, middle};
                     const Run<T> right{from, middle, std::min(middle + width, n)};
                     merge_part(cpu, left, right, begin - first, end - begin, to, begin, less);
                   });
    std::swap(from, to);
  }
}

}  // namespace detail

/// Sorts in place; equal keys keep their order. See `precedes` for the forms of `less`.
template <Machine M, Cell T, class Less = std::less<T>>
void sort(M& machine, const Array<T>& keys, const Less& less = {}) {
  if (keys.size() < 2) return;
  const proof::Call call(machine, detail::merge_sorting, keys.size());
  detail::merge_sort(machine, keys, less, detail::any_merge_sort, keys.size(),
                     log2_up(keys.size()));
}

/// `sort` as a value, for programs that take their sort as a parameter. Any stable sort with this
/// call fits.
struct MergeSort {
  template <Machine M, Cell T, class Less>
  void operator()(M& machine, const Array<T>& keys, const Less& less) const {
    sort(machine, keys, less);
  }
};

}  // namespace lockstep
