// From the diagram on the grid to that in the input's coordinates, without the frame.
#include <lockstep/geometry/voronoi.hpp>

#include <algorithm>
#include <cmath>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/curves/nearest_point.hpp>
#include <lockstep/geometry/curves/snap_rounding.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/voronoi/build.hpp>
#include <lockstep/geometry/voronoi/circle.hpp>
#include <lockstep/geometry/voronoi/given_diagram.hpp>
#include <lockstep/pram/detail/borrow.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace detail {
namespace {

struct Input {
  Array<Segment> given;
  Grid grid;
  Array<Index> origins;  ///< Of the diagram's segments, in `given`.
};

/// The sites of the input, and for each site of the diagram how many of those there are up to it.
struct GivenSites {
  Array<VoronoiSite> sites;
  Array<Index> count_until;
};

template <Machine M>
GivenSites given_sites(M& machine, const Input& input, const Sites& sites) {
  const Index points = sites.point_count();
  // An end of the input keeps its own coordinates, which the grid has rounded.
  const auto point_site = [=](auto& cpu, Index site) {
    const Index origin =
        cpu.read(input.origins, cpu.read(sites.segment_at_point, site - first_given_site));
    const Point on_grid = cpu.read(sites.all, site).from;
    const Segment given = cpu.read(input.given, origin);
    Point point = input.grid.unscaled(on_grid);
    for (const Point end : {given.from, given.to}) {
      if (input.grid.snapped(end) == on_grid) point = end;
    }
    return VoronoiSite{{point, point}, origin};
  };
  const auto is_given = [=](auto& cpu, Index site) -> Index {
    return site >= first_given_site && (site < points || !cpu.read(sites.all, site).is_point());
  };
  const auto count_until = tabulate(machine, "site numbers", sites.all.size(), is_given);
  prefix_sum(machine, count_until);
  const auto given = collect<VoronoiSite>(
      machine, {"given sites", 16}, sites.all.size(), [=](auto& cpu, Index site, const auto& emit) {
        if (is_given(cpu, site) == 0) return;
        if (site < points) return emit(point_site(cpu, site));
        const CurveEnds ends = cpu.read(sites.ends, site - points);
        emit({{point_site(cpu, ends.from).shape.from, point_site(cpu, ends.to).shape.from},
              cpu.read(input.origins, site - points),
              false});
      });
  return {given, count_until};
}

/// A vertex on the grid's scale.
struct PlacedVertex {
  VoronoiVertex vertex;
  bool is_kept = false;
  LOCKSTEP_FIELDS(vertex, is_kept)
};

template <Machine M>
Array<PlacedVertex> place_vertices(M& machine, const GridDiagram& diagram) {
  // The edges along the frame form one cycle. Another edge ends on it where their sites change.
  const auto along_frame = tabulate(machine, "sites along the frame", 2 * diagram.vertices.size(),
                                    [](auto&, Index) { return no_index; });
  machine.step("follow the frame", diagram.edges.size(), [=](auto& cpu) {
    const GridEdge edge = cpu.read(diagram.edges, cpu.id());
    if (edge.right >= first_given_site) return;
    cpu.write(along_frame, 2 * edge.from, edge.left);
    cpu.write(along_frame, 2 * edge.to + 1, edge.left);
  });
  return tabulate(
      machine, {"placed vertices", 64}, diagram.vertices.size(), [=](auto& cpu, Index i) {
        const VertexSites numbers = cpu.read(diagram.vertices, i);
        const Index leaving = cpu.read(along_frame, 2 * i);
        const bool is_cut = leaving != no_index;
        if (std::any_of(numbers.begin(), numbers.end(), is_post) ||
            (is_cut && leaving == cpu.read(along_frame, 2 * i + 1))) {
          return PlacedVertex{};
        }
        const SiteTriple sites = read_triple(cpu, diagram.sites.all, numbers);
        cpu.charge();
        const auto centre =
            approximate_within(0.5, [&](auto& field) { return circle_centre(field, sites); });
        const Point at{centre.x.middle, centre.y.middle};
        return PlacedVertex{{at, nearest_point(sites[0], at).distance, is_cut}, true};
      });
}

/// Where the tangents at two points of a parabola meet.
Point control_point(Point focus, const Segment& directrix, const VoronoiVertex& from,
                    const VoronoiVertex& to) {
  const Point way = way_between(directrix.from, directrix.to);
  const Point out = way_between(directrix.from, focus);
  const double length = std::hypot(way.x, way.y);
  const double signed_gap = static_cast<double>(grid_cross(way, out)) / length;
  const double gap = std::abs(signed_gap);
  const Point along{way.x / length, way.y / length};
  const auto offset = [&](Point point) {
    return (point.x - focus.x) * along.x + (point.y - focus.y) * along.y;
  };
  const double first = offset(from.at);
  const double last = offset(to.at);
  // Of two equal forms, the first would magnify the ends' rounding in a very narrow parabola.
  const double above_apex = gap >= 1
                                ? first * last / (2 * gap)
                                : std::copysign(std::sqrt(std::max(from.radius - gap / 2, 0.0) *
                                                          std::max(to.radius - gap / 2, 0.0)),
                                                first * last);
  const double across = (signed_gap > 0 ? 1 : -1) * (above_apex - gap / 2);
  const double middle = (first + last) / 2;
  return {focus.x + middle * along.x - across * along.y,
          focus.y + middle * along.y + across * along.x};
}

template <Machine M>
GivenDiagram in_given_coordinates(M& machine, const Input& input, const GridDiagram& diagram) {
  const auto phase = machine.phase("coordinates");
  const GivenSites given = given_sites(machine, input, diagram.sites);
  const auto placed = place_vertices(machine, diagram);
  const auto count_until =
      tabulate(machine, "kept vertex numbers", placed.size(),
               [=](auto& cpu, Index i) -> Index { return cpu.read(placed, i).is_kept ? 1 : 0; });
  prefix_sum(machine, count_until);
  const Grid grid = input.grid;
  const auto vertices = collect<VoronoiVertex>(
      machine, {"given vertices", 4}, placed.size(), [=](auto& cpu, Index i, const auto& emit) {
        const auto [vertex, is_kept] = cpu.read(placed, i);
        if (is_kept) emit({grid.unscaled(vertex.at), grid.unscaled(vertex.radius), vertex.is_cut});
      });
  const auto inner = compact(machine, "inner edges", diagram.edges,
                             [](const GridEdge& edge) { return edge.right >= first_given_site; });
  const auto edges = tabulate(machine, {"given edges", 16}, inner.size(), [=](auto& cpu, Index i) {
    const GridEdge edge = cpu.read(inner, i);
    const VoronoiVertex from = cpu.read(placed, edge.from).vertex;
    const VoronoiVertex to = cpu.read(placed, edge.to).vertex;
    const Segment left = cpu.read(diagram.sites.all, edge.left);
    const Segment right = cpu.read(diagram.sites.all, edge.right);
    // Segments have greater numbers than points, so a focus is on the right.
    const bool is_parabolic = !left.is_point() && right.is_point() && !is_end_of(right, left);
    cpu.charge();
    return VoronoiEdge{cpu.read(count_until, edge.from) - 1,
                       cpu.read(count_until, edge.to) - 1,
                       cpu.read(given.count_until, edge.left) - 1,
                       cpu.read(given.count_until, edge.right) - 1,
                       is_parabolic,
                       grid.unscaled(is_parabolic ? control_point(right.from, left, from, to)
                                                  : midpoint({from.at, to.at}))};
  });
  return {given.sites, vertices, edges, diagram.rounds};
}

}  // namespace

template <Machine M>
GivenDiagram given_diagram(M& machine, const Array<Segment>& given, std::uint64_t seed) {
  const Grid grid =
      machine.in_phase("snap to grid", [&] { return grid_around(machine, given, {}); });
  const Pieces snapped = machine.in_phase(
      "snap to grid", [&] { return distinct_segments(machine, snap_to(machine, grid, given)); });
  const Pieces pieces = make_well_behaved(machine, snapped, room_for_diagram<M>(), seed);
  return in_given_coordinates(machine, {given, grid, pieces.origins},
                              build_voronoi_diagram(machine, pieces.segments, seed));
}

template GivenDiagram given_diagram(Native&, const Array<Segment>&, std::uint64_t);
template GivenDiagram given_diagram(Simulator&, const Array<Segment>&, std::uint64_t);

}  // namespace detail

Point VoronoiDiagram::point_on(const VoronoiEdge& edge, double t) const {
  const detail::FloatModeScope standard_mode;
  const Point from = vertices[edge.from].at;
  const Point to = vertices[edge.to].at;
  if (t == 1) return to;
  const auto blend = [t](double start, double control, double end) {
    return start + t * (2 * (1 - t) * (control - start) + t * (end - start));
  };
  return {blend(from.x, edge.control.x, to.x), blend(from.y, edge.control.y, to.y)};
}

template <Machine M>
VoronoiDiagram voronoi(M& machine, std::span<const Segment> segments,
                       const VoronoiOptions& options) {
  using namespace detail;
  const FloatModeScope standard_mode;
  validate(segments, "the set");
  const GivenDiagram found = given_diagram(machine, borrow(machine, "a", segments), options.seed);
  return {machine.unload(found.sites), machine.unload(found.vertices), machine.unload(found.edges),
          found.rounds};
}

template VoronoiDiagram voronoi(Native&, std::span<const Segment>, const VoronoiOptions&);
template VoronoiDiagram voronoi(Simulator&, std::span<const Segment>, const VoronoiOptions&);

VoronoiDiagram voronoi(std::span<const Segment> segments, const VoronoiOptions& options) {
  Native machine(options.threads);
  return voronoi(machine, segments, options);
}

}  // namespace lockstep
