// Stable merging. Each task finds by one binary search where its block of the output begins in the
// two inputs, and merges from there. Blocks have at least log n cells, so that the searches add
// only O(n) work. CREW, O(n) work, O(n/p + log n) time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

#include <lockstep/algorithms/search.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

/// A sorted part of an array.
template <Cell T>
struct Run {
  const Array<T>& array;
  std::size_t begin;
  std::size_t end;

  [[nodiscard]] std::size_t size() const { return end - begin; }
};

/// Moves the beginnings of both runs past the first `count` cells of their merge.
template <class Cpu, Cell T, class Less>
void skip_merged(Cpu& cpu, Run<T>& left, Run<T>& right, std::size_t count, const Less& less) {
  const std::size_t from_left = partition_point(
      cpu, count - std::min(count, right.size()), std::min(count, left.size()), [&](std::size_t i) {
        const T candidate = cpu.read(left.array, left.begin + i);
        return !precedes(cpu, less, cpu.read(right.array, right.begin + count - i - 1), candidate);
      });
  left.begin += from_left;
  right.begin += count - from_left;
}

/// Writes the beginning of the runs' merge to the cells `next` to `end` − 1 of `out`.
template <class Cpu, Cell T, class Less>
void merge_runs(Cpu& cpu, Run<T> left, Run<T> right, const Array<T>& out, std::size_t next,
                std::size_t end, const Less& less) {
  while (next < end && left.size() > 0 && right.size() > 0) {
    const T a = cpu.read(left.array, left.begin);
    const T b = cpu.read(right.array, right.begin);
    const bool take_right = precedes(cpu, less, b, a);
    cpu.write(out, next++, take_right ? b : a);
    right.begin += take_right ? 1 : 0;
    left.begin += take_right ? 0 : 1;
  }
  Run<T>& rest = left.size() > 0 ? left : right;
  while (next < end) cpu.write(out, next++, cpu.read(rest.array, rest.begin++));
}

}  // namespace detail

/// The merge of two sorted arrays. Of equal values, those of `left` come first.
template <Machine M, Cell T, class Less = std::less<T>>
Array<T> merge(M& machine, const Array<T>& left, const Array<T>& right, const Less& less = {}) {
  const std::size_t n = left.size() + right.size();
  auto merged = machine.template allocate<T>("merged", n);
  step_by_blocks(machine, "merge", Blocks(machine, n, log2_up(n)),
                 [=](auto& cpu, std::size_t begin, std::size_t end) {
                   detail::Run<T> a{left, 0, left.size()};
                   detail::Run<T> b{right, 0, right.size()};
                   detail::skip_merged(cpu, a, b, begin, less);
                   detail::merge_runs(cpu, a, b, merged, begin, end, less);
                 });
  return merged;
}

}  // namespace lockstep
