// Selection by sampling, after Floyd and Rivest: two of √m random keys most likely enclose the
// wanted one, and about m^(3/4) keys lie between them. CREW, expected O(log n) time on n / log n
// processors, expected O(n) work, O(n) memory.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <stdexcept>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/search.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract selecting("selection", scan_time, bounds::n);

inline constexpr proof::Lemma sample_size("the sample has ⌊√n⌋ keys", bounds::sqrt_n,
                                          "by its definition");

/// Each of `size` random keys finds its place by counting the lesser ones, with size² work.
template <Machine M, Cell T, class Less>
Array<T> sorted_sample(M& machine, const Array<T>& keys, std::size_t size, const Less& less) {
  const RandomSource random = machine.random();
  const auto drawn = tabulate(machine, "sample", size, [=](auto& cpu, Index) {
    return cpu.read(keys, random.of(cpu).below(keys.size()));
  });
  auto sorted = allocate<T>(machine, "sorted sample", size);
  if (size >= 4 * machine.processors()) {
    const proof::List tasks(machine, sample_size, size, size);
    machine.step({"count lesser keys", size}, size, [=](auto& cpu) {
      const proof::Loop others(cpu, sample_size, size);
      const T own = cpu.read(drawn, cpu.id());
      std::size_t place = 0;
      for (std::size_t i = 0; i < size; ++i) {
        proof::turn(cpu);
        const T other = cpu.read(drawn, i);
        place += i < cpu.id() ? !precedes(cpu, less, own, other) : precedes(cpu, less, other, own);
      }
      cpu.write(sorted, place, own);
    });
    return sorted;
  }
  segmented_scan_items(
      machine, size * size,
      [=](auto& cpu, std::size_t pair) -> Index {
        const T own = cpu.read(drawn, pair / size);
        const T other = cpu.read(drawn, pair % size);
        return pair % size < pair / size ? !precedes(cpu, less, own, other)
                                         : precedes(cpu, less, other, own);
      },
      [=](auto&, std::size_t pair) { return pair % size == 0; }, std::plus<>(),
      [=](auto& cpu, std::size_t pair, Index place) {
        if (pair % size == size - 1) cpu.write(sorted, place, cpu.read(drawn, pair / size));
      });
  return sorted;
}

}  // namespace detail

/// A key that would stand at position `k`, from 0, if the keys were sorted. They stay as they are.
template <Machine M, Cell T, class Less = std::less<T>>
T select_kth(M& machine, Array<T> keys, std::size_t k, const Less& less = {}) {
  if (k >= keys.size()) throw std::out_of_range("select_kth: k must be below the number of keys");
  const proof::Call call(machine, detail::selecting, keys.size());
  const proof::Shrinking rounds(
      machine,
      {"the rounds weigh at most 145 ⌈log n⌉ + 25,200", bounds::log_n,
       "docs/textbook.md: both m and log m fall geometrically", Guarantee::expected},
      145 * log2_up(keys.size()) + 25'200);
  while (true) {
    rounds.round(machine, keys.size());
    const auto size = static_cast<std::size_t>(std::sqrt(keys.size()));
    const auto margin = static_cast<std::size_t>(std::sqrt(size));
    const auto sample = detail::sorted_sample(machine, keys, size, less);
    const std::size_t guess = k * size / keys.size();
    const T low = machine.read(sample, guess - std::min(guess, margin));
    const T high = machine.read(sample, std::min(guess + margin, size - 1));

    // The classes are: below `low`, equal to it, between the two, equal to `high`, and above.
    const auto class_of = [=](auto& cpu, const T& key) -> std::size_t {
      // Most keys lie outside, on a side that cannot be predicted, so the side takes no branch.
      const auto above = static_cast<std::size_t>(precedes(cpu, less, high, key));
      if (above + static_cast<std::size_t>(precedes(cpu, less, key, low)) > 0) return 4 * above;
      return !precedes(cpu, less, low, key) ? 1 : precedes(cpu, less, key, high) ? 2 : 3;
    };
    using Counts = std::array<Index, 5>;
    const Counts counts = reduce_items(
        machine, keys.size(),
        [=](auto& cpu, std::size_t i) {
          const std::size_t own = class_of(cpu, cpu.read(keys, i));
          return Counts{own == 0, own == 1, own == 2, own == 3, own == 4};
        },
        {},
        [](Counts some, const Counts& more) {
          for (std::size_t i = 0; i < some.size(); ++i) some[i] += more[i];
          return some;
        });
    std::size_t wanted = 0;
    for (; k >= counts[wanted]; ++wanted) k -= counts[wanted];
    if (wanted % 2 == 1) return wanted == 1 ? low : high;
    keys = collect<T>(machine, "remaining keys", keys.size(),
                      [=](auto& cpu, std::size_t i, const auto& emit) {
                        const T key = cpu.read(keys, i);
                        if (class_of(cpu, key) == wanted) emit(key);
                      });
  }
}

}  // namespace lockstep
