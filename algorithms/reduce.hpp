// Reduction by an associative operation. EREW, O(n) work, O(n/p + log n) time.
#pragma once

#include <cstddef>
#include <type_traits>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract reduction("reduction", scan_time, bounds::n);

/// For each block, its items combined from left to right.
template <Machine M, class Item, class Combine>
auto block_totals(M& machine, const Blocks& blocks, const Item& item, const Combine& combine) {
  const Label label("block totals", blocks.size);
  const proof::List tasks = few_blocks(machine, blocks);
  return tabulate(machine, label, blocks.count, [=](auto& cpu, std::size_t block) {
    const proof::Loop items(cpu, short_blocks, blocks.size);
    proof::turn(cpu);
    const std::size_t end = blocks.end(block);
    ItemOf<M, Item> total = item(cpu, blocks.begin(block));
    for (std::size_t i = blocks.begin(block) + 1; i < end; ++i) {
      proof::turn(cpu);
      cpu.charge();
      total = combine(total, item(cpu, i));
    }
    return total;
  });
}

/// All of at least one total, which it overwrites. The grouping depends on their number alone.
template <Machine M, Cell T, class Combine>
T combine_pairs(M& machine, const Array<T>& totals, const Combine& combine) {
  const proof::Sweep levels(machine,
                            {"at most ⌈log n⌉ levels", bounds::log_n, "each halves the totals"},
                            log2_up(totals.size()));
  for (std::size_t gap = 1; gap < totals.size(); gap *= 2) {
    proof::turn(machine);
    machine.step("combine pairs", divide_up(totals.size() - gap, 2 * gap), [=](auto& cpu) {
      const std::size_t i = 2 * gap * cpu.id();
      const auto left = cpu.read(totals, i);
      cpu.write(totals, i, combine(left, cpu.read(totals, i + gap)));
    });
  }
  return machine.read(totals, 0);
}

}  // namespace detail

/// Combines `item(cpu, 0)` to `item(cpu, n − 1)` in order; `identity` is the result for n = 0.
/// The grouping depends on the number of processors, so `combine` should be exactly associative.
template <Machine M, class Item, class Combine>
ItemOf<M, Item> reduce_items(M& machine, std::size_t n, const Item& item,
                             const ItemOf<M, Item>& identity, const Combine& combine) {
  if (n == 0) return identity;
  const proof::Call call(machine, detail::reduction, n);
  const auto totals = detail::block_totals(machine, Blocks(machine, n), item, combine);
  return detail::combine_pairs(machine, totals, combine);
}

template <Machine M, Cell T, class Combine>
T reduce(M& machine, const Array<T>& values, const std::type_identity_t<T>& identity,
         const Combine& combine) {
  const auto item = [=](auto& cpu, std::size_t i) { return cpu.read(values, i); };
  return reduce_items(machine, values.size(), item, identity, combine);
}

}  // namespace lockstep
