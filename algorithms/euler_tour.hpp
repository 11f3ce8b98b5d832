// Tarjan and Vishkin's Euler tour of a tree, and the parents and depths that follow from it.
// CREW, O(log n) time on n processors with `ColeSort`, O(n log n) work, O(n) memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include <lockstep/algorithms/graph.hpp>
#include <lockstep/algorithms/list_ranking.hpp>
#include <lockstep/algorithms/scan.hpp>
#include <lockstep/algorithms/sort.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {

struct EulerTour {
  Array<Index> arcs;     ///< All arcs in the order of a walk from the root and back.
  Array<Index> parents;  ///< The root is its own parent.
  Array<Index> depths;
};

namespace detail {

/// For each arc, the next of the tour: a walk that enters a vertex along one edge leaves it along
/// the next of the vertex's circular list. The last return to the root has `no_index`.
template <Machine M, class Sort>
Array<Index> link_tour(M& machine, const Array<GraphEdge>& edges, Index root, const Sort& sort) {
  const auto phase = machine.phase("link arcs");
  const std::size_t arcs = 2 * edges.size();
  const auto leaving = tabulate(machine, "leaving arcs", arcs, [=](auto& cpu, std::size_t arc) {
    return std::uint64_t{read_arc(cpu, edges, arc).from} << 32U | arc;
  });
  sort(machine, leaving, std::less<std::uint64_t>());
  const auto vertex = [](std::uint64_t entry) { return static_cast<Index>(entry >> 32U); };
  const auto arc = [](std::uint64_t entry) { return static_cast<Index>(entry); };

  const auto first = machine.template allocate<Index>("first arcs", edges.size() + 1);
  machine.step("find first arcs", arcs, [=](auto& cpu) {
    const std::uint64_t entry = cpu.read(leaving, cpu.id());
    if (cpu.id() > 0 && vertex(cpu.read(leaving, cpu.id() - 1)) == vertex(entry)) return;
    cpu.write(first, vertex(entry), vertex(entry) == root ? no_index : arc(entry));
  });
  auto next = machine.template allocate<Index>("next arcs", arcs);
  machine.step("link", arcs, [=](auto& cpu) {
    const std::uint64_t entry = cpu.read(leaving, cpu.id());
    const std::uint64_t after = cpu.id() + 1 < arcs ? cpu.read(leaving, cpu.id() + 1) : ~entry;
    cpu.write(next, arc(entry) ^ 1U,
              vertex(after) == vertex(entry) ? arc(after) : cpu.read(first, vertex(entry)));
  });
  return next;
}

}  // namespace detail

/// `edges` must form a tree on the vertices 0 to `edges.size()`, in any order and direction.
template <Machine M, class Sort = MergeSort>
EulerTour euler_tour(M& machine, const Array<GraphEdge>& edges, Index root, const Sort& sort = {}) {
  const auto next = detail::link_tour(machine, edges, root, sort);
  const auto phase = machine.phase("rank the tour");
  const auto remaining = rank_lists(machine, next);
  const std::size_t arcs = next.size();
  EulerTour tour{machine.template allocate<Index>("tour", arcs),
                 machine.template allocate<Index>("parents", edges.size() + 1),
                 machine.template allocate<Index>("depths", edges.size() + 1)};
  machine.show(tour.parents, ShownAs::forest);
  machine.step("place arcs", arcs, [=](auto& cpu) {
    cpu.write(tour.arcs, arcs - 1 - cpu.read(remaining, cpu.id()), static_cast<Index>(cpu.id()));
  });
  machine.write(tour.parents, root, root);
  machine.write(tour.depths, root, 0);

  // An arc leads down if the tour takes it before its opposite. A depth is downs less ups so far.
  const auto leads_down = [=](auto& cpu, Index arc) {
    return cpu.read(remaining, arc) > cpu.read(remaining, arc ^ 1U);
  };
  scan_items(
      machine, arcs,
      [=](auto& cpu, std::size_t i) -> std::int64_t {
        return leads_down(cpu, cpu.read(tour.arcs, i)) ? 1 : -1;
      },
      std::plus<>(),
      [=](auto& cpu, std::size_t i, std::int64_t depth) {
        const Index arc = cpu.read(tour.arcs, i);
        if (!leads_down(cpu, arc)) return;
        const GraphEdge down = read_arc(cpu, edges, arc);
        cpu.write(tour.parents, down.to, down.from);
        cpu.write(tour.depths, down.to, static_cast<Index>(depth));
      });
  return tour;
}

}  // namespace lockstep
