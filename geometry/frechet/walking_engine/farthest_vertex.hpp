// Every walk passes each vertex, so its distance from the other line is a lower bound.
#pragma once

#include <algorithm>
#include <cmath>

#include <lockstep/geometry/frechet/walking_engine/walker.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {

struct NearestPlace {
  LinePlace place;
  double squared = unbounded;
  LOCKSTEP_FIELDS(place, squared)
};

/// Level by level, since a search in the line's order would meet ever nearer edges all the way. It
/// stops at the first place whose squared distance is at most `enough`.
template <class Cpu>
NearestPlace nearest_place(Cpu& cpu, const BoxedLine& line, Point point, double enough = 0) {
  poll_interruption();
  NearestPlace nearest;
  for (unsigned level = line.height + 1; level-- > 0;) {
    const auto next = [&](std::size_t from) {
      return line.next_edge(cpu, from, line.edges(), std::max(level, 1U), [&](const Box& box) {
        return box.squared_to(point) <= nearest.squared;
      });
    };
    for (Index i = next(0); i < line.edges(); i = next(i + (std::size_t{1} << (3 * level)))) {
      const LineEdge edge(cpu, line.vertices, i);
      const Sight sight = edge.sight(point);
      const double squared = edge.squared_to(sight);
      if (squared < nearest.squared) nearest = {{i, edge.foot(sight)}, squared};
      if (squared <= enough) return nearest;
    }
  }
  return nearest;
}

/// An edge within reach among a few from `hint` on, which is where the lines run side by side.
template <class Cpu>
Index near_edge_after(Cpu& cpu, const BoxedLine& line, Point point, Index hint, double squared) {
  constexpr Index few = 8;
  for (Index i = hint; i < line.edges() && i - hint < few; ++i) {
    const LineEdge edge(cpu, line.vertices, i);
    if (edge.squared_to(edge.sight(point)) <= squared) return i;
  }
  return no_index;
}

/// For each block of the vertices of a or of b: the farthest, if it is beyond `bound`.
template <Machine M>
Array<LeashBound> farthest_vertices(M& machine, const WalkGround& ground, bool of_a, double bound) {
  constexpr std::size_t block = 512;
  const Array<Point> vertices = (of_a ? ground.a : ground.b).vertices;
  return tabulate(machine, {"farthest vertices", 16 * block}, divide_up(vertices.size(), block),
                  [=, other = of_a ? ground.b : ground.a](auto& cpu, std::size_t k) {
                    LeashBound farthest;
                    double squared = bound * bound;
                    Index hint = 0;
                    const std::size_t end = std::min(vertices.size(), (k + 1) * block);
                    for (auto i = static_cast<Index>(k * block); i < end; ++i) {
                      const Point vertex = cpu.read(vertices, i);
                      hint = near_edge_after(cpu, other, vertex, hint, squared);
                      // Two logs of one way are mostly in step, however often it crosses itself.
                      const auto in_step =
                          static_cast<Index>(std::size_t{i} * other.edges() / vertices.size());
                      if (hint == no_index)
                        hint = near_edge_after(cpu, other, vertex,
                                               in_step - std::min<Index>(in_step, 3), squared);
                      if (hint != no_index) continue;
                      const NearestPlace nearest = nearest_place(cpu, other, vertex, squared);
                      hint = nearest.place.edge;
                      if (nearest.squared <= squared) continue;
                      squared = nearest.squared;
                      farthest = {std::sqrt(squared), {i, i}, !of_a};
                    }
                    return farthest;
                  });
}

}  // namespace lockstep::detail
