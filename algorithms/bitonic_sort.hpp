// Batcher's bitonic sorting network, for any n. It is not stable.
// EREW, O(log² n) time on n processors, O(n log² n) work, no memory beyond the keys.
#pragma once

#include <cstddef>
#include <functional>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/algorithms/search.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract bitonic_sorting("bitonic sort", pass_time* bounds::log2_n,
                                                 bounds::n_log2_n);

}  // namespace detail

/// Sorts in place. See `precedes` for the forms of `less`.
template <Machine M, Cell T, class Less = std::less<T>>
void bitonic_sort(M& machine, const Array<T>& keys, const Less& less = {}) {
  const proof::Call call(machine, detail::bitonic_sorting, keys.size());
  const std::size_t height = log2_up(keys.size());
  const std::size_t padded = std::size_t{1} << height;
  const proof::Loop layers(
      machine,
      {"at most ⌈log n⌉ (⌈log n⌉ + 1) / 2 layers", bounds::log2_n, "merge k has k of them"},
      height * (height + 1) / 2);
  for (std::size_t width = 1; width < padded; width *= 2) {
    for (std::size_t gap = width; gap > 0; gap /= 2) {
      proof::turn(machine);
      // A merge begins by comparing mirror images. Then every comparator puts the greater key
      // last, so the missing keys act as infinities that never move.
      const std::size_t flip = gap == width ? 2 * gap - 1 : gap;
      machine.step("compare and exchange", padded / 2, [=](auto& cpu) {
        const std::size_t low = 2 * cpu.id() - (cpu.id() & (gap - 1));
        const std::size_t high = low ^ flip;
        if (high >= keys.size()) return;
        const T a = cpu.read(keys, low);
        const T b = cpu.read(keys, high);
        const bool swap = precedes(cpu, less, b, a);
        cpu.write(keys, low, swap ? b : a);
        cpu.write(keys, high, swap ? a : b);
      });
    }
  }
}

}  // namespace lockstep
