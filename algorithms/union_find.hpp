// Connected components by union and find, for few processors. Each joins the edges within its range
// of vertices; all of them gather the edges that still part two sets; and one joins those.
// CREW, O((n + m) log* n) time, O(n + m) memory, for n vertices and m edges. At most log n
// processors have work.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/algorithms/detail/block_lemmas.hpp>
#include <lockstep/algorithms/detail/disjoint_sets.hpp>
#include <lockstep/algorithms/graph.hpp>
#include <lockstep/pram/detail/prefetch.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr Bound range_count = bounds::min_of(bounds::processors, bounds::log_n);
inline constexpr proof::Contract uniting("union and find", joining_time + pass_time * bounds::log_n,
                                         joining_time* range_count + bounds::n_log_n);

/// Joins the edges that `wanted` picks. They pass through the task's part of `batches`, so that the
/// choice needs no branch, and their vertices can be fetched ahead.
template <class Cpu, class Wanted>
void join_edges(Cpu& cpu, const DisjointSets& sets, const Array<GraphEdge>& edges,
                const Array<GraphEdge>& batches, std::size_t batch, const Wanted& wanted) {
  constexpr std::size_t ahead = 12;
  const proof::Loop turns = sets.joining(cpu, edges.size());
  const std::size_t first = cpu.id() * batch;
  for (std::size_t begin = 0; begin < edges.size(); begin += batch) {
    std::size_t end = first;
    for (std::size_t e = begin; e < std::min(begin + batch, edges.size()); ++e) {
      proof::turn(cpu);
      const GraphEdge edge = cpu.read(edges, e);
      cpu.write(batches, end, edge);
      end += static_cast<std::size_t>(wanted(edge));
    }
    for (std::size_t i = first; i < end; ++i) {
      proof::turn(cpu);
      const GraphEdge later = cpu.read(batches, std::min(i + ahead, end - 1));
      prefetch(cpu, sets.parents, later.from, later.from + 1);
      prefetch(cpu, sets.parents, later.to, later.to + 1);
      const GraphEdge edge = cpu.read(batches, i);
      sets.join(cpu, edge.from, edge.to);
    }
  }
}

}  // namespace detail

/// As `connected_components`.
template <Machine M>
Array<Index> components_by_union_find(M& machine, std::size_t vertices,
                                      const Array<GraphEdge>& edges) {
  const std::size_t n = vertices + edges.size();
  const proof::Call call(machine, detail::uniting, n);
  const detail::DisjointSets sets(machine, vertices);
  const std::size_t ranges = std::clamp<std::size_t>(log2_up(n), 1, machine.processors());
  const std::size_t width = divide_up(vertices, ranges);
  const std::size_t batch = std::min<std::size_t>(divide_up(edges.size(), ranges), 2048);
  const auto batches = allocate<GraphEdge>(machine, "batches", ranges * batch);
  const auto range_of = [=](std::size_t task) {
    return [=, low = task * width](GraphEdge edge) {
      return std::max(edge.from - low, edge.to - low) < width;
    };
  };
  {
    const proof::List tasks(machine,
                            {"at most ⌈log n⌉ ranges, and one for each processor",
                             detail::range_count, "by their definition"},
                            ranges, ranges);
    machine.step({"join within ranges", edges.size()}, ranges, [=](auto& cpu) {
      detail::join_edges(cpu, sets, edges, batches, batch, range_of(cpu.id()));
    });
  }
  if (ranges > 1) {
    const proof::List tasks(machine, detail::one_task, 1, 1);
    machine.step("join across ranges", 1, [=](auto& cpu) {
      detail::join_edges(cpu, sets, edges, batches, batch, [=](GraphEdge edge) {
        return edge.from / Index(width) != edge.to / Index(width);
      });
    });
  }
  return tabulate(machine, "labels", vertices, [=](auto& cpu, Index v) {
    const proof::Loop steps(cpu, {"a tree is at most ⌊log n⌋ high", bounds::log_n, "union by size"},
                            log2_up(vertices));
    for (Index parent = cpu.read(sets.parents, v);;) {
      const Index above = cpu.read(sets.parents, parent);
      if (above == parent) return parent;
      proof::turn(cpu);
      parent = above;
    }
  });
}

}  // namespace lockstep
