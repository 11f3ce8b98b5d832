// Luby's maximal independent set: each round, every vertex whose random number beats those of its
// undecided neighbours joins. That decides half of the remaining edges in expectation.
// Common CRCW, expected O(log n) time on n + m processors, expected O((n + m) log n) work, O(n + m)
// memory.
//
// The greedy one, for few processors: all sort the edges by their lower ends, and one goes along
// them. CREW, O(n + m) work and time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/algorithms/detail/disjoint_sets.hpp>
#include <lockstep/algorithms/graph.hpp>
#include <lockstep/algorithms/radix_sort.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract finding_independent_set("independent set",
                                                         pass_time* bounds::log_n, bounds::n_log_n);
inline constexpr proof::Contract choosing_greedily("greedy independent set", bounds::n, bounds::n);

/// By the lower ends or by the higher. Either way a vertex's edges downwards come before those
/// upwards. Edges that have such an order already are not copied.
template <Machine M>
Array<GraphEdge> ordered_by_an_end(M& machine, std::size_t vertices,
                                   const Array<GraphEdge>& edges) {
  const auto falling_ends = [=](auto& cpu, std::size_t e) {
    const GraphEdge last = upwards(cpu.read(edges, e - std::min<std::size_t>(e, 1)));
    const GraphEdge next = upwards(cpu.read(edges, e));
    return (next.from < last.from ? 1U : 0U) | (next.to < last.to ? 2U : 0U);
  };
  if (reduce_items(machine, edges.size(), falling_ends, 0U, std::bit_or<>()) != 3) return edges;
  auto sorted = tabulate(machine, "edges upwards", edges.size(),
                         [=](auto& cpu, Index e) { return upwards(cpu.read(edges, e)); });
  radix_sort(
      machine, sorted, [](GraphEdge edge) { return edge.from; }, log2_up(vertices));
  return sorted;
}

}  // namespace detail

/// As `maximal_independent_set`.
template <Machine M>
Array<bool> luby_independent_set(M& machine, std::size_t vertices, const Array<GraphEdge>& edges) {
  const proof::Call call(machine, detail::finding_independent_set, vertices + edges.size());
  const auto all = [&](const Label& label, std::size_t size, bool value) {
    return tabulate(machine, label, size, [=](auto&, Index) { return value; });
  };
  auto members = all("members", vertices, false);
  const auto undecided = all("undecided", vertices, true);
  machine.show(members, ShownAs::vertex_marks);
  const proof::Loop rounds(machine,
                           {"at most ⌈log m⌉ + 3 rounds for m edges", bounds::log_n,
                            "each decides half of the edges that are left", Guarantee::expected},
                           log2_up(edges.size()) + 3);
  for (bool goes_on = vertices > 0; goes_on;) {
    proof::turn(machine);
    const auto phase = machine.phase("round");
    const RandomSource random = machine.random();
    const auto numbers = tabulate(machine, "numbers", vertices,
                                  [=](auto& cpu, Index) { return random.of(cpu).bits(); });
    const auto beaten = all("beaten", vertices, false);
    machine.concurrent_write("compare along edges", beaten, edges.size(), [=](auto& cpu) {
      const auto [u, v] = cpu.read(edges, cpu.id());
      if (u == v || !cpu.read(undecided, u) || !cpu.read(undecided, v)) return Write<bool>{};
      const std::pair first(cpu.read(numbers, u), u);
      return Write<bool>{first < std::pair(cpu.read(numbers, v), v) ? u : v, true};
    });
    machine.step("winners join", vertices, [=](auto& cpu) {
      if (!cpu.read(undecided, cpu.id()) || cpu.read(beaten, cpu.id())) return;
      cpu.write(members, cpu.id(), true);
      cpu.write(undecided, cpu.id(), false);
    });
    machine.concurrent_write("their neighbours leave", undecided, 2 * edges.size(), [=](auto& cpu) {
      const GraphEdge arc = read_arc(cpu, edges, cpu.id());
      return cpu.read(members, arc.from) ? Write<bool>{arc.to, false} : Write<bool>{};
    });
    const auto unfinished = all("unfinished", 1, false);
    machine.concurrent_write("look for the undecided", unfinished, vertices, [=](auto& cpu) {
      return cpu.read(undecided, cpu.id()) ? Write<bool>{0, true} : Write<bool>{};
    });
    goes_on = machine.read(unfinished, 0);
  }
  return members;
}

/// As `maximal_independent_set`. A vertex is in it unless a lower neighbour is.
template <Machine M>
Array<bool> greedy_independent_set(M& machine, std::size_t vertices,
                                   const Array<GraphEdge>& edges) {
  const proof::Call call(machine, detail::choosing_greedily, vertices + edges.size());
  const auto ordered = detail::ordered_by_an_end(machine, vertices, edges);
  auto members = tabulate(machine, "members", vertices, [](auto&, Index) { return true; });
  machine.show(members, ShownAs::vertex_marks);
  const proof::List tasks(machine, detail::one_task, 1, 1);
  machine.step("shut out higher neighbours", 1, [=](auto& cpu) {
    const proof::Loop turns(cpu, {"a turn for each edge", bounds::n, "one pass"}, edges.size());
    for (std::size_t e = 0; e < edges.size(); ++e) {
      proof::turn(cpu);
      const auto [low, high] = detail::upwards(cpu.read(ordered, e));
      // As arithmetic, since a branch on a vertex's membership cannot be predicted.
      const bool shuts_out = (cpu.read(members, low) & (low != high)) != 0;
      cpu.write(members, high, cpu.read(members, high) > shuts_out);
    }
  });
  return members;
}

/// For each vertex, whether it is in the set. Loops are ignored, and edges may repeat. Few
/// processors choose greedily.
template <Machine M>
Array<bool> maximal_independent_set(M& machine, std::size_t vertices,
                                    const Array<GraphEdge>& edges) {
  return detail::has_few_processors(machine, vertices + edges.size())
             ? greedy_independent_set(machine, vertices, edges)
             : luby_independent_set(machine, vertices, edges);
}

}  // namespace lockstep
