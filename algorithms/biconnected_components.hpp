// Tarjan and Vishkin's biconnected components: any spanning forest will do, and the blocks are the
// connected components of a graph on its edges.
// Arbitrary CRCW, O(log n) time on n + m processors with `ColeSort`, O((n + m) log n) work and
// memory. The m edges are at most a power of n, as they are without repeats.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>

#include <lockstep/algorithms/connected_components.hpp>
#include <lockstep/algorithms/euler_tour.hpp>
#include <lockstep/algorithms/range_table.hpp>
#include <lockstep/algorithms/search.hpp>

namespace lockstep {
namespace detail {

/// The edges along which components were hooked. An extra vertex, the last, joins the trees.
template <Machine M>
Array<GraphEdge> spanning_tree(M& machine, Index vertices, const Array<GraphEdge>& edges) {
  const auto phase = machine.phase("spanning tree");
  auto tree = tabulate(machine, "tree edges", vertices, [=](auto&, Index v) {
    return GraphEdge{v, vertices};
  });
  // A root is hooked once, and never is one again.
  hook_and_jump(
      machine, vertices, edges, [&](const Array<Index>& before, const Array<Index>& after) {
        machine.concurrent_write("keep the hooking edges", tree, 2 * edges.size(), [=](auto& cpu) {
          const GraphEdge arc = read_arc(cpu, edges, cpu.id());
          const Index root = cpu.read(before, arc.from);
          const Index target = cpu.read(before, arc.to);
          const bool hooked =
              root != target && cpu.read(before, root) == root && cpu.read(after, root) == target;
          return hooked ? Write<GraphEdge>{root, arc} : Write<GraphEdge>{};
        });
      });
  return tree;
}

/// For each vertex, the arcs of the tour from the one that enters its subtree to the one that
/// leaves.
template <Machine M>
Array<Range> subtree_spans(M& machine, const Array<GraphEdge>& tree, const EulerTour& tour) {
  const auto times = allocate<Index>(machine, "times", tour.arcs.size());
  machine.step("time the arcs", times.size(), [=](auto& cpu) {
    cpu.write(times, cpu.read(tour.arcs, cpu.id()), static_cast<Index>(cpu.id()));
  });
  auto spans = allocate<Range>(machine, "subtree spans", tree.size());
  machine.step("span the subtrees", times.size(), [=](auto& cpu) {
    const Index down = cpu.read(times, cpu.id());
    const Index up = cpu.read(times, cpu.id() ^ 1U);
    if (down < up) cpu.write(spans, read_arc(cpu, tree, cpu.id()).to, {down, up + 1});
  });
  return spans;
}

/// For each vertex, from where to where in the tour the edges out of its subtree lead: low and
/// high.
template <Machine M, class Sort>
Array<Range> subtree_reaches(M& machine, const Array<GraphEdge>& edges, const Array<Range>& spans,
                             const Sort& sort) {
  const auto phase = machine.phase("low and high");
  const auto arcs = tabulate(machine, "arcs by time", 2 * edges.size(), [=](auto& cpu, Index i) {
    const GraphEdge arc = read_arc(cpu, edges, i);
    const std::uint64_t from = cpu.read(spans, arc.from).begin;
    return from << 32U | cpu.read(spans, arc.to).begin;
  });
  sort(machine, arcs, std::less<std::uint64_t>());
  const auto table = build_range_table(
      machine, arcs.size(),
      [=](auto& cpu, std::size_t i) {
        const auto to = static_cast<Index>(cpu.read(arcs, i));
        return Range{to, to + 1};
      },
      [](Range a, Range b) {
        return Range{std::min(a.begin, b.begin), std::max(a.end, b.end)};
      });
  return tabulate(machine, {"reaches", 64}, spans.size(), [=](auto& cpu, Index v) {
    const auto first_from = [&](Index time) {
      return partition_point(cpu, 0, arcs.size(),
                             [&](Index i) { return cpu.read(arcs, i) >> 32U < time; });
    };
    const Range span = cpu.read(spans, v);
    const Range own{first_from(span.begin), first_from(span.end)};
    return own.empty() ? span : table.of(cpu, own.begin, own.end);
  });
}

}  // namespace detail

/// For each edge, a number that it shares with exactly the edges of its block, and `no_index` for a
/// loop. Which number depends on how the machine settles concurrent writes.
template <Machine M, class Sort = MergeSort>
Array<Index> biconnected_components(M& machine, std::size_t vertices, const Array<GraphEdge>& edges,
                                    const Sort& sort = {}) {
  const auto top = static_cast<Index>(vertices);
  const auto tree = detail::spanning_tree(machine, top, edges);
  const EulerTour tour = euler_tour(machine, tree, top, sort);
  const auto spans = detail::subtree_spans(machine, tree, tour);
  const auto reaches = detail::subtree_reaches(machine, edges, spans, sort);

  // A vertex stands for the tree edge above it. Two of those are on one cycle if an edge joins
  // their separate subtrees, or if one hangs from the other and some edge leads out of both
  // subtrees.
  const auto phase = machine.phase("blocks");
  const auto links =
      tabulate(machine, {"links", 5}, vertices + edges.size(), [=](auto& cpu, Index i) {
        if (i >= top) {
          const GraphEdge edge = cpu.read(edges, i - top);
          const Range one = cpu.read(spans, edge.from);
          const Range other = cpu.read(spans, edge.to);
          return one.end <= other.begin || other.end <= one.begin ? edge : GraphEdge{0, 0};
        }
        const Index parent = cpu.read(tour.parents, i);
        if (parent == top) return GraphEdge{0, 0};
        const Range reach = cpu.read(reaches, i);
        const Range span = cpu.read(spans, parent);
        return GraphEdge{i, reach.begin < span.begin || reach.end > span.end ? parent : i};
      });
  const auto labels = connected_components(machine, vertices, links);
  auto blocks = tabulate(machine, {"blocks", 5}, edges.size(), [=](auto& cpu, Index e) {
    const auto [u, v] = cpu.read(edges, e);
    if (u == v) return no_index;
    const Index time = cpu.read(spans, u).begin;
    return cpu.read(labels, time > cpu.read(spans, v).begin ? u : v);
  });
  machine.show(blocks, ShownAs::edge_marks);
  return blocks;
}

}  // namespace lockstep
