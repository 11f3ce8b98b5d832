// Range minima by a sparse table: the minimum of each run of 2^k values, so that two runs cover any
// range. CREW, O(log n) time on n processors, O(n log n) work and memory. A query takes O(1).
#pragma once

#include <bit>
#include <cstddef>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/algorithms/scan.hpp>
#include <lockstep/pram/matrix.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract tabling("range table", pass_time* bounds::log_n, bounds::n_log_n);

}  // namespace detail

/// `Combine` is associative, and gives x for x and x: a minimum, a maximum, or both at once.
template <Cell T, class Combine = Minimum>
struct RangeTable {
  Matrix<T> runs;  ///< Row k holds the runs of 2^k values, by their start.
  Combine combine;

  /// The values from `begin` to `end` − 1 combined. There must be one.
  template <class Cpu>
  T of(Cpu& cpu, std::size_t begin, std::size_t end) const {
    const std::size_t k = std::bit_width(end - begin) - 1;
    const T front = cpu.read(runs, k, begin);
    return combine(front, cpu.read(runs, k, end - (std::size_t{1} << k)));
  }
};

/// Over the values `item(cpu, 0)` to `item(cpu, n − 1)`.
template <Machine M, class Item, class Combine = Minimum>
auto build_range_table(M& machine, std::size_t n, const Item& item, const Combine& combine = {}) {
  using T = ItemOf<M, Item>;
  const proof::Call call(machine, detail::tabling, n);
  const auto runs = [&] {
    const std::size_t rows = std::bit_width(n);
    const proof::List cells(machine,
                            {"at most n (⌈log n⌉ + 1) runs", bounds::n_log_n, "n of each length"},
                            rows * n, (log2_up(n) + 1) * n);
    return allocate<T>(machine, "runs", rows, n);
  }();
  machine.step("runs of one", n,
               [=](auto& cpu) { cpu.write(runs, 0, cpu.id(), item(cpu, cpu.id())); });
  const proof::Loop rounds(
      machine, {"at most ⌈log n⌉ rounds", bounds::log_n, "each doubles the runs"}, log2_up(n));
  for (std::size_t k = 1, half = 1; k < runs.rows; ++k, half *= 2) {
    proof::turn(machine);
    machine.step("double the runs", n + 1 - 2 * half, [=](auto& cpu) {
      const T front = cpu.read(runs, k - 1, cpu.id());
      cpu.write(runs, k, cpu.id(), combine(front, cpu.read(runs, k - 1, cpu.id() + half)));
    });
  }
  return RangeTable<T, Combine>{runs, combine};
}

}  // namespace lockstep
