// Stable merging. Each task finds by one binary search where its block of the output begins in the
// two inputs, and merges from there. Blocks have at least log n cells, so that the searches add
// only O(n) work. CREW, O(n) work, O(n/p + log n) time.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <type_traits>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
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
  const std::size_t from_left = halve_until(
      cpu, count - std::min(count, right.size()), std::min(count, left.size()), [&](std::size_t i) {
        const T candidate = cpu.read(left.array, left.begin + i);
        return !precedes(cpu, less, cpu.read(right.array, right.begin + count - i - 1), candidate);
      });
  left.begin += from_left;
  right.begin += count - from_left;
}

/// `second ? b : a`. Half of all branches on a comparison of keys are mispredicted, and compilers
/// keep such a branch unless the choice is spelt as arithmetic.
template <Cell T>
T choose(bool second, const T& a, const T& b) {
  if constexpr (std::is_arithmetic_v<T>) {
    return second ? b : a;
  } else if constexpr (sizeof(T) == sizeof(std::uint64_t) &&
                       std::has_unique_object_representations_v<T>) {
    const auto bits = std::bit_cast<std::uint64_t>(a);
    const std::uint64_t mask = -static_cast<std::uint64_t>(second);
    return std::bit_cast<T>(bits ^ ((bits ^ std::bit_cast<std::uint64_t>(b)) & mask));
  } else {
    const std::array<const T*, 2> both = {&a, &b};
    return *both[second ? 1 : 0];
  }
}

/// Writes the beginning of the runs' merge to the cells `next` to `end` − 1 of `out`.
template <class Cpu, Cell T, class Less>
void merge_runs(Cpu& cpu, Run<T> left, Run<T> right, const Array<T>& out, std::size_t next,
                std::size_t end, const Less& less) {
  while (next < end && left.size() > 0 && right.size() > 0) {
    proof::turn(cpu);
    const T a = cpu.read(left.array, left.begin);
    const T b = cpu.read(right.array, right.begin);
    const bool take_right = precedes(cpu, less, b, a);
    cpu.write(out, next++, choose(take_right, a, b));
    right.begin += static_cast<std::size_t>(take_right);
    left.begin += 1 - static_cast<std::size_t>(take_right);
  }
  Run<T> rest = left.size() > 0 ? left : right;
  for (; next < end; ++next) {
    proof::turn(cpu);
    cpu.write(out, next, cpu.read(rest.array, rest.begin++));
  }
}

/// A merge that works inwards from both ends. Each comparison must wait for the one before it at
/// the same end, so a real processor does two ends in the time of one.
template <Cell T>
struct InwardMerge {
  InwardMerge(Run<T> left, Run<T> right, const Array<T>& out, std::size_t first)
      : left(left), right(right), out{out, first, first + left.size() + right.size()} {}

  /// In so many turns no end can run out of either run.
  [[nodiscard]] std::size_t safe_turns() const {
    const bool both = left.begin < left.end && right.begin < right.end;
    return both ? std::min(left.size(), right.size()) : 0;
  }

  template <class Cpu, class Less>
  [[gnu::always_inline]] void turn(Cpu& cpu, const Less& less) {
    proof::turn(cpu);
    const T a = cpu.read(left.array, left.begin);
    const T b = cpu.read(right.array, right.begin);
    const bool right_first = precedes(cpu, less, b, a);
    const T y = cpu.read(left.array, left.end - 1);
    const T z = cpu.read(right.array, right.end - 1);
    const bool left_last = precedes(cpu, less, z, y);
    cpu.write(out.array, out.begin++, choose(right_first, a, b));
    cpu.write(out.array, --out.end, choose(left_last, z, y));
    right.begin += static_cast<std::size_t>(right_first);
    left.begin += static_cast<std::size_t>(!right_first);
    left.end -= static_cast<std::size_t>(left_last);
    right.end -= static_cast<std::size_t>(!left_last);
  }

  template <class Cpu, class Less>
  [[gnu::always_inline]] void finish(Cpu& cpu, const Less& less) {
    while (const std::size_t turns = safe_turns()) {
      for (std::size_t i = 0; i < turns; ++i) turn(cpu, less);
    }
    const Array<T>& rest = left.begin < left.end ? left.array : right.array;
    std::size_t i = left.begin < left.end ? left.begin : right.begin;
    for (; out.begin < out.end; ++out.begin) {
      proof::turn(cpu);
      cpu.write(out.array, out.begin, cpu.read(rest, i++));
    }
  }

  Run<T> left;
  Run<T> right;
  Run<T> out;
};

/// From this length on, a merge gains more from further ends than the search for them costs.
inline constexpr std::size_t long_merge = 128;

/// Removes the first `count` cells of their merge from the runs, and returns the merge of those.
template <class Cpu, Cell T, class Less>
InwardMerge<T> split_off(Cpu& cpu, Run<T>& left, Run<T>& right, std::size_t count,
                         const Array<T>& out, std::size_t next, const Less& less) {
  const std::size_t left_begin = left.begin;
  const std::size_t right_begin = right.begin;
  skip_merged(cpu, left, right, count, less);
  return {{left.array, left_begin, left.begin}, {right.array, right_begin, right.begin}, out, next};
}

/// Writes the first `count` cells of the runs' merge to `out`, from `next` on.
template <class Cpu, Cell T, class Less>
void merge_long(Cpu& cpu, Run<T> left, Run<T> right, std::size_t count, const Array<T>& out,
                std::size_t next, const Less& less) {
  if constexpr (std::is_arithmetic_v<T>) {  // Registers have room for four ends.
    const std::size_t half = count / 2;
    auto lower = split_off(cpu, left, right, half, out, next, less);
    auto upper = split_off(cpu, left, right, count - half, out, next + half, less);
    while (const std::size_t turns = std::min(lower.safe_turns(), upper.safe_turns())) {
      for (std::size_t i = 0; i < turns; ++i) {
        lower.turn(cpu, less);
        upper.turn(cpu, less);
      }
    }
    lower.finish(cpu, less);
    upper.finish(cpu, less);
  } else {
    split_off(cpu, left, right, count, out, next, less).finish(cpu, less);
  }
}

/// Writes `count` cells of the runs' merge, after the first `skipped`, to `out` from `next` on.
template <class Cpu, Cell T, class Less>
void merge_part(Cpu& cpu, Run<T> left, Run<T> right, std::size_t skipped, std::size_t count,
                const Array<T>& out, std::size_t next, const Less& less) {
  skip_merged(cpu, left, right, skipped, less);
  if (count < long_merge) {
    merge_runs(cpu, left, right, out, next, next + count, less);
  } else {
    merge_long(cpu, left, right, count, out, next, less);
  }
}

/// For a task's `merge_part` of a block of at most `cells`, which is O(`bound`) and bounds a search
/// too.
template <class Cpu>
proof::Loop merging_block(Cpu& cpu, std::size_t cells, const Bound& bound = scan_time) {
  return {cpu,
          {"merging a block of b takes at most 2 b + 1 turns", bound,
           "one for each cell, and b is at least the logarithm of the runs for the searches"},
          2 * cells + 1};
}

inline constexpr proof::Contract merging("merge", scan_time, bounds::n);

}  // namespace detail

/// The merge of two sorted arrays. Of equal values, those of `left` come first.
template <Machine M, Cell T, class Less = std::less<T>>
Array<T> merge(M& machine, const Array<T>& left, const Array<T>& right, const Less& less = {}) {
  const std::size_t n = left.size() + right.size();
  const proof::Call call(machine, detail::merging, n);
  auto merged = machine.template allocate<T>("merged", n);
  const Blocks blocks(machine, n, log2_up(n));
  const proof::List tasks =
      detail::few_blocks(machine, blocks, detail::long_block_count, log2_up(n));
  step_by_blocks(machine, "merge", blocks, [=](auto& cpu, std::size_t begin, std::size_t end) {
    const proof::Loop turns = detail::merging_block(cpu, blocks.size);
    const detail::Run<T> a{left, 0, left.size()};
    const detail::Run<T> b{right, 0, right.size()};
    detail::merge_part(cpu, a, b, begin, end - begin, merged, begin, less);
  });
  return merged;
}

}  // namespace lockstep
