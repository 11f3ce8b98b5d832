// Prefix sums, minima and maxima, plain and segmented: blocks over Brent and Kung's two sweeps.
// EREW, O(n) work, O(n/p + log n) time.
#pragma once

#include <cstddef>
#include <functional>

#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {

struct Minimum {
  template <class T>
  T operator()(const T& a, const T& b) const {
    return b < a ? b : a;
  }
};

struct Maximum {
  template <class T>
  T operator()(const T& a, const T& b) const {
    return a < b ? b : a;
  }
};

namespace detail {

inline constexpr proof::Contract scanning("scan", scan_time, bounds::n);

/// An inclusive scan in place with one task for each pair.
template <Machine M, Cell T, class Combine>
void sweep_up_and_down(M& machine, const Array<T>& totals, const Combine& combine) {
  const proof::Sweep levels(
      machine, {"at most 2 ⌈log n⌉ levels", bounds::log_n, "up a binary tree, and down again"},
      2 * log2_up(totals.size()));
  const auto absorb_left = [&](const Label& label, std::size_t first, std::size_t gap) {
    if (first >= totals.size()) return;
    proof::turn(machine);
    machine.step(label, divide_up(totals.size() - first, 2 * gap), [=](auto& cpu) {
      const std::size_t i = first + 2 * gap * cpu.id();
      const T left = cpu.read(totals, i - gap);
      cpu.write(totals, i, combine(left, cpu.read(totals, i)));
    });
  };
  std::size_t gap = 1;
  for (; 2 * gap <= totals.size(); gap *= 2) absorb_left("sweep up", 2 * gap - 1, gap);
  for (; gap > 0; gap /= 2) absorb_left("sweep down", 3 * gap - 1, gap);
}

template <Cell T>
struct SegmentTotal {
  T value;
  bool has_start;
  LOCKSTEP_FIELDS(value, has_start)
};

}  // namespace detail

/// Calls `store(cpu, i, prefix)` with `item(cpu, 0)` to `item(cpu, i)` combined, for every i < n.
/// Items are evaluated up to twice, and `store` may overwrite what item i alone reads.
template <Machine M, class Item, class Combine, class Store>
void scan_items(M& machine, std::size_t n, const Item& item, const Combine& combine,
                const Store& store) {
  using T = ItemOf<M, Item>;
  const proof::Call call(machine, detail::scanning, n);
  const Blocks blocks(machine, n);
  Array<T> totals;
  if (blocks.count > 1) {
    totals = detail::block_totals(machine, blocks, item, combine);
    detail::sweep_up_and_down(machine, totals, combine);
  }
  const proof::List tasks = detail::few_blocks(machine, blocks);
  step_by_blocks(machine, "scan blocks", blocks,
                 [=](auto& cpu, std::size_t begin, std::size_t end) {
                   const proof::Loop items(cpu, detail::short_blocks, blocks.size);
                   proof::turn(cpu);
                   T prefix = item(cpu, begin);
                   if (begin > 0) prefix = combine(cpu.read(totals, cpu.id() - 1), prefix);
                   store(cpu, begin, prefix);
                   for (std::size_t i = begin + 1; i < end; ++i) {
                     proof::turn(cpu);
                     cpu.charge();
                     prefix = combine(prefix, item(cpu, i));
                     store(cpu, i, prefix);
                   }
                 });
}

/// As `scan_items`, but the prefix begins anew at each i where `is_start(cpu, i)`.
template <Machine M, class Item, class IsStart, class Combine, class Store>
void segmented_scan_items(M& machine, std::size_t n, const Item& item, const IsStart& is_start,
                          const Combine& combine, const Store& store) {
  using Total = detail::SegmentTotal<ItemOf<M, Item>>;
  scan_items(
      machine, n,
      [=](auto& cpu, std::size_t i) {
        return Total{item(cpu, i), static_cast<bool>(is_start(cpu, i))};
      },
      [=](const Total& left, const Total& right) {
        if (right.has_start) return right;
        Total both = left;
        both.value = combine(left.value, right.value);
        return both;
      },
      [=](auto& cpu, std::size_t i, const Total& prefix) { store(cpu, i, prefix.value); });
}

/// Replaces each value by the combination of all up to and including it.
template <Machine M, Cell T, class Combine>
void scan(M& machine, const Array<T>& values, const Combine& combine) {
  scan_items(
      machine, values.size(), [=](auto& cpu, std::size_t i) { return cpu.read(values, i); },
      combine, [=](auto& cpu, std::size_t i, const T& prefix) { cpu.write(values, i, prefix); });
}

/// As `scan`, within each segment. A segment begins at each cell of `starts` that is not zero.
template <Machine M, Cell T, Cell Flag, class Combine>
void segmented_scan(M& machine, const Array<T>& values, const Array<Flag>& starts,
                    const Combine& combine) {
  segmented_scan_items(
      machine, values.size(), [=](auto& cpu, std::size_t i) { return cpu.read(values, i); },
      [=](auto& cpu, std::size_t i) { return cpu.read(starts, i); }, combine,
      [=](auto& cpu, std::size_t i, const T& prefix) { cpu.write(values, i, prefix); });
}

template <Machine M, Cell T>
void prefix_sum(M& machine, const Array<T>& values) {
  scan(machine, values, std::plus<T>());
}

template <Machine M, Cell T>
void prefix_min(M& machine, const Array<T>& values) {
  scan(machine, values, Minimum());
}

template <Machine M, Cell T>
void prefix_max(M& machine, const Array<T>& values) {
  scan(machine, values, Maximum());
}

template <Machine M, Cell T, Cell Flag>
void segmented_prefix_sum(M& machine, const Array<T>& values, const Array<Flag>& starts) {
  segmented_scan(machine, values, starts, std::plus<T>());
}

template <Machine M, Cell T, Cell Flag>
void segmented_prefix_min(M& machine, const Array<T>& values, const Array<Flag>& starts) {
  segmented_scan(machine, values, starts, Minimum());
}

template <Machine M, Cell T, Cell Flag>
void segmented_prefix_max(M& machine, const Array<T>& values, const Array<Flag>& starts) {
  segmented_scan(machine, values, starts, Maximum());
}

}  // namespace lockstep
