// Broadcast by doubling: every cell that has the value passes it to one that has not.
// EREW, O(log n) time on n processors, O(n) work and memory.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract broadcasting("broadcast", scan_time, bounds::n);

}  // namespace detail

/// Copies cell 0 to all other cells.
template <Machine M, Cell T>
void broadcast(M& machine, const Array<T>& cells) {
  const proof::Call call(machine, detail::broadcasting, cells.size());
  const proof::Sweep rounds(machine,
                            {"at most ⌈log n⌉ rounds", bounds::log_n, "each doubles the copies"},
                            log2_up(cells.size()));
  for (std::size_t done = 1; done < cells.size(); done *= 2) {
    proof::turn(machine);
    machine.step("pass on", std::min(done, cells.size() - done),
                 [=](auto& cpu) { cpu.write(cells, done + cpu.id(), cpu.read(cells, cpu.id())); });
  }
}

}  // namespace lockstep
