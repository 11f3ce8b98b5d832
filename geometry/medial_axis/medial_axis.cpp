// The axis is the inner edges of the outline's Voronoi diagram, but for the perpendiculars at
// segments' ends. CREW.
#include <lockstep/geometry/medial_axis.hpp>

#include <fmt/core.h>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/geometry/diagnostic.hpp>
#include <lockstep/geometry/index/filling.hpp>
#include <lockstep/geometry/medial_axis/pruning.hpp>
#include <lockstep/geometry/voronoi/given_diagram.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace detail {
namespace {

[[noreturn]] void refuse_without_inside() {
  throw InputError(Diagnostic{"no_area", "there is no polygon with an inside, and so no axis"});
}

template <Machine M>
Array<Segment> walls_of(M& machine, const FilledShape& shape) {
  return collect<Segment>(machine, "segments of rings", shape.segments.size(),
                          [=](auto& cpu, Index i, const auto& emit) {
                            const Segment segment = cpu.read(shape.segments, i);
                            if (shape.wall(cpu, i).weight != 0 && !segment.is_point())
                              emit(segment);
                          });
}

template <class Cpu>
MedialEdge curve_of(Cpu& cpu, const GivenDiagram& diagram, const VoronoiEdge& edge) {
  const VoronoiVertex from = cpu.read(diagram.vertices, edge.from);
  const VoronoiVertex to = cpu.read(diagram.vertices, edge.to);
  return {from.at, edge.control, to.at, from.radius, to.radius, edge.is_parabolic};
}

/// Both ends are tested beside the middle, since an edge may slip through a gap that rounding has
/// left between two parts of the outline. An end within `slack` of the outline has no side.
template <Machine M>
Array<VoronoiEdge> inner_edges(M& machine, const GivenDiagram& diagram, const FilledShape& shape,
                               double slack) {
  const auto bisectors = collect<VoronoiEdge>(
      machine, "bisectors", diagram.edges.size(), [=](auto& cpu, Index i, const auto& emit) {
        const VoronoiEdge edge = cpu.read(diagram.edges, i);
        if (edge.is_parabolic || cpu.read(diagram.sites, edge.left).is_point ==
                                     cpu.read(diagram.sites, edge.right).is_point) {
          emit(edge);
        }
      });
  const auto samples =
      tabulate(machine, "samples of edges", 3 * bisectors.size(), [=](auto& cpu, Index i) {
        const double t = i % 3 / 2.0;
        const VoronoiEdge edge = cpu.read(bisectors, i / 3);
        const Point point = blossom(curve_of(cpu, diagram, edge), t, t);
        return Segment{point, point};
      });
  const auto sides = wound_parts(machine, samples, shape);
  return collect<VoronoiEdge>(
      machine, "inner edges", bisectors.size(), [=](auto& cpu, Index i, const auto& emit) {
        const VoronoiEdge edge = cpu.read(bisectors, i);
        const MedialEdge curve = curve_of(cpu, diagram, edge);
        const auto is_inside = [&](Index k) {
          return cpu.read(sides, 3 * i + k).winding.is_inside();
        };
        const bool from_is_wide = curve.from_radius > slack;
        const bool to_is_wide = curve.to_radius > slack;
        if ((from_is_wide || to_is_wide) && is_inside(1) && (!from_is_wide || is_inside(0)) &&
            (!to_is_wide || is_inside(2))) {
          emit(edge);
        }
      });
}

/// The radius is convex along an edge, so it is greatest at a vertex.
template <Machine M>
VoronoiVertex widest_end(M& machine, const GivenDiagram& diagram, const Array<VoronoiEdge>& edges) {
  const auto end_at = [=](auto& cpu, std::size_t i) {
    const VoronoiEdge edge = cpu.read(edges, i / 2);
    return cpu.read(diagram.vertices, i % 2 == 0 ? edge.from : edge.to);
  };
  return reduce_items(
      machine, 2 * edges.size(), end_at, {},
      [](const VoronoiVertex& a, const VoronoiVertex& b) { return b.radius > a.radius ? b : a; });
}

template <Machine M>
Array<MedialEdge> pruned_edges(M& machine, const GivenDiagram& diagram,
                               const Array<VoronoiEdge>& edges, const Frame& frame, double prune) {
  constexpr double beyond_all = 4;
  // A tie stays, so that half a strip's width keeps its centre line.
  const double lambda = std::clamp(frame.local(prune) - frame.slack(), 0.0, beyond_all);
  return collect<MedialEdge>(
      machine, {"medial edges", 8}, edges.size(), [=](auto& cpu, Index i, const auto& emit) {
        const VoronoiEdge edge = cpu.read(edges, i);
        for_each_unpruned(
            curve_of(cpu, diagram, edge), cpu.read(diagram.sites, edge.left).shape,
            cpu.read(diagram.sites, edge.right).shape, lambda, [&](const MedialEdge& part) {
              emit({frame.given(part.from), frame.given(part.control), frame.given(part.to),
                    frame.given(part.from_radius), frame.given(part.to_radius), part.is_parabolic});
            });
      });
}

}  // namespace
}  // namespace detail

Point MedialEdge::point_at(double t) const {
  const detail::FloatModeScope standard_mode;
  return detail::blossom(*this, t, t);
}

template <Machine M>
MedialAxis medial_axis(M& machine, const Area& area, const MedialAxisOptions& options) {
  using namespace detail;
  const FloatModeScope standard_mode;
  if (!(options.prune >= 0)) {
    throw InputError(
        fmt::format("the radius to prune is {}, but must be at least 0", options.prune));
  }
  const FilledShape given = fill(machine, load_area(machine, area, 0, 1));
  const auto walls = given.walls.empty() ? Array<Segment>() : walls_of(machine, given);
  if (walls.empty()) refuse_without_inside();
  const Frame frame(given.tree.box);
  const FilledShape shape = in_frame(machine, given, frame);
  const auto outline = outline_of(machine, shape, in_frame(machine, walls, frame));
  if (outline.empty()) refuse_without_inside();
  const GivenDiagram diagram = given_diagram(machine, outline, options.seed);

  const auto phase = machine.phase("inner edges");
  const auto inner = inner_edges(machine, diagram, shape, frame.slack());
  // A sliver that is thinner than the accuracy has no edge.
  const VoronoiVertex widest = inner.empty() ? VoronoiVertex{machine.read(outline, 0).from}
                                             : widest_end(machine, diagram, inner);
  const Index around = polygon_around(machine, shape, widest.at);
  const Index segment = around == no_index ? area.rings.front().begin : around;
  return {machine.unload(pruned_edges(machine, diagram, inner, frame, options.prune)),
          frame.given(widest.at), frame.given(widest.radius), segment};
}

template MedialAxis medial_axis(Native&, const Area&, const MedialAxisOptions&);
template MedialAxis medial_axis(Simulator&, const Area&, const MedialAxisOptions&);

MedialAxis medial_axis(const Area& area, const MedialAxisOptions& options) {
  Native machine(options.threads);
  return medial_axis(machine, area, options);
}

}  // namespace lockstep
