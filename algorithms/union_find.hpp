// Connected components by union and find, for few processors. Each joins the edges within its range
// of vertices. Then all contract the sets and drop the dead edges, and one joins those that are
// left. CREW, O((n + m) log* n) time on up to log n processors, O(n + m) memory, for n vertices and
// m edges.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>

#include <lockstep/algorithms/detail/disjoint_sets.hpp>
#include <lockstep/algorithms/graph.hpp>
#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/algorithms/search.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace detail {

inline constexpr Bound range_count = bounds::min_of(bounds::processors, bounds::log_n);
inline constexpr proof::Contract uniting("union and find", joining_time + pass_time * bounds::log_n,
                                         joining_time* range_count + bounds::n_log_n);

/// The edges in blocks, and the vertices in ranges. On a mesh or a map, most blocks keep to one
/// range.
struct RangedEdges {
  template <Machine M>
  RangedEdges(M& machine, std::size_t vertices, const Array<GraphEdge>& edges, std::size_t ranges)
      : edges(edges),
        blocks(Blocks(machine, edges.size()).balanced()),
        width(std::max<std::size_t>(divide_up(vertices, ranges), 1)),
        extents(block_totals(
            machine, blocks, [=](auto& cpu, std::size_t e) { return upwards(cpu.read(edges, e)); },
            [](GraphEdge a, GraphEdge b) {
              return GraphEdge{std::min(a.from, b.from), std::max(a.to, b.to)};
            })) {}

  /// Those that the block's edges may touch.
  template <class Cpu>
  Range ranges_of(Cpu& cpu, std::size_t block) const {
    const auto [lowest, highest] = cpu.read(extents, block);
    return {static_cast<Index>(lowest / width), static_cast<Index>(highest / width + 1)};
  }

  Array<GraphEdge> edges;
  Blocks blocks;
  std::size_t width;
  Array<GraphEdge> extents;
};

/// From a block that it shares with others, a task first picks its own edges, without a branch.
template <Machine M>
void join_within_ranges(M& machine, const DisjointSets& sets, const RangedEdges& ranged,
                        std::size_t ranges) {
  const Array<GraphEdge> edges = ranged.edges;
  const Blocks blocks = ranged.blocks;
  const std::size_t batch = std::min(blocks.size, edges.size());
  const auto batches = allocate<GraphEdge>(machine, "batches", ranges * batch);
  const proof::List tasks(
      machine,
      {"at most ⌈log n⌉ ranges, and one for each processor", range_count, "by their definition"},
      ranges, ranges);
  machine.step({"join within ranges", edges.size()}, ranges, [=](auto& cpu) {
    const proof::Loop turns = sets.joining(cpu, edges.size());
    const std::size_t width = ranged.width;
    const std::size_t low = cpu.id() * width;
    for (std::size_t block = 0; block < blocks.count; ++block) {
      const Range touched = ranged.ranges_of(cpu, block);
      if (cpu.id() < touched.begin || cpu.id() >= touched.end) {
        proof::turn(cpu);
        continue;
      }
      if (touched.size() == 1) {
        sets.join_each(cpu, edges, blocks.begin(block), blocks.end(block), [](std::size_t) {});
        continue;
      }
      std::size_t end = cpu.id() * batch;
      for (std::size_t e = blocks.begin(block), past = blocks.end(block); e < past; ++e) {
        proof::turn(cpu);
        const GraphEdge edge = cpu.read(edges, e);
        cpu.write(batches, end, edge);
        end += static_cast<std::size_t>(std::max(edge.from - low, edge.to - low) < width);
      }
      sets.join_each(cpu, batches, cpu.id() * batch, end, [](std::size_t) {});
    }
  });
}

/// An edge goes from parent to parent, and stays in its block. Most may join the same two giant
/// sets, so a task drops the repeats of one edge while they keep coming.
template <Machine M>
void join_live_edges(M& machine, const DisjointSets& sets, const RangedEdges& ranged) {
  const Array<GraphEdge> edges = ranged.edges;
  const Blocks blocks = ranged.blocks;
  const auto live = allocate<GraphEdge>(machine, "contracted edges", edges.size());
  const proof::List many = few_blocks(machine, blocks);
  const auto ends = tabulate(
      machine, {"drop dead edges", blocks.size}, blocks.count, [=](auto& cpu, std::size_t block) {
        std::size_t end = blocks.begin(block);
        if (ranged.ranges_of(cpu, block).size() == 1) return end;
        const std::size_t past = blocks.end(block);
        {
          const proof::Loop items(cpu, short_blocks, blocks.size);
          for (std::size_t e = end; e < past; ++e) {
            proof::turn(cpu);
            const auto [from, to] = cpu.read(edges, e);
            cpu.write(live, e, upwards({cpu.read(sets.parents, from), cpu.read(sets.parents, to)}));
          }
        }
        const proof::Loop items(cpu, short_blocks, blocks.size);
        std::uint64_t frequent = 0;
        std::size_t repeats = 0;
        for (std::size_t e = end; e < past; ++e) {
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
  const detail::RangedEdges ranged(machine, vertices, edges, ranges);
  const auto is_shared = [=](auto& cpu, std::size_t block) -> std::size_t {
    return ranged.ranges_of(cpu, block).size() > 1 ? 1 : 0;
  };
  const std::size_t shared =
      reduce_items(machine, ranged.blocks.count, is_shared, 0, std::plus<>());
  detail::join_within_ranges(machine, sets, ranged, ranges);
  if (shared == 0) return sets.roots(machine);
  // Flat trees show all dead edges, but a few edges do not repay a pass over the vertices.
  if (8 * shared > ranged.blocks.count) sets.parents = sets.roots(machine);
  detail::join_live_edges(machine, sets, ranged);
  return sets.roots(machine);
}

}  // namespace lockstep
