// What one round hands to the next: the diagram of a sample, and who conflicts with it.
#pragma once

#include <array>
#include <cstdint>

#include <lockstep/algorithms/search.hpp>
#include <lockstep/geometry/voronoi/places.hpp>
#include <lockstep/geometry/voronoi/samples.hpp>

namespace lockstep::detail {

struct Vertex {
  Circle circle;
  VertexSites sites{};
  /// An edge of the previous stage whose region holds it. None if no site can conflict with it.
  Index owner = no_index;
  LOCKSTEP_FIELDS(circle, sites, owner)

  [[nodiscard]] ExactPlace place() const { return {circle.centre, sites}; }
};

/// A vertex as a corner of a site's cell.
struct Corner {
  Index site = 0;
  Index vertex = 0;
  Index number = 0;         ///< Among the corners in order around their vertices.
  std::uint8_t sector = 0;  ///< Cuts the way around the cell into stretches that compare simply.
  LOCKSTEP_FIELDS(site, vertex, number, sector)
};

struct Stage {
  Array<Vertex> vertices;
  Array<GridEdge> edges;
  Array<Corner> corners;        ///< By site, and counter-clockwise around its cell.
  Array<Range> cells;           ///< For each site, its corners.
  Array<Index> edge_of_corner;  ///< By a corner's number, the edge from it to the next.
};

struct Listed {
  Index list = 0;
  Index turn = 0;
  LOCKSTEP_FIELDS(list, turn)
};

/// A list for each vertex, of the waiting segments that conflict with it. Then one for each edge,
/// of those that conflict with its middle alone.
struct ConflictLists {
  Array<Listed> entries;
  Array<Range> ranges;
  Index vertex_count = 0;

  /// The three lists that together hold all who conflict with an edge, some of them twice.
  template <class Cpu>
  std::array<Range, 3> of_edge(Cpu& cpu, Index number, const GridEdge& edge) const {
    return {cpu.read(ranges, edge.from), cpu.read(ranges, edge.to),
            cpu.read(ranges, vertex_count + number)};
  }
};

/// All that a round reads.
struct Round {
  Sites sites;
  Samples samples;
  Stage stage;
  ConflictLists fresh;         ///< The part of the lists that lies in the next sample.
  std::size_t most_fresh = 0;  ///< Of one such list, with high probability.

  /// Calls `visit(position)` for the fresh entries in an edge's lists, until it returns false.
  /// Returns whether it never did.
  template <class Cpu, class Visit>
  bool all_fresh(Cpu& cpu, Index number, const GridEdge& edge, const Visit& visit) const {
    for (const Range list : fresh.of_edge(cpu, number, edge)) {
      const proof::Loop entries(
          cpu,
          {"a list has at most (19 ⌈log n⌉ + 25) g/2 fresh segments", bounds::log_n,
           "Lemma 2 of the diagram, and Markov's inequality; g is the round's growth",
           Guarantee::high_probability},
          most_fresh);
      for (Index i = list.begin; i < list.end; ++i) {
        proof::turn(cpu);
        if (!visit(i)) return false;
      }
    }
    return true;
  }
};

}  // namespace lockstep::detail
