// Wyllie's list ranking: pointer jumping that adds up the links it skips.
// EREW, O(log n) time on n processors, O(n log n) work, O(n) memory.
#pragma once

#include <cstddef>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract ranking("list ranking", pass_time* bounds::log_n, bounds::n_log_n);

struct Jump {
  Index target;
  Index links;
  LOCKSTEP_FIELDS(target, links)
};

}  // namespace detail

/// For each node, the number of nodes after it in its list. `next` may hold several lists; the last
/// node of each has `no_index`.
template <Machine M>
Array<Index> rank_lists(M& machine, const Array<Index>& next) {
  using detail::Jump;
  const std::size_t n = next.size();
  const proof::Call call(machine, detail::ranking, n);
  // A node reads its own jump while its one predecessor reads it too, so each has a copy.
  const auto own = machine.template allocate<Jump>("own jumps", n);
  const auto shown = machine.template allocate<Jump>("shown jumps", n);
  machine.show(own, ShownAs::arrows, {"target"});
  machine.step("begin with one link", n, [=](auto& cpu) {
    const Index target = cpu.read(next, cpu.id());
    cpu.write(own, cpu.id(), {target, target == no_index ? 0U : 1U});
  });
  const proof::Loop jumps(
      machine, {"at most ⌈log n⌉ jumps", bounds::log_n, "each doubles the reach"}, log2_up(n));
  for (std::size_t reach = 1; reach < n; reach *= 2) {
    proof::turn(machine);
    machine.step("show", n,
                 [=](auto& cpu) { cpu.write(shown, cpu.id(), cpu.read(own, cpu.id())); });
    machine.step("jump", n, [=](auto& cpu) {
      const Jump first = cpu.read(own, cpu.id());
      if (first.target == no_index) return;
      const Jump second = cpu.read(shown, first.target);
      cpu.write(own, cpu.id(), {second.target, first.links + second.links});
    });
  }
  return tabulate(machine, "ranks", n,
                  [=](auto& cpu, std::size_t i) { return cpu.read(own, i).links; });
}

}  // namespace lockstep
