// An undirected graph is an array of edges. Edge e is also the two opposite arcs 2e and 2e + 1.
#pragma once

#include <cstddef>

#include <lockstep/pram/array.hpp>

namespace lockstep {

struct GraphEdge {
  Index from;
  Index to;
  LOCKSTEP_FIELDS(from, to)
};

template <class Cpu>
GraphEdge read_arc(Cpu& cpu, const Array<GraphEdge>& edges, std::size_t arc) {
  const GraphEdge edge = cpu.read(edges, arc / 2);
  return arc % 2 == 0 ? edge : GraphEdge{edge.to, edge.from};
}

namespace detail {

/// From the lower end to the higher. Of `std::min` and `std::max`, compilers would make a branch.
inline GraphEdge upwards(GraphEdge edge) {
  const Index change = (edge.from ^ edge.to) & -static_cast<Index>(edge.from > edge.to);
  return {edge.from ^ change, edge.to ^ change};
}

}  // namespace detail
}  // namespace lockstep
