// Cole and Vishkin's deterministic coin tossing: a node's next colour names the lowest bit in which
// its colour differs from its successor's, and its own value of that bit.
// CREW, O(log* n) time on n processors, O(n log* n) work, O(n) memory.
#pragma once

#include <bit>
#include <cstddef>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract colouring("three-colouring", pass_time* bounds::log_star_n,
                                           bounds::n* bounds::log_star_n);

}  // namespace detail

/// Colours 0, 1 and 2, so that no node has that of its successor. `next` holds lists, whose last
/// nodes have `no_index`, and cycles of two nodes or more.
template <Machine M>
Array<Index> three_colouring(M& machine, const Array<Index>& next) {
  const std::size_t n = next.size();
  const proof::Call call(machine, detail::colouring, n);
  auto colours = tabulate(machine, "colours", n, [](auto&, Index v) { return v; });
  machine.show(colours, ShownAs::vertex_marks);
  const proof::Loop rounds(
      machine,
      {"at most log* n + 1 rounds", bounds::log_star_n, "each leaves 2 ⌈log k⌉ of k colours"},
      static_cast<std::size_t>(bounds::log_star_n.at(n)) + 1);
  for (std::size_t count = n; count > 6; count = 2 * log2_up(count)) {
    proof::turn(machine);
    step_in_halves(
        machine, "toss coins", n,
        [=](auto& cpu) {
          const Index own = cpu.read(colours, cpu.id());
          const Index after = cpu.read(next, cpu.id());
          const Index other = after == no_index ? own ^ 1U : cpu.read(colours, after);
          const auto bit = static_cast<Index>(std::countr_zero(own ^ other));
          return 2 * bit + (own >> bit & 1U);
        },
        [=](auto& cpu, Index colour) { cpu.write(colours, cpu.id(), colour); });
  }
  const auto previous = tabulate(machine, "previous", n, [](auto&, Index) { return no_index; });
  machine.step("link backwards", n, [=](auto& cpu) {
    const Index after = cpu.read(next, cpu.id());
    if (after != no_index) cpu.write(previous, after, static_cast<Index>(cpu.id()));
  });
  // Nodes of one colour are no neighbours, so each can take the least colour that is free.
  for (Index colour = 5; colour > 2; --colour) {
    machine.step("drop a colour", n, [=](auto& cpu) {
      if (cpu.read(colours, cpu.id()) != colour) return;
      unsigned taken = 0;
      for (const Index neighbour : {cpu.read(previous, cpu.id()), cpu.read(next, cpu.id())}) {
        if (neighbour != no_index) taken |= 1U << cpu.read(colours, neighbour);
      }
      cpu.write(colours, cpu.id(), static_cast<Index>(std::countr_one(taken)));
    });
  }
  return colours;
}

}  // namespace lockstep
