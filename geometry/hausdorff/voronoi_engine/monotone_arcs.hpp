// Turns a Voronoi diagram and the source segments into the input of first-last intersection, by
// cutting parabolas where they are vertical. CREW, O(log n) time on n processors.
#pragma once

#include <algorithm>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/hausdorff/voronoi_engine/voronoi_curves.hpp>
#include <lockstep/geometry/voronoi/circle.hpp>
#include <lockstep/geometry/voronoi/diagram.hpp>

namespace lockstep::detail {

/// In grid units. Tighter estimates would cost more than the exact tests that they save.
inline constexpr double estimate_tolerance = 64;

/// An arc from its left end to its right.
struct PlacedArc {
  CurveEnds ends;
  Index upper = 0;
  Index lower = 0;
  LOCKSTEP_FIELDS(ends, upper, lower)
};

inline VoronoiPoint given_point(Point point) { return {{point.x, point.y, 0}}; }

template <class Cpu>
VoronoiPoint estimated(Cpu& cpu, const VoronoiCurves& curves, VoronoiPoint point) {
  cpu.charge();
  const PointDefinition definition = curves.definition(cpu, point);
  if (point.kind == PointKind::vertex) {
    const auto end = common_end({definition.sites.upper, definition.sites.lower, definition.third});
    if (end) return given_point(*end);
  }
  point.at = estimate_point(definition, estimate_tolerance);
  return point;
}

/// Whether an edge is a parabola with a vertical tangent between its ends.
template <class Cpu>
bool turns(Cpu& cpu, const VoronoiCurves& curves, const GridEdge& edge) {
  const Bisector sites{cpu.read(curves.sites, edge.left), cpu.read(curves.sites, edge.right)};
  if (bulge(sites.upper, sites.lower) == Sign::zero) return false;
  const auto part = [&](Index vertex) {
    const VoronoiPoint point = cpu.read(curves.points, vertex);
    cpu.charge();
    return parabola_part(sites, curves.definition(cpu, point), point.at);
  };
  const Sign first_part = part(edge.from);
  return first_part * part(edge.to) == Sign::negative;
}

inline PlacedArc place_arc(const GridEdge& edge, Index from, Index to, Sign order) {
  return order == Sign::negative ? PlacedArc{{from, to}, edge.left, edge.right}
                                 : PlacedArc{{to, from}, edge.right, edge.left};
}

/// Finds on which sides of two segments their bisector runs, from an end that is not on them.
template <class Cpu>
VoronoiArc with_sides(Cpu& cpu, const VoronoiCurves& curves, const PlacedArc& arc) {
  const Segment upper = cpu.read(curves.sites, arc.upper);
  const Segment lower = cpu.read(curves.sites, arc.lower);
  if (upper.is_point() || lower.is_point()) return {arc.upper, arc.lower};
  VoronoiPoint end = cpu.read(curves.points, arc.ends.from);
  if (end.kind == PointKind::given) end = cpu.read(curves.points, arc.ends.to);
  const auto side = [&](const Segment& segment) {
    cpu.charge();
    const Sign quick = blurred_side(segment, 0, end.at);
    return quick != Sign::zero ? quick : side_of_segment(segment, curves.definition(cpu, end));
  };
  return {arc.upper, arc.lower, side(upper), side(lower)};
}

template <class Cpu>
Chord chord_of(Cpu& cpu, const VoronoiCurves& curves, Index curve) {
  const CurveEnds ends = cpu.read(curves.ends, curve);
  const Estimate left = cpu.read(curves.points, ends.from).at;
  const Estimate right = cpu.read(curves.points, ends.to).at;
  const double error = std::max(left.error, right.error);
  Chord chord{{left.middle(), right.middle()},
              error,
              std::min(left.y, right.y) - 2 * error,
              std::max(left.y, right.y) + 2 * error};
  if (curve >= curves.red_count) return chord;
  const Bisector bisector = curves.bisector(cpu, curve);
  chord.bulge = bulge(bisector.upper, bisector.lower);
  if (chord.bulge != Sign::zero) {
    cpu.charge();
    const auto heights = parabola_heights(bisector, left, right);
    chord.lowest = heights[0];
    chord.highest = heights[1];
  }
  return chord;
}

/// The points of the result are the vertices, the turns, and then both ends of each source segment.
template <Machine M>
VoronoiCurves monotone_arcs(M& machine, const GridDiagram& diagram, const Array<Segment>& source) {
  // Each step below captures `curves` with the arrays that are ready by then.
  VoronoiCurves curves;
  curves.sites = diagram.sites.all;
  const auto edges = diagram.edges;
  curves.points =
      tabulate(machine, {"vertex points", 32}, diagram.vertices.size(), [=](auto& cpu, Index i) {
        return estimated(cpu, curves, {{}, cpu.read(diagram.vertices, i), PointKind::vertex});
      });
  const auto is_turning =
      tabulate(machine, {"edge turns", 32}, edges.size(),
               [=](auto& cpu, Index i) { return turns(cpu, curves, cpu.read(edges, i)); });
  const auto turning = collect<GridEdge>(machine, "turning edges", edges.size(),
                                         [=](auto& cpu, Index i, const auto& emit) {
                                           if (cpu.read(is_turning, i)) emit(cpu.read(edges, i));
                                         });

  const auto first_turn = static_cast<Index>(diagram.vertices.size());
  const auto first_end = static_cast<Index>(first_turn + turning.size());
  curves.points = tabulate(
      machine, layer({"points", 8}), first_end + 2 * source.size(), [=](auto& cpu, Index i) {
        if (i < first_turn) return cpu.read(curves.points, i);
        if (i < first_end) {
          const GridEdge edge = cpu.read(turning, i - first_turn);
          return estimated(cpu, curves, {{}, {edge.left, edge.right, edge.right}, PointKind::turn});
        }
        const Segment segment = cpu.read(source, (i - first_end) / 2);
        return given_point((i - first_end) % 2 == 0 ? segment.from : segment.to);
      });
  const auto order_of = [=](auto& cpu, Index from, Index to) {
    const VoronoiPoint start = cpu.read(curves.points, from);
    return curves.compare(cpu, start, cpu.read(curves.points, to));
  };
  const auto placed = collect<PlacedArc>(
      machine, "placed arcs", edges.size() + turning.size(),
      [=](auto& cpu, Index i, const auto& emit) {
        if (i < edges.size()) {
          if (cpu.read(is_turning, i)) return;
          // The vertices are numbered in sweep order.
          const GridEdge edge = cpu.read(edges, i);
          return emit(place_arc(edge, edge.from, edge.to, compare_values(edge.from, edge.to)));
        }
        const GridEdge edge = cpu.read(turning, i - edges.size());
        const auto turn = static_cast<Index>(first_turn + i - edges.size());
        const Sign order = order_of(cpu, edge.from, turn);
        emit(place_arc(edge, edge.from, turn, order));
        emit(place_arc(edge, turn, edge.to, -order));
      });

  const auto reds = static_cast<Index>(placed.size());
  curves.red_count = reds;
  curves.arcs = tabulate(machine, layer({"voronoi arcs", 8}), reds, [=](auto& cpu, Index i) {
    return with_sides(cpu, curves, cpu.read(placed, i));
  });
  curves.ends =
      tabulate(machine, layer("curve ends"), reds + source.size(), [=](auto& cpu, Index i) {
        if (i < reds) return cpu.read(placed, i).ends;
        const Index from = first_end + 2 * (i - reds);
        return order_of(cpu, from, from + 1) == Sign::positive ? CurveEnds{from + 1, from}
                                                               : CurveEnds{from, from + 1};
      });
  curves.chords = tabulate(machine, layer({"chords", 16}), curves.ends.size(),
                           [=](auto& cpu, Index i) { return chord_of(cpu, curves, i); });
  return curves;
}

}  // namespace lockstep::detail
