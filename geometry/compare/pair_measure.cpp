#include <lockstep/geometry/compare/pair_measure.hpp>

#include <algorithm>
#include <cmath>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/radix_sort.hpp>
#include <lockstep/geometry/compare/checks.hpp>
#include <lockstep/geometry/frechet/load.hpp>
#include <lockstep/geometry/frechet/walking_engine/engine.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/hausdorff/filled/directions.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/by_vertices.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/engine.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/small_pair.hpp>

namespace lockstep::detail {
namespace {

using Shapes = std::array<IndexedShape, 2>;

/// Below this, the distance is as quick as any test.
bool is_tiny(const Shapes& shapes) {
  constexpr std::size_t tiny = 16;
  return shapes[0].segments.size() + shapes[1].segments.size() <= tiny;
}

bool is_lopsided(const Shapes& shapes) {
  const auto& [a, b] = shapes;
  return (a.index != nullptr && b.segments.size() <= most_lopsided_segments) ||
         (b.index != nullptr && a.segments.size() <= most_lopsided_segments);
}

template <Machine M>
bool has_far_end(M& machine, const Shapes& lines, const Frame& frame, double limit) {
  const auto ends_of = [&](const Array<Segment>& line) {
    return frame.local(Segment{machine.read(line, 0).from, machine.read(line, line.size() - 1).to});
  };
  const Segment a = ends_of(lines[0].segments);
  const Segment b = ends_of(lines[1].segments);
  return std::max(length_of({a.from, b.from}), length_of({a.to, b.to})) > tolerated(limit, frame);
}

/// It prunes only in the directions that the vertices leave open.
template <Machine M>
std::optional<double> hausdorff_of(M& machine, const Shapes& shapes, bool directed, double limit) {
  const IndexedShape& a = shapes[0];
  const IndexedShape& b = shapes[1];
  std::array<DistanceRange, 2> ranges;
  if (is_lopsided(shapes)) ranges = bound_lopsided_pair(machine, a, b, directed, limit);
  const double low = std::max(ranges[0].low, ranges[1].low);
  if (low > limit) return std::nullopt;
  const auto is_open = [&](std::size_t from) {
    const DistanceRange& range = ranges[from];
    return (from == 0 || !directed) && range.low < range.high && range.high >= low;
  };
  if (!is_open(0) && !is_open(1)) return low;
  if (is_small_pair(a.segments.size(), b.segments.size())) {
    const auto [forth, back] =
        measure_small_pair(machine, a.segments, b.segments, directed, std::nullopt);
    return std::max(forth ? forth->distance : 0, back ? back->distance : 0);
  }
  const auto tree_of = [&](const IndexedShape& shape) {
    return shape.index != nullptr ? shape.index->tree
                                  : build_box_tree(machine, shape.segments).value();
  };
  const std::array trees = {tree_of(a), tree_of(b)};
  for (std::size_t from = 0; from < 2; ++from) {
    if (!is_open(from) || ranges[from].high <= limit) continue;
    if (prune(machine, trees[from], trees[1 - from], {limit}).exceeds_limit) return std::nullopt;
  }
  double distance = low;
  for (std::size_t from = 0; from < 2; ++from) {
    if (!is_open(from)) continue;
    distance =
        std::max(distance, directed_distance(machine, trees[from], trees[1 - from]).distance);
  }
  return distance;
}

template <Machine M>
std::optional<double> frechet_of(M& machine, const Shapes& shapes, double limit) {
  const auto [lines, frame] = lines_in_frame(machine, shapes[0].segments, shapes[1].segments);
  if (limit < unbounded) {
    const double leash = tolerated(limit, frame);
    if (lines.least > leash || !decide_by_walking(machine, lines, leash)) return std::nullopt;
  }
  return frame.given(distance_by_walking(machine, lines).distance);
}

/// The pairs that a feature of this size must be in to repay an index. Groups could not hand over
/// their arrays, so features take turns, and each must be worth that.
std::size_t uses_to_repay(std::size_t size) {
  constexpr std::size_t least_saving = 1024;
  return size <= most_lopsided_segments ? no_feature
                                        : std::max<std::size_t>(divide_up(least_saving, size), 2);
}

template <Machine M>
void index_each(M& machine, MeasuredList& list, const Array<Index>& chosen) {
  if (chosen.empty()) return;
  list.index_of = tabulate(machine, "indexes of features", list.features.size(),
                           [](auto&, std::size_t) { return no_index; });
  list.indexes.reserve(chosen.size());
  for (Index k = 0; k < chosen.size(); ++k) {
    const Index feature = machine.read(chosen, k);
    machine.write(list.index_of, feature, k);
    list.indexes.push_back(index_shape(machine, list.features.at(machine, feature)));
  }
}

template <Machine M>
Array<Index> repaying(M& machine, const Array<std::size_t>& sizes, std::size_t uses) {
  return collect<Index>(machine, "features to index", sizes.size(),
                        [=](auto& cpu, Index i, const auto& emit) {
                          if (uses >= uses_to_repay(cpu.read(sizes, i))) emit(i);
                        });
}

template <Machine M>
Array<Index> repaying(M& machine, const Array<std::size_t>& sizes, const Array<FeaturePair>& pairs,
                      std::size_t FeaturePair::*side) {
  const auto used = collect<Index>(
      machine, "long features", pairs.size(), [=](auto& cpu, std::size_t i, const auto& emit) {
        const auto feature = static_cast<Index>(cpu.read(pairs, i).*side);
        if (uses_to_repay(cpu.read(sizes, feature)) != no_feature) emit(feature);
      });
  radix_sort(machine, used);
  return collect<Index>(machine, "features to index", used.size(),
                        [=](auto& cpu, std::size_t i, const auto& emit) {
                          const Index feature = cpu.read(used, i);
                          if (i > 0 && cpu.read(used, i - 1) == feature) return;
                          const std::size_t last = i + uses_to_repay(cpu.read(sizes, feature)) - 1;
                          if (last < used.size() && cpu.read(used, last) == feature) emit(feature);
                        });
}

}  // namespace

template <Machine M>
PairMeasure::PairMeasure(M& machine, FeatureList a, FeatureList b, const ManyOptions& options)
    : is_frechet_(options.measure == Measure::frechet),
      is_directed_(options.directed),
      a_{{machine, "a", checked_features(a, "a", options)}, {machine, a, options.rings_of_a, 0}},
      b_{{machine, "b", checked_features(b, "b", options)}, {machine, b, options.rings_of_b, 1}} {}

template <Machine M>
void PairMeasure::prepare(M& machine, std::size_t uses_of_a, std::size_t uses_of_b) {
  if (is_frechet_) return;
  const auto phase = machine.phase("index features");
  for (MeasuredList* list : {&a_, &b_}) list->polygons.find_all_walls(machine, list->features);
  index_each(machine, a_, repaying(machine, a().sizes, uses_of_a));
  index_each(machine, b_, repaying(machine, b().sizes, uses_of_b));
}

template <Machine M>
void PairMeasure::prepare(M& machine, const Array<FeaturePair>& pairs) {
  if (is_frechet_) return;
  const auto phase = machine.phase("index features");
  for (MeasuredList* list : {&a_, &b_}) list->polygons.find_all_walls(machine, list->features);
  index_each(machine, a_, repaying(machine, a().sizes, pairs, &FeaturePair::a));
  index_each(machine, b_, repaying(machine, b().sizes, pairs, &FeaturePair::b));
}

template <Machine M>
Shapes PairMeasure::shapes_of(M& machine, FeaturePair pair) const {
  const auto one = [&](const MeasuredList& list, std::size_t i) -> IndexedShape {
    const Index k = list.indexes.empty() ? no_index : machine.read(list.index_of, i);
    return {list.features.at(machine, i), k == no_index ? nullptr : &list.indexes[k]};
  };
  return {one(a_, pair.a), one(b_, pair.b)};
}

template <Machine M>
std::optional<double> PairMeasure::filled_distance(M& machine, FeaturePair pair,
                                                   double limit) const {
  const Shapes own = shapes_of(machine, pair);
  const std::array shapes = {a_.polygons.shape(machine, pair.a, own[0]),
                             b_.polygons.shape(machine, pair.b, own[1])};
  const auto [forth, back] = filled_distances(machine, shapes, {.directed = is_directed_}, limit);
  const double distance = std::max(forth.farthest.distance, back.farthest.distance);
  return distance > limit ? std::nullopt : std::optional(distance);
}

template <Machine M>
double PairMeasure::distance(M& machine, FeaturePair pair) const {
  const Shapes shapes = shapes_of(machine, pair);
  if (shapes[0].segments.empty() || shapes[1].segments.empty()) return std::nan("");
  if (has_polygon(machine, pair)) return filled_distance(machine, pair, unbounded).value();
  return (is_frechet_ ? frechet_of(machine, shapes, unbounded)
                      : hausdorff_of(machine, shapes, is_directed_, unbounded))
      .value();
}

template <Machine M>
std::optional<double> PairMeasure::distance_within(M& machine, FeaturePair pair, const Box& box,
                                                   double limit) const {
  if (has_polygon(machine, pair)) return filled_distance(machine, pair, limit);
  const Shapes shapes = shapes_of(machine, pair);
  if (is_frechet_ && has_far_end(machine, shapes, Frame(box), limit)) return std::nullopt;
  // The Fréchet distance is at least the Hausdorff distance.
  if (!is_tiny(shapes) && !is_lopsided(shapes) &&
      has_far_vertex(machine, shapes[0], shapes[1], box, is_directed_, limit)) {
    return std::nullopt;
  }
  if (!is_frechet_) return hausdorff_of(machine, shapes, is_directed_, limit);
  return frechet_of(machine, shapes, is_tiny(shapes) ? unbounded : limit);
}

template PairMeasure::PairMeasure(Native&, FeatureList, FeatureList, const ManyOptions&);
template PairMeasure::PairMeasure(Simulator&, FeatureList, FeatureList, const ManyOptions&);
template void PairMeasure::prepare(Native&, std::size_t, std::size_t);
template void PairMeasure::prepare(Simulator&, std::size_t, std::size_t);
template void PairMeasure::prepare(Native&, const Array<FeaturePair>&);
template void PairMeasure::prepare(Simulator&, const Array<FeaturePair>&);
template double PairMeasure::distance(Native&, FeaturePair) const;
template double PairMeasure::distance(Simulator&, FeaturePair) const;
template std::optional<double> PairMeasure::distance_within(Native&, FeaturePair, const Box&,
                                                            double) const;
template std::optional<double> PairMeasure::distance_within(Simulator&, FeaturePair, const Box&,
                                                            double) const;

}  // namespace lockstep::detail
