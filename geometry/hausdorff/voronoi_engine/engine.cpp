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

/// The well-behaved pieces of the source that are not the target's.
template <Machine M>
Array<Segment> pieces_apart(M& machine, GridShape& source, GridShape& target, std::uint64_t seed) {
  if (unshared(machine, source.snapped.segments, target.snapped.segments).empty()) return {};
  make_clean(machine, source, seed);
  make_clean(machine, target, seed);
  return unshared(machine, source.clean, target.clean);
}

/// With few segments for each processor, most of those wait through most steps of one direction.
/// With more, a second at the same time would only double the memory, and a much smaller diagram
/// would waste its half. The smallest runs are for watching, and read better in turn.
template <Machine M>
bool has_processors_for_both(const M& machine, std::size_t a, std::size_t b) {
  constexpr std::size_t few = 64;
  return a + b >= few && a <= 2 * b && b <= 2 * a && machine.processors() > 1 &&
         std::max((a + b) / machine.processors(), machine.task_grain()) < few;
}

}  // namespace

template <Machine M>
VoronoiDistances voronoi_distances(M& machine, const Array<Segment>& a, const Array<Segment>& b,
                                   std::uint64_t seed, bool is_directed, const Suffices& suffices) {
  const proof::Section part(machine, "Theorem 2", a.size() + b.size());
  const Grid grid = machine.in_phase("snap to grid", [&] { return grid_around(machine, a, b); });
  GridShape first = snap(machine, grid, a, 0);
  GridShape second = snap(machine, grid, b, 1);
  const auto directed = [&](const GridShape& source, const GridShape& target,
                            const Array<Segment>& apart) {
    std::optional<Point> farthest;
    if (!apart.empty()) farthest = farthest_point(machine, apart, target.clean, seed);
    return measure_as_given(machine, grid, source.given, target.given, farthest);
  };
  const auto forth = pieces_apart(machine, first, second, seed);
  if (is_directed || suffices) {
    const DirectedDistance found = directed(first, second, forth);
    if (is_directed || suffices(found)) return {found};
    return {found, directed(second, first, pieces_apart(machine, second, first, seed))};
  }
  const auto back = pieces_apart(machine, second, first, seed);
  const auto direction = [&](std::size_t number) {
    return number == 0 ? directed(first, second, forth) : directed(second, first, back);
  };
  if (forth.empty() || back.empty() ||
      !has_processors_for_both(machine, first.clean.size(), second.clean.size())) {
    return {direction(0), direction(1)};
  }
  const auto both = machine.template allocate<DirectedDistance>("both directions", 2);
  machine.fork("both directions", 2,
               [&](std::size_t group) { machine.write(both, group, direction(group)); });
  return {machine.read(both, 0), machine.read(both, 1)};
}

template VoronoiDistances voronoi_distances(Native&, const Array<Segment>&, const Array<Segment>&,
                                            std::uint64_t, bool, const Suffices&);
template VoronoiDistances voronoi_distances(Simulator&, const Array<Segment>&,
                                            const Array<Segment>&, std::uint64_t, bool,
                                            const Suffices&);

}  // namespace lockstep::detail
