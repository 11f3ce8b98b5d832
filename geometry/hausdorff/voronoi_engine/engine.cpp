#include <lockstep/geometry/hausdorff/voronoi_engine/engine.hpp>

#include <optional>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/search.hpp>
#include <lockstep/geometry/curves/grid.hpp>
#include <lockstep/geometry/curves/nearest_point.hpp>
#include <lockstep/geometry/curves/snap_rounding.hpp>
#include <lockstep/geometry/hausdorff/voronoi_engine/farthest_point.hpp>
#include <lockstep/geometry/voronoi/build.hpp>

namespace lockstep::detail {
namespace {

/// A shape in the three forms that the engine needs.
struct GridShape {
  std::size_t number = 0;
  Array<Segment> given;
  Pieces snapped;
  Array<Segment> clean;  ///< Well-behaved. Empty until it is needed.
};

template <Machine M>
GridShape snap(M& machine, const Grid& grid, const Array<Segment>& given, std::size_t number) {
  const auto phase = machine.phase("snap to grid");
  return {number, given, distinct_segments(machine, snap_to(machine, grid, given)), {}};
}

template <Machine M>
void make_clean(M& machine, GridShape& shape, std::uint64_t seed) {
  if (!shape.clean.empty()) return;
  try {
    shape.clean = make_well_behaved(machine, shape.snapped, room_for_diagram<M>(), seed).segments;
  } catch (TooManyPieces& error) {
    error.set = shape.number;
    throw;
  }
}

/// Shared segments are at distance 0, and are the worst case for exact arithmetic.
template <Machine M>
Array<Segment> unshared(M& machine, const Array<Segment>& source, const Array<Segment>& target) {
  const auto phase = machine.phase("drop shared segments");
  return collect<Segment>(
      machine, {"unshared segments", 32}, source.size(), [=](auto& cpu, Index i, const auto& emit) {
        const Segment segment = cpu.read(source, i);
        const Index position = partition_point(
            cpu, 0, target.size(), [&](Index j) { return cpu.read(target, j) < segment; });
        if (position == target.size() || cpu.read(target, position) != segment) emit(segment);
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
std::optional<Point> farthest_on_grid(M& machine, GridShape& source, GridShape& target,
                                      std::uint64_t seed) {
  if (unshared(machine, source.snapped.segments, target.snapped.segments).empty())
    return std::nullopt;
  make_clean(machine, source, seed);
  make_clean(machine, target, seed);
  const auto apart = unshared(machine, source.clean, target.clean);
  if (apart.empty()) return std::nullopt;
  return farthest_point(machine, apart, target.clean, seed);
}

}  // namespace

template <Machine M>
VoronoiDistances voronoi_distances(M& machine, const Array<Segment>& a, const Array<Segment>& b,
                                   std::uint64_t seed, const WantsBack& wants_back) {
  const proof::Section part(machine, "Theorem 2", a.size() + b.size());
  const Grid grid = machine.in_phase("snap to grid", [&] { return grid_around(machine, a, b); });
  GridShape first = snap(machine, grid, a, 0);
  GridShape second = snap(machine, grid, b, 1);
  const auto directed = [&](GridShape& source, GridShape& target) {
    return measure_as_given(machine, grid, source.given, target.given,
                            farthest_on_grid(machine, source, target, seed));
  };
  VoronoiDistances found{directed(first, second)};
  if (wants_back && wants_back(found.a_to_b)) found.b_to_a = directed(second, first);
  return found;
}

template VoronoiDistances voronoi_distances(Native&, const Array<Segment>&, const Array<Segment>&,
                                            std::uint64_t, const WantsBack&);
template VoronoiDistances voronoi_distances(Simulator&, const Array<Segment>&,
                                            const Array<Segment>&, std::uint64_t, const WantsBack&);

}  // namespace lockstep::detail
