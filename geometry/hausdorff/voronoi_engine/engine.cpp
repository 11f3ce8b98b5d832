#include <lockstep/geometry/hausdorff/voronoi_engine/engine.hpp>

#include <optional>

#include <lockstep/geometry/curves/grid.hpp>
#include <lockstep/geometry/curves/nearest_point.hpp>
#include <lockstep/geometry/curves/snap_rounding.hpp>
#include <lockstep/geometry/hausdorff/voronoi_engine/farthest_point.hpp>
#include <lockstep/geometry/segment_intersections.hpp>
#include <lockstep/geometry/voronoi/build.hpp>
#include <lockstep/geometry/voronoi/sites.hpp>

namespace lockstep::detail {
namespace {

/// A shape in the three forms that the engine needs. The last two are sorted and distinct.
struct GridShape {
  Array<Segment> given;
  Array<Segment> snapped;
  Array<Segment> clean;  ///< Well-behaved. Empty until it is needed.
};

template <Machine M>
GridShape snap(M& machine, const Grid& grid, const Array<Segment>& given) {
  const auto phase = machine.phase("snap to grid");
  return {given, sort_distinct(machine, "distinct segments", snap_to(machine, grid, given)), {}};
}

template <Machine M>
void make_clean(M& machine, GridShape& shape) {
  if (!shape.clean.empty()) return;
  shape.clean = shape.snapped;
  if (!find_crossing_segments(machine, shape.snapped)) return;
  const auto pieces = machine.host_phase("split at crossings", [&] {
    return machine.load("pieces", snap_round(machine.unload(shape.snapped)));
  });
  const auto phase = machine.phase("snap to grid");
  shape.clean = sort_distinct(machine, "distinct pieces", pieces);
}

/// Shared segments are at distance 0, and are the worst case for exact arithmetic.
template <Machine M>
Array<Segment> unshared(M& machine, const Array<Segment>& source, const Array<Segment>& target) {
  const auto phase = machine.phase("drop shared segments");
  return collect<Segment>(machine, {"unshared segments", 32}, source.size(),
                          [=](auto& cpu, Index i, const auto& emit) {
                            const Segment segment = cpu.read(source, i);
                            const Index position = position_in(cpu, target, segment);
                            if (position == target.size() || cpu.read(target, position) != segment)
                              emit(segment);
                          });
}

struct NearestSegment {
  NearestPoint nearest;
  Index segment = 0;
  LOCKSTEP_FIELDS(nearest, segment)
};

template <Machine M>
NearestSegment nearest_given(M& machine, const Grid& grid, const Array<Segment>& given,
                             Point point) {
  const auto item = [=](auto& cpu, Index i) {
    return NearestSegment{nearest_point(grid.scaled(cpu.read(given, i)), point), i};
  };
  return reduce_items(machine, given.size(), item, {}, [](const auto& a, const auto& b) {
    return b.nearest.distance < a.nearest.distance ? b : a;
  });
}

/// The point of the source as given that stands for a point found on the grid. An end stays exact,
/// which takes the grid's rounding out of most answers.
template <Machine M>
NearestSegment point_as_given(M& machine, const Grid& grid, const Array<Segment>& source,
                              Point point) {
  NearestSegment found = nearest_given(machine, grid, source, point);
  const Segment segment = machine.read(source, found.segment);
  for (const Point end : {segment.from, segment.to}) {
    if (grid.snapped(end) == point) found.nearest.point = grid.scaled(end);
  }
  return found;
}

/// Measures again on the segments as given, which also names the two segments. Without a farthest
/// point any will do, and an end of a shared segment is at a distance of exactly 0.
template <Machine M>
DirectedDistance measure_as_given(M& machine, const Grid& grid, const Array<Segment>& source,
                                  const Array<Segment>& target, std::optional<Point> farthest) {
  const auto phase = machine.phase("maximum");
  const NearestSegment from =
      farthest ? point_as_given(machine, grid, source, *farthest)
               : NearestSegment{{0, grid.scaled(machine.read(source, 0).from)}, 0};
  const NearestSegment to = nearest_given(machine, grid, target, from.nearest.point);
  const auto unscaled = [&](const NearestSegment& found, const Array<Segment>& set) {
    const Segment on = machine.read(set, found.segment);
    if (found.nearest.point == grid.scaled(on.from)) return on.from;
    return found.nearest.point == grid.scaled(on.to) ? on.to : grid.unscaled(found.nearest.point);
  };
  return {grid.unscaled(to.nearest.distance), unscaled(from, source), unscaled(to, target),
          from.segment, to.segment};
}

/// Nothing if each segment of the source is one of the target.
template <Machine M>
std::optional<Point> farthest_on_grid(M& machine, GridShape& source, GridShape& target) {
  if (unshared(machine, source.snapped, target.snapped).empty()) return std::nullopt;
  make_clean(machine, source);
  make_clean(machine, target);
  const auto apart = unshared(machine, source.clean, target.clean);
  if (apart.empty()) return std::nullopt;
  return farthest_point(machine, build_voronoi_diagram(machine, target.clean), apart);
}

template <Machine M>
DirectedDistance directed(M& machine, const Grid& grid, GridShape& source, GridShape& target) {
  return measure_as_given(machine, grid, source.given, target.given,
                          farthest_on_grid(machine, source, target));
}

struct GridPair {
  template <Machine M>
  GridPair(M& machine, const Array<Segment>& first, const Array<Segment>& second)
      : grid(machine.in_phase("snap to grid", [&] { return grid_around(machine, first, second); })),
        a(snap(machine, grid, first)),
        b(snap(machine, grid, second)) {}

  Grid grid;
  GridShape a;
  GridShape b;
};

}  // namespace

template <Machine M>
DirectedDistance voronoi_distance(M& machine, const Array<Segment>& source,
                                  const Array<Segment>& target) {
  GridPair pair(machine, source, target);
  return directed(machine, pair.grid, pair.a, pair.b);
}

template <Machine M>
std::array<DirectedDistance, 2> voronoi_distances(M& machine, const Array<Segment>& a,
                                                  const Array<Segment>& b) {
  GridPair pair(machine, a, b);
  return {directed(machine, pair.grid, pair.a, pair.b),
          directed(machine, pair.grid, pair.b, pair.a)};
}

template DirectedDistance voronoi_distance(Native&, const Array<Segment>&, const Array<Segment>&);
template DirectedDistance voronoi_distance(Simulator&, const Array<Segment>&,
                                           const Array<Segment>&);
template std::array<DirectedDistance, 2> voronoi_distances(Native&, const Array<Segment>&,
                                                           const Array<Segment>&);
template std::array<DirectedDistance, 2> voronoi_distances(Simulator&, const Array<Segment>&,
                                                           const Array<Segment>&);

}  // namespace lockstep::detail
