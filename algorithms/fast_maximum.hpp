// The maximum by accelerated cascading, after Shiloach and Vishkin: a slow method without waste
// leaves n / log log n candidates, and a fast one compares all pairs in groups of 2, 2, 4, 16, 256,
// … Common CRCW, O(log log n) time on n / log log n processors, O(n) work and memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

#include <lockstep/algorithms/search.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract cascading("maximum by cascading",
                                           bounds::n_over_p + bounds::log_log_n, bounds::n);
inline constexpr Bound candidate_count =
    bounds::min_of(bounds::n / bounds::log_log_n, bounds::processors);

/// The winner of each `size` consecutive candidates, in constant time.
template <Machine M, Cell T, class Less>
Array<Index> winners_of_groups(M& machine, const Array<T>& values, const Array<Index>& candidates,
                               std::size_t size, const Less& less) {
  const std::size_t count = candidates.size();
  const auto beaten = tabulate(machine, "beaten", count, [](auto&, Index) { return false; });
  machine.concurrent_write("compare pairs in groups", beaten, count * size, [=](auto& cpu) {
    const auto late = static_cast<Index>(cpu.id() / size);
    const auto early = static_cast<Index>(late - late % size + cpu.id() % size);
    if (early >= late) return Write<bool>{};
    const T first = cpu.read(values, cpu.read(candidates, early));
    const T second = cpu.read(values, cpu.read(candidates, late));
    return Write<bool>{precedes(cpu, less, first, second) ? early : late, true};
  });
  auto winners = allocate<Index>(machine, "candidates", divide_up(count, size));
  machine.step("name the winners", count, [=](auto& cpu) {
    if (cpu.read(beaten, cpu.id())) return;
    cpu.write(winners, cpu.id() / size, cpu.read(candidates, cpu.id()));
  });
  return winners;
}

}  // namespace detail

/// The position of the first greatest value, or `no_index` if there are no values.
template <Machine M, Cell T, class Less = std::less<T>>
Index fast_maximum(M& machine, const Array<T>& values, const Less& less = {}) {
  const std::size_t n = values.size();
  if (n == 0) return no_index;
  const std::size_t log_log = std::max<std::size_t>(log2_up(log2_up(n)), 1);
  const std::size_t share = divide_up(n, machine.processors());
  const std::size_t block = share > 2 * log_log ? share : log_log;
  const std::size_t tasks = divide_up(n, block);
  const proof::Call call(machine, detail::cascading, n);
  const proof::List winners(machine,
                            {"at most ⌈n / log log n⌉ candidates, and 2 p", detail::candidate_count,
                             "one for each block"},
                            tasks, std::min(divide_up(n, log_log), 2 * machine.processors()));
  auto candidates = tabulate(machine, {"candidates", 3 * block}, tasks, [=](auto& cpu, Index task) {
    const proof::Loop values_of_block(cpu,
                                      {"a block has ⌈log log n⌉ values, or its processor's share",
                                       detail::cascading.time, "by its definition"},
                                      block);
    proof::turn(cpu);
    std::size_t best = task * block;
    T greatest = cpu.read(values, best);
    for (std::size_t i = best + 1; i < std::min((task + std::size_t{1}) * block, n); ++i) {
      proof::turn(cpu);
      const T value = cpu.read(values, i);
      if (!precedes(cpu, less, greatest, value)) continue;
      best = i;
      greatest = value;
    }
    return static_cast<Index>(best);
  });
  // The fewer the candidates, the more tasks each can have.
  const proof::Loop rounds(
      machine,
      {"at most ⌈log log n⌉ + 5 rounds", bounds::log_log_n,
       "five leave r > 7.2 tasks for each candidate, and then each squares r / 2.4"},
      log_log + 5);
  while (candidates.size() > 1) {
    proof::turn(machine);
    const std::size_t size =
        std::clamp<std::size_t>(tasks / candidates.size(), 2, candidates.size());
    candidates = detail::winners_of_groups(machine, values, candidates, size, less);
  }
  return machine.read(candidates, 0);
}

}  // namespace lockstep
