// Lowest common ancestors by an Euler tour and range minima: between its visits to two vertices,
// the tour is highest at their ancestor. CREW, O(log n) time on n processors with `ColeSort`, O(n
// log n) work and memory. A query then takes O(1).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <lockstep/algorithms/euler_tour.hpp>
#include <lockstep/algorithms/range_table.hpp>

namespace lockstep {

struct AncestorIndex {
  Array<Index> first_visits;
  RangeTable<std::uint64_t> visits;  ///< Each is a depth, and below that the vertex.

  template <class Cpu>
  Index lowest_common(Cpu& cpu, Index u, Index v) const {
    const Index one = cpu.read(first_visits, u);
    const Index other = cpu.read(first_visits, v);
    return static_cast<Index>(visits.of(cpu, std::min(one, other), std::max(one, other) + 1));
  }
};

/// `edges` must form a tree on the vertices 0 to `edges.size()`.
template <Machine M, class Sort = MergeSort>
AncestorIndex build_ancestor_index(M& machine, const Array<GraphEdge>& edges, Index root,
                                   const Sort& sort = {}) {
  const EulerTour tour = euler_tour(machine, edges, root, sort);
  const auto phase = machine.phase("range minima");
  const auto first_visits = allocate<Index>(machine, "first visits", edges.size() + 1);
  const auto visit = [=](auto& cpu, std::size_t i) {
    const GraphEdge arc =
        i == 0 ? GraphEdge{root, root} : read_arc(cpu, edges, cpu.read(tour.arcs, i - 1));
    if (cpu.read(tour.parents, arc.to) == arc.from) {
      cpu.write(first_visits, arc.to, static_cast<Index>(i));
    }
    return std::uint64_t{cpu.read(tour.depths, arc.to)} << 32U | arc.to;
  };
  return {first_visits, build_range_table(machine, tour.arcs.size() + 1, visit)};
}

/// For each pair of vertices in `queries`, their lowest common ancestor.
template <Machine M, class Sort = MergeSort>
Array<Index> lowest_common_ancestors(M& machine, const Array<GraphEdge>& edges, Index root,
                                     const Array<GraphEdge>& queries, const Sort& sort = {}) {
  const AncestorIndex index = build_ancestor_index(machine, edges, root, sort);
  const auto phase = machine.phase("queries");
  return tabulate(machine, {"ancestors", 6}, queries.size(), [=](auto& cpu, std::size_t i) {
    const GraphEdge query = cpu.read(queries, i);
    return index.lowest_common(cpu, query.from, query.to);
  });
}

}  // namespace lockstep
