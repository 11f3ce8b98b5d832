// Borůvka's minimum spanning forest: each round, every component takes its lightest edge to
// another, which at least halves their number. With the edges sorted, the lowest task has the
// lightest. Priority CRCW, O(log² n) time on n + m processors, O((n + m) log² n) work, O(n + m)
// memory. The m edges are at most a power of n, as they are without repeats.
//
// Kruskal's, for few processors: all sort the edges, and one joins them in that order. CREW,
// O((n + m) log n) work, and O((n + m) log* n) time after the sort.
#pragma once

#include <cstddef>

#include <lockstep/algorithms/detail/disjoint_sets.hpp>
#include <lockstep/algorithms/pointer_jumping.hpp>
#include <lockstep/algorithms/sort.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {

template <Cell Weight>
struct WeightedEdge {
  Index from;
  Index to;
  Weight weight;
  LOCKSTEP_FIELDS(from, to, weight)
};

namespace detail {

inline constexpr proof::Contract finding_forest("spanning forest", pass_time* bounds::log2_n,
                                                bounds::n_log2_n);
inline constexpr proof::Contract joining_by_weight("Kruskal's forest",
                                                   any_merge_sort.block_sort + joining_time,
                                                   bounds::n_log_n);

template <Cell Weight>
struct NumberedWeight {
  Weight weight;
  Index edge;
  LOCKSTEP_FIELDS(weight, edge)
};

}  // namespace detail

/// As `minimum_spanning_forest`.
template <Machine M, Cell Weight>
Array<bool> boruvka_forest(M& machine, std::size_t vertices,
                           const Array<WeightedEdge<Weight>>& edges) {
  const proof::Call call(machine, detail::finding_forest, vertices + edges.size());
  const auto order =
      tabulate(machine, "edges by weight", edges.size(), [](auto&, Index e) { return e; });
  sort(machine, order, [=](auto& cpu, Index a, Index b) {
    const Weight first = cpu.read(edges, a).weight;
    return first < cpu.read(edges, b).weight;
  });
  auto chosen = tabulate(machine, "chosen", edges.size(), [](auto&, Index) { return false; });
  const auto roots = tabulate(machine, "roots", vertices, [](auto&, Index v) { return v; });
  machine.show(chosen, ShownAs::edge_marks);
  machine.show(roots, ShownAs::vertex_marks);
  const proof::Loop rounds(machine,
                           {"at most ⌈log n⌉ + 1 rounds", bounds::log_n,
                            "each but the last halves the unfinished components"},
                           log2_up(vertices) + 1);
  while (true) {
    proof::turn(machine);
    const auto phase = machine.phase("round");
    const auto lightest =
        tabulate(machine, "lightest", vertices, [](auto&, Index) { return no_index; });
    machine.concurrent_write("offer edges", lightest, 2 * edges.size(), [=](auto& cpu) {
      const Index e = cpu.read(order, cpu.id() / 2);
      const auto edge = cpu.read(edges, e);
      const Index from = cpu.read(roots, edge.from);
      const Index to = cpu.read(roots, edge.to);
      return from == to ? Write<Index>{} : Write<Index>{cpu.id() % 2 == 0 ? from : to, e};
    });
    const auto goes_on = tabulate(machine, "unfinished", 1, [](auto&, Index) { return false; });
    machine.concurrent_write("look for an offer", goes_on, vertices, [=](auto& cpu) {
      return cpu.read(lightest, cpu.id()) == no_index ? Write<bool>{} : Write<bool>{0, true};
    });
    if (!machine.read(goes_on, 0)) return chosen;
    step_in_halves(
        machine, "hook", vertices,
        [=](auto& cpu) {
          const auto v = static_cast<Index>(cpu.id());
          const Index e = cpu.read(lightest, v);
          if (e == no_index) return cpu.read(roots, v);
          const auto edge = cpu.read(edges, e);
          const Index from = cpu.read(roots, edge.from);
          const Index other = from == v ? cpu.read(roots, edge.to) : from;
          // The only cycles are two roots that took the same edge. The lower one stays.
          if (v < other && cpu.read(lightest, other) == e) return v;
          cpu.write(chosen, e, true);
          return other;
        },
        [=](auto& cpu, Index parent) { cpu.write(roots, cpu.id(), parent); });
    jump_to_roots(machine, roots);
  }
}

/// As `minimum_spanning_forest`.
template <Machine M, Cell Weight>
Array<bool> kruskal_forest(M& machine, std::size_t vertices,
                           const Array<WeightedEdge<Weight>>& edges) {
  using Numbered = detail::NumberedWeight<Weight>;
  const std::size_t m = edges.size();
  const proof::Call call(machine, detail::joining_by_weight, vertices + m);
  const auto order = tabulate(machine, "edges by weight", m, [=](auto& cpu, Index e) {
    return Numbered{cpu.read(edges, e).weight, e};
  });
  sort(machine, order, [](const Numbered& a, const Numbered& b) { return a.weight < b.weight; });
  const auto ends = tabulate(machine, "their ends", m, [=](auto& cpu, Index i) {
    const auto edge = cpu.read(edges, cpu.read(order, i).edge);
    return GraphEdge{edge.from, edge.to};
  });
  const detail::DisjointSets sets(machine, vertices);
  auto chosen = tabulate(machine, "chosen", m, [](auto&, Index) { return false; });
  machine.show(chosen, ShownAs::edge_marks);
  const proof::List tasks(machine, detail::one_task, 1, 1);
  machine.step("join in order", 1, [=](auto& cpu) {
    const proof::Loop turns = sets.joining(cpu, m);
    sets.join_each(cpu, ends, 0, m,
                   [&](std::size_t i) { cpu.write(chosen, cpu.read(order, i).edge, true); });
  });
  return chosen;
}

/// For each edge, whether it is in the forest. Of equal weights, the earlier edge is the lighter.
/// Loops and repeated edges are allowed. Few processors use Kruskal's algorithm.
template <Machine M, Cell Weight>
Array<bool> minimum_spanning_forest(M& machine, std::size_t vertices,
                                    const Array<WeightedEdge<Weight>>& edges) {
  // Borůvka's algorithm does a further logarithm of work.
  const std::size_t n = vertices + edges.size();
  return detail::has_few_processors(machine, n, log2_up(n))
             ? kruskal_forest(machine, vertices, edges)
             : boruvka_forest(machine, vertices, edges);
}

}  // namespace lockstep
