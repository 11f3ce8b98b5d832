// Broadcast by doubling: every cell that has the value passes it to one that has not.
// EREW, O(log n) time on n processors, O(n) work and memory.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/pram/machine.hpp>

namespace lockstep {

/// Copies cell 0 to all other cells.
template <Machine M, Cell T>
void broadcast(M& machine, const Array<T>& cells) {
  for (std::size_t done = 1; done < cells.size(); done *= 2) {
    machine.step("pass on", std::min(done, cells.size() - done),
                 [=](auto& cpu) { cpu.write(cells, done + cpu.id(), cpu.read(cells, cpu.id())); });
  }
}

}  // namespace lockstep
