// Disjoint sets for one task, with union by rank and path halving. By Hopcroft and Ullman's
// argument, f searches among n vertices take O((f + n) log* n) time; docs/textbook.md has the
// constant.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <lockstep/algorithms/detail/block_lemmas.hpp>

#include <lockstep/algorithms/graph.hpp>
#include <lockstep/pram/detail/prefetch.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

constexpr std::size_t log_star_up(std::size_t n) { return n < 2 ? 0 : 1 + log_star_up(log2_up(n)); }

inline constexpr Bound joining_time = bounds::n * bounds::log_star_n;

/// Whether one task that takes O(n log* n) time keeps up with all processors, if they share
/// O(n log n) work times `more`.
template <Machine M>
bool has_few_processors(const M& machine, std::size_t n, std::size_t more = 1) {
  const std::size_t p = machine.processors();
  return p <= n / 16 && p * log_star_up(n) <= 4 * log2_up(n) * more;
}

struct DisjointSets {
  template <Machine M>
  DisjointSets(M& machine, std::size_t vertices)
      : parents(tabulate(machine, "parents", vertices, [](auto&, Index v) { return v; })),
        ranks(tabulate(machine, "ranks", vertices, [](auto&, Index) { return std::uint8_t{0}; })) {
    machine.show(parents, ShownAs::forest);
  }

  /// For a task that takes up to two turns for each of so many edges, and joins some of them.
  template <class Cpu>
  proof::Loop joining(Cpu& cpu, std::size_t edges) const {
    return {cpu,
            {"m edges take at most (2 m + n)(log* n + 4) turns", joining_time,
             "docs/textbook.md: a step leaves a class of ranks, or lifts a vertex within its own"},
            (2 * edges + parents.size()) * (log_star_up(parents.size()) + 4)};
  }

  /// Calls `on_join(i)` for each edge i from `begin` to `end` − 1 whose ends were apart.
  template <class Cpu, class OnJoin>
  void join_each(Cpu& cpu, const Array<GraphEdge>& edges, std::size_t begin, std::size_t end,
                 const OnJoin& on_join) const {
    constexpr std::size_t ahead = 16;
    for (std::size_t i = begin; i < end; ++i) {
      proof::turn(cpu);
      const GraphEdge later = cpu.read(edges, std::min(i + ahead, end - 1));
      for (const std::size_t vertex : {later.from, later.to}) {
        prefetch(cpu, parents, vertex, vertex + 1);
        prefetch(cpu, ranks, vertex, vertex + 1);
      }
      const auto [from, to] = cpu.read(edges, i);
      if (join(cpu, from, to)) on_join(i);
    }
  }

  /// Whether the two were apart.
  template <class Cpu>
  [[gnu::always_inline]] bool join(Cpu& cpu, Index one, Index other) const {
    one = root_of(cpu, one);
    other = root_of(cpu, other);

    const std::uint8_t rank = cpu.read(ranks, one);
    const std::uint8_t other_rank = cpu.read(ranks, other);
    const Index higher = rank < other_rank ? other : one;
    cpu.write(parents, one ^ other ^ higher, higher);  // Within one set, it changes nothing.
    cpu.write(ranks, one,
              static_cast<std::uint8_t>(rank + ((rank == other_rank) & (one != other))));
    return one != other;
  }

  template <class Cpu>
  [[gnu::always_inline]] Index root_of(Cpu& cpu, Index vertex) const {
    // A vertex that is a root or next to one takes the same branch, which a processor can predict.
    for (Index parent = cpu.read(parents, vertex);; parent = cpu.read(parents, vertex)) {
      const Index grandparent = cpu.read(parents, parent);
      if (grandparent == parent) return parent;
      proof::turn(cpu);
      cpu.write(parents, vertex, grandparent);
      vertex = grandparent;
    }
  }

  /// As `parents`, it is the same sets with flat trees.
  template <Machine M>
  Array<Index> roots(M& machine) const {
    return tabulate(machine, "roots", parents.size(), [above = parents](auto& cpu, Index vertex) {
      const proof::Loop steps(cpu,
                              {"a tree is at most ⌊log n⌋ high", bounds::log_n, "union by rank"},
                              log2_up(above.size()));
      // Two steps at once reach the root from nearly everywhere, with no branch to miss.
      for (Index parent = cpu.read(above, cpu.read(above, vertex));;) {
        const Index next = cpu.read(above, parent);
        if (next == parent) return parent;
        proof::turn(cpu);
        parent = next;
      }
    });
  }

  Array<Index> parents;
  Array<std::uint8_t> ranks;
};

}  // namespace lockstep::detail
