// The *region* of an edge: all points on the spokes from the edge to its two sites, its border
// included. The regions cover the plane. The empty circle around a point of a region lies within
// one around a point of the edge, so only the edge's own sites and those in conflict with it can
// come nearest there.
#pragma once

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/voronoi/stage.hpp>

namespace lockstep::detail {

/// The half of a region that belongs to one site.
struct Wedge {
  Segment shape;
  Index site = 0;
  /// Of a segment, the side on which it lies. Of a point, how its last spoke turns from its first.
  Sign bearing = Sign::zero;
  LOCKSTEP_FIELDS(shape, site, bearing)

  /// The spokes run counter-clockwise from that to `first` to that to `last`.
  template <class Cpu>
  static Wedge between(Places<Cpu>& places, const Segment& shape, Index site,
                       const ExactPlace& first, const ExactPlace& last) {
    return {shape, site,
            shape.is_point() ? places.turn(shape.from, first, last)
                             : places.side(shape, first.is_exact() ? last : first)};
  }

  /// Whether u lies on one of its spokes or on their continuation.
  template <class Cpu>
  bool faces(Places<Cpu>& places, const ExactPlace& first, const ExactPlace& u,
             const ExactPlace& last) const {
    if (!shape.is_point()) {
      return places.advance(shape, first, u) != bearing &&
             places.advance(shape, u, last) != bearing && places.side(shape, u) == bearing;
    }
    const bool after_first = places.turn(shape.from, first, u) != Sign::negative;
    if (bearing == Sign::zero || after_first == (bearing == Sign::negative)) return after_first;
    return places.turn(shape.from, u, last) != Sign::negative;
  }
};

struct Region {
  ExactPlace from;
  ExactPlace to;
  Wedge left;
  Wedge right;
  Index edge = 0;
  LOCKSTEP_FIELDS(from, to, left, right, edge)

  /// For a vertex of a diagram that has both of this edge's sites.
  template <class Cpu>
  bool holds(Places<Cpu>& places, const ExactPlace& u) const {
    const auto before_edge = [&](const Wedge& own, const Wedge& other) {
      return u.touches(own.site) ||
             places.compare_gaps(u, own.shape, other.shape) != Sign::positive;
    };
    return (left.faces(places, from, u, to) && before_edge(left, right)) ||
           (right.faces(places, to, u, from) && before_edge(right, left));
  }
};

template <class Cpu>
Region region_of(Cpu& cpu, const Array<Segment>& sites, const Stage& stage, Index number) {
  Places places(cpu, sites);
  const GridEdge edge = cpu.read(stage.edges, number);
  const ExactPlace from = cpu.read(stage.vertices, edge.from).place();
  const ExactPlace to = cpu.read(stage.vertices, edge.to).place();
  return {from, to, Wedge::between(places, cpu.read(sites, edge.left), edge.left, from, to),
          Wedge::between(places, cpu.read(sites, edge.right), edge.right, to, from), number};
}

}  // namespace lockstep::detail
