#include <lockstep/geometry/hausdorff/voronoi_engine/farthest_point.hpp>

#include <lockstep/algorithms/detail/distinct.hpp>
#include <lockstep/algorithms/first_last.hpp>
#include <lockstep/geometry/curves/nearest_point.hpp>
#include <lockstep/geometry/curves/snap_rounding.hpp>
#include <lockstep/geometry/hausdorff/voronoi_engine/monotone_arcs.hpp>
#include <lockstep/geometry/voronoi/build.hpp>
#include <lockstep/geometry/voronoi/places.hpp>

namespace lockstep::detail {
namespace {

/// For a point on an edge.
template <class Cpu>
NearestPoint measured(Cpu& cpu, const VoronoiCurves& curves, Point point, Index edge) {
  cpu.charge();
  const Bisector sites = curves.bisector(cpu, edge);
  return {std::min(nearest_point(sites.upper, point).distance,
                   nearest_point(sites.lower, point).distance),
          point};
}

template <Machine M>
Array<NearestPoint> measure_ends(M& machine, const GridDiagram& diagram, const Array<Point>& ends) {
  const auto phase = machine.phase("ends of the source");
  return tabulate(machine, layer({"end distances", 32}), ends.size(), [=](auto& cpu, Index i) {
    const Point end = cpu.read(ends, i);
    cpu.charge();
    return NearestPoint{
        rounded_gap(end, cpu.read(diagram.sites.all, cpu.read(diagram.nearest_sites, i))), end};
  });
}

/// The part of the diagram on which the distance can peak above `bound`. An edge is farthest from
/// its sites at an end. The distance stays convex across a perpendicular, and the frame is never
/// nearest.
template <Machine M>
GridDiagram edges_that_matter(M& machine, const GridDiagram& diagram, double bound) {
  const auto phase = machine.phase("edges that matter");
  const Array<Segment> sites = diagram.sites.all;
  const auto is_beyond = tabulate(
      machine, {"vertices beyond the bound", 32}, diagram.vertices.size(), [=](auto& cpu, Index i) {
        const SiteTriple touched = read_triple(cpu, sites, cpu.read(diagram.vertices, i));
        cpu.charge();
        return circle_of(touched).surely_outside > bound * bound;
      });
  const auto edges =
      collect<GridEdge>(machine, {"edges that matter", 4}, diagram.edges.size(),
                        [=](auto& cpu, Index i, const auto& emit) {
                          const GridEdge edge = cpu.read(diagram.edges, i);
                          if (edge.right < first_given_site ||
                              !(cpu.read(is_beyond, edge.from) || cpu.read(is_beyond, edge.to)))
                            return;
                          const Segment left = cpu.read(sites, edge.left);
                          if (!is_perpendicular(left, cpu.read(sites, edge.right))) emit(edge);
                        });
  const auto kept =
      sort_distinct(machine, "vertices that matter",
                    tabulate(machine, "ends of edges", 2 * edges.size(), [=](auto& cpu, Index i) {
                      const GridEdge edge = cpu.read(edges, i / 2);
                      return i % 2 == 0 ? edge.from : edge.to;
                    }));
  machine.step({"renumber ends", 32}, edges.size(), [=](auto& cpu) {
    GridEdge edge = cpu.read(edges, cpu.id());
    for (Index* end : {&edge.from, &edge.to}) {
      *end =
          partition_point(cpu, 0, kept.size(), [&](Index i) { return cpu.read(kept, i) < *end; });
    }
    cpu.write(edges, cpu.id(), edge);
  });
  return {
      diagram.sites,
      tabulate(machine, "sites of vertices", kept.size(),
               [=](auto& cpu, Index i) { return cpu.read(diagram.vertices, cpu.read(kept, i)); }),
      edges};
}

template <Machine M>
NearestPoint farthest_of(M& machine, const Array<NearestPoint>& points) {
  const auto phase = machine.phase("maximum");
  return reduce(machine, points, {}, [](const NearestPoint& a, const NearestPoint& b) {
    return b.distance > a.distance ? b : a;
  });
}

template <Machine M>
Array<NearestPoint> measure_critical_points(M& machine, const VoronoiCurves& curves,
                                            const Array<FirstLast<VoronoiPoint>>& found) {
  const auto phase = machine.phase("critical points");
  return tabulate(
      machine, layer({"critical distances", 64}), 2 * found.size(), [=](auto& cpu, Index i) {
        const auto entry = cpu.read(found, i / 2);
        const VoronoiPoint& point = i % 2 == 0 ? entry.first : entry.last;
        constexpr double tolerance = 0.5;
        cpu.charge();
        const Estimate at = point.at.error <= tolerance
                                ? point.at
                                : estimate_point(curves.definition(cpu, point), tolerance);
        return measured(cpu, curves, at.middle(), entry.red);
      });
}

}  // namespace

template <Machine M>
Point farthest_point(M& machine, const Array<Segment>& source, const Array<Segment>& target,
                     std::uint64_t seed) {
  const Array<Point> ends = machine.in_phase(
      "ends of the source", [&] { return distinct_ends(machine, "source ends", source); });
  const GridDiagram diagram = build_voronoi_diagram(machine, target, seed, {.probes = ends});
  const NearestPoint end = farthest_of(machine, measure_ends(machine, diagram, ends));
  const GridDiagram part = edges_that_matter(machine, diagram, end.distance);
  if (part.edges.empty()) return end.point;
  const auto curves =
      machine.in_phase("monotone arcs", [&] { return monotone_arcs(machine, part, source); });
  const NearestPoint critical =
      farthest_of(machine, measure_critical_points(machine, curves, first_last(machine, curves)));
  return critical.distance > end.distance ? critical.point : end.point;
}

template Point farthest_point(Native&, const Array<Segment>&, const Array<Segment>&, std::uint64_t);
template Point farthest_point(Simulator&, const Array<Segment>&, const Array<Segment>&,
                              std::uint64_t);

}  // namespace lockstep::detail
