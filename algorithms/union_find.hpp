// Connected components by union and find, for few processors. Each joins the edges within its range
// of vertices. Then all contract the sets and drop the dead edges, and one joins those that are
// left. CREW, O((n + m) log* n) time on up to log n processors, O(n + m) memory, for n vertices and
// m edges.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <lockstep/algorithms/detail/disjoint_sets.hpp>
#include <lockstep/algorithms/graph.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr Bound range_count = bounds::min_of(bounds::processors, bounds::log_n);
inline constexpr proof::Contract uniting("union and find", joining_time + pass_time * bounds::log_n,
                                         joining_time* range_count + bounds::n_log_n);

/// Every task reads all edges, in batches from which it picks its own without a branch.
template <Machine M>
void join_within_ranges(M& machine, const DisjointSets& sets, const Array<GraphEdge>& edges,
                        std::size_t ranges) {
  const std::size_t width = divide_up(sets.parents.size(), ranges);
  const std::size_t batch = std::min<std::size_t>(divide_up(edges.size(), ranges), 2048);
  const auto batches = allocate<GraphEdge>(machine, "batches", ranges * batch);
  const proof::List tasks(
      machine,
      {"at most ⌈log n⌉ ranges, and one for each processor", range_count, "by their definition"},
      ranges, ranges);
  machine.step({"join within ranges", edges.size()}, ranges, [=](auto& cpu) {
    const proof::Loop turns = sets.joining(cpu, edges.size());
    const std::size_t low = cpu.id() * width;
    for (std::size_t begin = 0; begin < edges.size(); begin += batch) {
      std::size_t end = cpu.id() * batch;
      for (std::size_t e = begin; e < std::min(begin + batch, edges.size()); ++e) {
        proof::turn(cpu);
        const GraphEdge edge = cpu.read(edges, e);
        cpu.write(batches, end, edge);
        end += static_cast<std::size_t>(std::max(edge.from - low, edge.to - low) < width);
      }
      sets.join_each(cpu, batches, cpu.id() * batch, end, [](std::size_t) {});
    }
  });
}

/// The sets' trees are flat. An edge goes from root to root, and stays in its block. Most may join
/// the same two giant sets, so a task drops the repeats of one edge while they keep coming.
template <Machine M>
void join_live_edges(M& machine, const DisjointSets& sets, const Array<GraphEdge>& edges) {
  const Blocks blocks(machine, edges.size());
  const auto live = tabulate(machine, "contracted edges", edges.size(), [=](auto& cpu, Index e) {
    const auto [from, to] = cpu.read(edges, e);
    return upwards({cpu.read(sets.parents, from), cpu.read(sets.parents, to)});
  });
  const proof::List many = few_blocks(machine, blocks);
  const auto ends = tabulate(
      machine, {"drop dead edges", blocks.size}, blocks.count, [=](auto& cpu, std::size_t block) {
        const proof::Loop items(cpu, short_blocks, blocks.size);
        std::size_t end = blocks.begin(block);
        std::uint64_t frequent = 0;
        std::size_t repeats = 0;
        for (std::size_t e = end; e < blocks.end(block); ++e) {
          proof::turn(cpu);
          const GraphEdge edge = cpu.read(live, e);
          const auto pair = std::bit_cast<std::uint64_t>(edge);
          const auto is_repeat = static_cast<std::size_t>(pair == frequent);
          const auto is_live = static_cast<std::size_t>(edge.from != edge.to) & (1 - is_repeat);
          cpu.write(live, end, edge);
          end += is_live;
          repeats += is_repeat;
          if (e % 16 == 0 && std::exchange(repeats, 0) == 0 && is_live == 1) frequent = pair;
        }
        return end;
      });
  const proof::List one(machine, one_task, 1, 1);
  machine.step("join live edges", 1, [=](auto& cpu) {
    const proof::Loop turns = sets.joining(cpu, edges.size());
    for (std::size_t block = 0; block < blocks.count; ++block) {
      proof::turn(cpu);
      sets.join_each(cpu, live, blocks.begin(block), cpu.read(ends, block), [](std::size_t) {});
    }
  });
}

}  // namespace detail

/// As `connected_components`.
template <Machine M>
Array<Index> components_by_union_find(M& machine, std::size_t vertices,
                                      const Array<GraphEdge>& edges) {
  const std::size_t n = vertices + edges.size();
  const proof::Call call(machine, detail::uniting, n);
  detail::DisjointSets sets(machine, vertices);
  const std::size_t ranges = std::clamp<std::size_t>(log2_up(n), 1, machine.processors());
  detail::join_within_ranges(machine, sets, edges, ranges);
  sets.parents = sets.roots(machine);
  if (ranges == 1) return sets.parents;
  detail::join_live_edges(machine, sets, edges);
  return sets.roots(machine);
}

}  // namespace lockstep
