// The maximum in constant time: all pairs are compared at once, and one value is never beaten.
// Common CRCW, O(1) time on n² processors, O(n²) work, O(n) memory.
#pragma once

#include <cstddef>
#include <functional>

#include <lockstep/algorithms/search.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract comparing_pairs("maximum by all pairs",
                                                 bounds::n_squared / bounds::processors +
                                                     bounds::constant,
                                                 bounds::n_squared);

}  // namespace detail

/// The position of the first greatest value, or `no_index` if there are no values.
template <Machine M, Cell T, class Less = std::less<T>>
Index crcw_maximum(M& machine, const Array<T>& values, const Less& less = {}) {
  const std::size_t n = values.size();
  if (n == 0) return no_index;
  const proof::Call call(machine, detail::comparing_pairs, n);
  const auto beaten = tabulate(machine, "beaten", n, [](auto&, std::size_t) { return false; });
  {
    const proof::List pairs(machine, {"n² pairs", bounds::n_squared, "each value meets each"},
                            n * n, n * n);
    machine.concurrent_write("compare all pairs", beaten, n * n, [=](auto& cpu) {
      const auto early = static_cast<Index>(cpu.id() / n);
      const auto late = static_cast<Index>(cpu.id() % n);
      if (early >= late) return Write<bool>{};
      const T first = cpu.read(values, early);
      return Write<bool>{precedes(cpu, less, first, cpu.read(values, late)) ? early : late, true};
    });
  }
  const auto winner = machine.template allocate<Index>("winner", 1);
  machine.step("name the winner", n, [=](auto& cpu) {
    if (!cpu.read(beaten, cpu.id())) cpu.write(winner, 0, static_cast<Index>(cpu.id()));
  });
  return machine.read(winner, 0);
}

}  // namespace lockstep
