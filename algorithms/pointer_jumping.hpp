// Pointer jumping: each node of a forest adopts its grandparent, which halves every depth.
// CREW, O(log n) time on n processors, O(n log n) work, O(n) memory.
#pragma once

#include <cstddef>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract jumping("pointer jumping", pass_time* bounds::log_n,
                                         bounds::n_log_n);

}  // namespace detail

/// One jump. A root is its own parent.
template <Machine M>
void jump_pointers(M& machine, const Array<Index>& parents) {
  step_in_halves(
      machine, "jump", parents.size(),
      [=](auto& cpu) { return cpu.read(parents, cpu.read(parents, cpu.id())); },
      [=](auto& cpu, Index grandparent) { cpu.write(parents, cpu.id(), grandparent); });
}

/// Replaces each node's parent by the root of its tree.
template <Machine M>
void jump_to_roots(M& machine, const Array<Index>& parents) {
  const proof::Call call(machine, detail::jumping, parents.size());
  const proof::Loop jumps(machine,
                          {"at most ⌈log n⌉ jumps", bounds::log_n, "each halves every depth"},
                          log2_up(parents.size()));
  for (std::size_t reach = 1; reach < parents.size(); reach *= 2) {
    proof::turn(machine);
    jump_pointers(machine, parents);
  }
}

}  // namespace lockstep
