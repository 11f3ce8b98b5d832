// Hoare's quicksort with random pivots, on groups: all processors partition, and then each side is
// sorted by its share of them.
// CREW, expected O(log² n) time on n processors, expected O(n log n) work, O(n) memory.
#pragma once

#include <cstddef>
#include <functional>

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
    const std::size_t place = side.below != 0 ? part.begin + so_far.below - 1
                              : side.above != 0
                                  ? equal.end + so_far.above - 1
                                  : equal.begin + cpu.id() - so_far.below - so_far.above;
    cpu.write(keys, place, key);
  });
  return equal;
}

template <Machine M, Cell T, class Less>
void quicksort_part(M& machine, const Array<T>& keys, Range part, const Less& less) {
  if (part.size() < 2) return;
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
    quicksort_part(machine, keys, side == 0 ? below : above, less);
  });
}

}  // namespace detail

/// Sorts in place; equal keys keep their order. It is for study: natively, `sort` is much faster.
template <Machine M, Cell T, class Less = std::less<T>>
void quicksort(M& machine, const Array<T>& keys, const Less& less = {}) {
  const proof::Call call(machine, detail::quicksorting, keys.size());
  detail::quicksort_part(machine, keys, {0, static_cast<Index>(keys.size())}, less);
}

}  // namespace lockstep
