// Connected components by hooking and pointer jumping, after Awerbuch and Shiloach.
// Arbitrary CRCW, O(log n) time on n + m processors, O(n + m) memory, for n vertices and m edges.
//
// Each component is covered by trees of parent pointers. A round hooks every unfinished star, a
// tree of height one, to another tree, and then halves all heights. That takes a third off the sum
// of the unfinished trees' heights.
#pragma once

#include <cmath>
#include <cstddef>

#include <lockstep/algorithms/graph.hpp>
#include <lockstep/algorithms/pointer_jumping.hpp>
#include <lockstep/algorithms/union_find.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr proof::Contract finding_components("connected components",
                                                    pass_time* bounds::log_n, bounds::n_log_n);

template <Machine M>
bool some_edge_has_two_parents(M& machine, const Array<GraphEdge>& edges,
                               const Array<Index>& parents) {
  const auto found = tabulate(machine, "unfinished", 1, [](auto&, std::size_t) { return false; });
  machine.concurrent_write("look for an unfinished edge", found, edges.size(), [=](auto& cpu) {
    const GraphEdge edge = cpu.read(edges, cpu.id());
    return cpu.read(parents, edge.from) == cpu.read(parents, edge.to) ? Write<bool>{}
                                                                      : Write<bool>{0, true};
  });
  return machine.read(found, 0);
}

/// The parents after each root that is not `barred` has hooked along some edge of its children or
/// its own, to a parent for which `allowed(root, parent)` holds.
template <Machine M, class Allowed>
Array<Index> hook_stars(M& machine, const Label& label, const Array<GraphEdge>& edges,
                        const Array<Index>& parents, const Array<bool>& barred,
                        const Allowed& allowed) {
  auto hooked = tabulate(machine, "parents", parents.size(),
                         [=](auto& cpu, std::size_t v) { return cpu.read(parents, v); });
  machine.show(hooked, ShownAs::forest);
  machine.concurrent_write(label, hooked, 2 * edges.size(), [=](auto& cpu) {
    const GraphEdge arc = read_arc(cpu, edges, cpu.id());
    const Index root = cpu.read(parents, arc.from);
    const Index target = cpu.read(parents, arc.to);
    const bool hooks =
        allowed(root, target) && cpu.read(parents, root) == root && !cpu.read(barred, root);
    return hooks ? Write<Index>{root, target} : Write<Index>{};
  });
  return hooked;
}

/// `on_hook(before, after)` hears of the parents around each hooking.
template <Machine M, class OnHook>
Array<Index> hook_and_jump(M& machine, std::size_t vertices, const Array<GraphEdge>& edges,
                           const OnHook& on_hook) {
  const proof::Call call(machine, finding_components, vertices + edges.size());
  auto parents = tabulate(machine, "parents", vertices,
                          [](auto&, std::size_t v) { return static_cast<Index>(v); });
  machine.show(parents, ShownAs::forest);
  const proof::Loop rounds(
      machine,
      {"at most ⌊log n / log 1.5⌋ + 2 rounds", bounds::log_n,
       "each after the first takes a third off the heights of unfinished trees"},
      static_cast<std::size_t>(std::log(vertices + 1) / std::log(1.5)) + 2);
  while (some_edge_has_two_parents(machine, edges, parents)) {
    proof::turn(machine);
    const auto barred =
        tabulate(machine, "barred", vertices, [](auto&, std::size_t) { return false; });
    machine.concurrent_write("bar trees that are no stars", barred, vertices, [=](auto& cpu) {
      const Index parent = cpu.read(parents, cpu.id());
      const Index grandparent = cpu.read(parents, parent);
      return parent == grandparent ? Write<bool>{} : Write<bool>{grandparent, true};
    });
    const auto hooked = hook_stars(machine, "hook stars to lower vertices", edges, parents, barred,
                                   [](Index root, Index target) { return target < root; });
    on_hook(parents, hooked);
    // No two stars that this left untouched are neighbours, so hooking them makes no cycle.
    machine.concurrent_write("bar stars that grew", barred, vertices, [=](auto& cpu) {
      const Index parent = cpu.read(hooked, cpu.id());
      return parent == cpu.read(parents, cpu.id()) ? Write<bool>{} : Write<bool>{parent, true};
    });
    parents = hook_stars(machine, "hook untouched stars", edges, hooked, barred,
                         [](Index root, Index target) { return target != root; });
    on_hook(hooked, parents);
    jump_pointers(machine, parents);
  }
  return parents;
}

}  // namespace detail

/// As `connected_components`, on any number of processors.
template <Machine M>
Array<Index> components_by_hooking(M& machine, std::size_t vertices,
                                   const Array<GraphEdge>& edges) {
  return detail::hook_and_jump(machine, vertices, edges, [](const auto&, const auto&) {});
}

/// For each vertex, a vertex of its component that is the same for all of them. Which one depends
/// on the machine. Loops and repeated edges are allowed. Few processors use union and find.
template <Machine M>
Array<Index> connected_components(M& machine, std::size_t vertices, const Array<GraphEdge>& edges) {
  return detail::has_few_processors(machine, vertices + edges.size())
             ? components_by_union_find(machine, vertices, edges)
             : components_by_hooking(machine, vertices, edges);
}

}  // namespace lockstep
