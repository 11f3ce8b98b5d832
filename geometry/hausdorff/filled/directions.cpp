#include <lockstep/geometry/hausdorff/filled/directions.hpp>

#include <cmath>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/hand_over.hpp>
#include <lockstep/geometry/index/filling.hpp>
#include <lockstep/geometry/numbers/vectors.hpp>
#include <lockstep/geometry/voronoi/given_diagram.hpp>

namespace lockstep::detail {
namespace {

template <Machine M>
FilledDistance between_lines(M& machine, const Array<Segment>& source, const FilledShape& target,
                             const HausdorffOptions& options) {
  if (options.engine == Engine::voronoi) {
    return {voronoi_distances(machine, source, target.segments, options.seed, true).a_to_b};
  }
  const BoxTree tree = build_box_tree(machine, source).value();
  const auto [farthest, handed_over] =
      complete(machine, tree, target.tree, prune(machine, tree, target.tree), options.seed);
  return {.farthest = farthest, .handed_over = handed_over};
}

FilledDistance as_given(FilledDistance found, const Frame& frame) {
  DirectedDistance& farthest = found.farthest;
  farthest.distance = frame.given(farthest.distance);
  farthest.from = frame.given(farthest.from);
  farthest.to = frame.given(farthest.to);
  return found;
}

template <Machine M>
FilledDistance from_parts(M& machine, const BoxTree& source, const Array<WoundPart>& parts,
                          const FilledShape& target, const HausdorffOptions& options) {
  const auto outside = compact(machine, "parts outside", parts, [](const WoundPart& part) {
    return !part.is_void && part.winding.is_outside();
  });
  const bool is_covered = outside.empty();
  const auto segments = tabulate(machine, "segments outside", is_covered ? 1 : outside.size(),
                                 [=](auto& cpu, Index i) {
                                   if (!is_covered) return cpu.read(outside, i).segment;
                                   const Point start = cpu.read(parts, 0).segment.from;
                                   return Segment{start, start};
                                 });
  FilledDistance found = between_lines(machine, segments, target, options);
  DirectedDistance& farthest = found.farthest;
  if (is_covered) {
    found.to_is_inside = farthest.distance > 0;
    farthest.distance = 0;
    farthest.to = farthest.from;
  }
  farthest.from_segment = source.input_position(
      machine, is_covered ? 0 : machine.read(outside, farthest.from_segment).origin);
  return found;
}

template <Machine M>
FilledDistance from_segments(M& machine, const FilledShape& source, const FilledShape& target,
                             const HausdorffOptions& options) {
  const auto parts = wound_parts(machine, source.tree.segments, target);
  const Frame frame(source.tree.box.with(target.tree.box));
  if (parts.size() == source.segments.size() || frame.origin() == Point{}) {
    return from_parts(machine, source.tree, parts, target, options);
  }
  // Far from the origin, the cuts were rounded too coarsely.
  const FilledShape moved = in_frame(machine, target, frame);
  const auto finer = wound_parts(machine, in_frame(machine, source.tree.segments, frame), moved);
  return as_given(from_parts(machine, source.tree, finer, moved, options), frame);
}

double half_width(const Box& box) {
  return std::min(box.high.x - box.low.x, box.high.y - box.low.y) / 2;
}

/// The vertices of the sites' diagram that are wider than `floor`, inside the source and outside
/// the target.
template <Machine M>
Array<Segment> wide_vertices(M& machine, const Array<Segment>& sites, const FilledShape& source,
                             const FilledShape& target, double floor, std::uint64_t seed) {
  const auto all = given_diagram(machine, sites, seed).vertices;
  auto points = collect<Segment>(machine, "wide vertices", all.size(),
                                 [=, box = source.tree.box](auto& cpu, Index i, const auto& emit) {
                                   const VoronoiVertex vertex = cpu.read(all, i);
                                   if (vertex.radius > floor && box.squared_to(vertex.at) == 0)
                                     emit({vertex.at, vertex.at});
                                 });
  if (points.empty()) return points;
  points = build_box_tree(machine, points).value().segments;
  for (const bool is_source : {false, true}) {
    const auto parts = wound_parts(machine, points, is_source ? source : target);
    points = collect<Segment>(machine, "vertices that count", parts.size(),
                              [=](auto& cpu, Index i, const auto& emit) {
                                const WoundPart part = cpu.read(parts, i);
                                if (part.winding.is_inside() == is_source) emit(part.segment);
                              });
  }
  return points;
}

/// A point inside the source that is farther than all on its segments, which reach `on_segments`.
template <Machine M>
std::optional<FilledDistance> from_inside(M& machine, const FilledShape& given_source,
                                          const FilledShape& given_target, double on_segments,
                                          std::uint64_t seed) {
  const Frame frame(given_source.tree.box.with(given_target.tree.box));
  const Box box = frame.local(given_source.tree.box);
  const Box around_target = frame.local(given_target.tree.box);
  const double floor = frame.local(on_segments) + frame.slack() / 2;
  // A maximum is surrounded by its nearest points.
  if (given_source.walls.empty() || box.squared_to(around_target) > 0 ||
      floor >= length_of({around_target.low, around_target.high}) / 2) {
    return std::nullopt;
  }
  const auto phase = machine.phase("inside");
  // No point of the source is farther from its segments than half its width.
  const double reach = floor + half_width(box) + 4 * frame.slack();
  const auto near =
      collect<Segment>(machine, "near segments", given_target.segments.size(),
                       [=, all = given_target.segments](auto& cpu, Index i, const auto& emit) {
                         const Segment segment = frame.local(cpu.read(all, i));
                         if (box.squared_to(Box::around(segment)) <= reach * reach) emit(segment);
                       });
  if (near.size() < 2) return std::nullopt;
  const FilledShape target = in_frame(machine, given_target, frame);
  const auto sites = outline_of(machine, target, near);
  if (sites.size() < 2) return std::nullopt;
  const auto points =
      wide_vertices(machine, sites, in_frame(machine, given_source, frame), target, floor, seed);
  if (points.empty()) return std::nullopt;
  return as_given(between_lines(machine, points, target, {.seed = seed}), frame);
}

}  // namespace

template <Machine M>
std::array<FilledDistance, 2> filled_distances(M& machine, const std::array<FilledShape, 2>& shapes,
                                               const HausdorffOptions& options, double limit) {
  const Box box = shapes[0].tree.box.with(shapes[1].tree.box);
  std::array<FilledDistance, 2> found;
  // Segments go first in both directions, as they may exceed the limit with no diagram.
  for (const bool is_inside : {false, true}) {
    for (std::size_t from = 0; from < (options.directed ? 1U : 2U); ++from) {
      const FilledShape &source = shapes[from], &target = shapes[1 - from];
      DirectedDistance& farthest = found[from].farthest;
      try {
        if (!is_inside) {
          found[from] = from_segments(machine, source, target, options);
        } else if (const auto inner =
                       from_inside(machine, source, target, farthest.distance, options.seed);
                   inner && inner->farthest.distance > farthest.distance) {
          found[from] = {inner->farthest, true, false, found[from].handed_over};
        }
      } catch (TooManyPieces& error) {
        error.set = is_inside ? 1 - from : error.set ^ from;
        throw;
      }
      if (exceeds(farthest.distance, limit, box)) return found;
    }
  }
  return found;
}

template std::array<FilledDistance, 2> filled_distances(Native&, const std::array<FilledShape, 2>&,
                                                        const HausdorffOptions&, double);
template std::array<FilledDistance, 2> filled_distances(Simulator&,
                                                        const std::array<FilledShape, 2>&,
                                                        const HausdorffOptions&, double);

}  // namespace lockstep::detail
