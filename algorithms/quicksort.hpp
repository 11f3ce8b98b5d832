// Hoare's quicksort with random pivots, on groups: all processors partition, and then each side is
// sorted by its share of them. Where a processor has many keys, short parts are left to one task
// each. CREW, expected O(log² n) time on n processors, expected O(n log n) work, O(n) memory.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>

#include <lockstep/algorithms/detail/sequential_quicksort.hpp>
#include <lockstep/algorithms/scan.hpp>
#include <lockstep/algorithms/search.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract quicksorting("quicksort", scan_time* bounds::log_n,
                                              bounds::n_log_n);

struct SideCounts {
  Index below;
  Index above;
  LOCKSTEP_FIELDS(below, above)
};

/// Moves the keys below `pivot` to the front of `part`, and those above it to the back. Returns
/// where the rest lie.
template <Machine M, Cell T, class Less>
Range partition_around(M& machine, const Array<T>& keys, Range part, const T& pivot,
                       const Less& less) {
  const auto copy = tabulate(machine, "keys to move", part.size(),
                             [=](auto& cpu, Index i) { return cpu.read(keys, part.begin + i); });
  const auto side_of = [=](auto& cpu, const T& key) {
    return SideCounts{precedes(cpu, less, key, pivot), precedes(cpu, less, pivot, key)};
  };
  const auto counts = tabulate(machine, "sides", part.size(),
                               [=](auto& cpu, Index i) { return side_of(cpu, cpu.read(copy, i)); });
  scan(machine, counts, [](SideCounts a, SideCounts b) {
    return SideCounts{a.below + b.below, a.above + b.above};
  });
  const SideCounts all = machine.read(counts, part.size() - 1);
  const Range equal{part.begin + all.below, part.end - all.above};
  machine.step("move keys", part.size(), [=](auto& cpu) {
    const T key = cpu.read(copy, cpu.id());
    const SideCounts side = side_of(cpu, key);
    const SideCounts so_far = cpu.read(counts, cpu.id());
    const std::array<std::size_t, 3> places = {equal.begin + cpu.id() - so_far.below - so_far.above,
                                               part.begin + so_far.below - 1,
                                               equal.end + so_far.above - 1};
    cpu.write(keys, places[side.below + 2 * (side.above & ~side.below)], key);
  });
  return equal;
}

/// The parts of at most `longest` keys, which stay unsorted. Each one's end stands at its
/// beginning.
struct ShortParts {
  std::size_t longest = 1;
  Array<Index> ends;
};

template <Machine M, Cell T, class Less>
void quicksort_part(M& machine, const Array<T>& keys, Range part, const Less& less,
                    const ShortParts& rest) {
  if (part.size() < 2) return;
  if (part.size() <= rest.longest) return machine.write(rest.ends, part.begin, part.end);
  const proof::Recursion call(
      machine,
      {"calls nest at most 3 ⌈log n⌉ deep", bounds::log_n,
       "2 to the height of a random search tree is below n³ in the mean", Guarantee::expected},
      part.size(), 3 * log2_up(keys.size()));
  const T pivot = machine.read(keys, part.begin + machine.random().below(part.size()));
  const Range equal = partition_around(machine, keys, part, pivot, less);
  const Range below{part.begin, equal.begin};
  const Range above{equal.end, part.end};
  machine.fork("sort both sides", {below.size(), above.size()}, [&](std::size_t side) {
    quicksort_part(machine, keys, side == 0 ? below : above, less, rest);
  });
}

template <Machine M, Cell T, class Less>
void sort_short_parts(M& machine, const Array<T>& keys, const Less& less, const ShortParts& parts) {
  const std::size_t n = keys.size();
  const SequentialQuicksort<T> alone(machine, keys);
  const RandomSource random = machine.random();
  const std::size_t blocks = divide_up(n, parts.longest);
  const proof::List tasks(
      machine, {"at most 4 blocks for each processor", plain_block_count, "by their length"},
      blocks, 4 * machine.processors());
  machine.step({"sort short parts", parts.longest}, blocks, [=](auto& cpu) {
    // The parts that begin in a block have fewer keys than two blocks.
    const proof::Loop turns = alone.bound_turns(cpu, 2 * parts.longest);
    auto pivots = random.of(cpu);
    const std::size_t first = cpu.id() * parts.longest;
    for (std::size_t i = first; i < std::min(first + parts.longest, n); ++i) {
      proof::turn(cpu);
      const Index end = cpu.read(parts.ends, i);
      if (end > 0) alone.sort(cpu, {static_cast<Index>(i), end}, less, pivots);
    }
  });
}

}  // namespace detail

/// Sorts in place; equal keys keep their order.
template <Machine M, Cell T, class Less = std::less<T>>
void quicksort(M& machine, const Array<T>& keys, const Less& less = {}) {
  const proof::Call call(machine, detail::quicksorting, keys.size());
  detail::ShortParts rest;
  const std::size_t share = divide_up(keys.size(), machine.processors());
  if (share >= 16) {
    rest.longest = machine.processors() == 1
                       ? share
                       : std::max(divide_up(share, 4), std::min(machine.task_grain(), keys.size()));
    rest.ends = tabulate(machine, "ends of short parts", keys.size(),
                         [](auto&, Index) { return Index{0}; });
  }
  detail::quicksort_part(machine, keys, {0, static_cast<Index>(keys.size())}, less, rest);
  if (rest.longest > 1) detail::sort_short_parts(machine, keys, less, rest);
}

}  // namespace lockstep
