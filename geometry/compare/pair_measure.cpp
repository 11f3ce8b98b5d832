#include <lockstep/geometry/compare/pair_measure.hpp>

#include <algorithm>

#include <fmt/core.h>

#include <lockstep/geometry/diagnostic.hpp>
#include <lockstep/geometry/frechet/load.hpp>
#include <lockstep/geometry/frechet/walking_engine/engine.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/by_vertices.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/engine.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/small_pair.hpp>
#include <lockstep/pram/detail/borrow.hpp>

namespace lockstep::detail {
namespace {

std::string feature_name(std::size_t position, const char* list) {
  return fmt::format("the feature at position {} of {}", position, list);
}

void validate_each(FeatureList features, const char* name) {
  for (std::size_t i = 0; i < features.size(); ++i) {
    if (!has_valid_coordinates(features[i])) validate(features[i], feature_name(i, name));
  }
}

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

}  // namespace

PairMeasure::Lines::Lines(FeatureList features, const char* name) {
  starts.reserve(features.size() + 1);
  for (const std::span<const Segment> feature : features) {
    if (const Segment* next = after_gap(feature)) {
      throw InputError(Diagnostic{
          "not_one_line",
          "{feature} is not one line, as the Fréchet distance needs: a part begins at {at}",
          {{"feature", feature_name(starts.size() - 1, name)}, {"at", next->from}}});
    }
    if (!feature.empty()) vertices.push_back(feature.front().from);
    for (const Segment& segment : feature) vertices.push_back(segment.to);
    starts.push_back(vertices.size());
  }
}

PairMeasure::PairMeasure(FeatureList a, FeatureList b, const ManyOptions& options)
    : a_(a),
      b_(b),
      is_frechet_(options.measure == Measure::frechet),
      is_directed_(options.directed) {
  if (is_frechet_ && is_directed_) throw InputError("the Fréchet distance has no directed form");
  validate_each(a, "a");
  validate_each(b, "b");
  if (!is_frechet_) return;
  lines_of_a_ = {a, "a"};
  lines_of_b_ = {b, "b"};
}

template <Machine M>
void PairMeasure::prepare(M& machine, const Uses& of_a, const Uses& of_b) {
  if (is_frechet_) return;
  // Groups could not hand over their arrays, so features take turns, and each must be worth that.
  constexpr std::size_t least_saving = 1024;
  const auto index_each = [&](FeatureList features, const Uses& uses, Indexes& indexes) {
    for (std::size_t i = 0; i < features.size(); ++i) {
      const std::size_t size = features[i].size();
      if (size <= most_lopsided_segments || uses[i] < 2 || size * uses[i] < least_saving) continue;
      const auto phase = machine.phase("index features");
      indexes.emplace(i, index_shape(machine, borrow(machine, "feature", features[i])));
    }
  };
  index_each(a_, of_a, indexes_of_a_);
  index_each(b_, of_b, indexes_of_b_);
}

template <Machine M>
Shapes PairMeasure::load(M& machine, FeaturePair pair) const {
  const auto one = [&](const char* name, FeatureList features, const Indexes& indexes,
                       std::size_t i) -> IndexedShape {
    const auto found = indexes.find(i);
    if (found == indexes.end()) return {borrow(machine, name, features[i])};
    return {found->second.segments, &found->second};
  };
  return {one("a", a_, indexes_of_a_, pair.a), one("b", b_, indexes_of_b_, pair.b)};
}

template <Machine M>
std::optional<double> PairMeasure::frechet_of(M& machine, FeaturePair pair, double limit) const {
  const auto [lines, frame] = load_lines(machine, lines_of_a_[pair.a], lines_of_b_[pair.b]);
  if (limit < unbounded) {
    const double leash = tolerated(limit, frame);
    if (lines.least > leash || !decide_by_walking(machine, lines, leash)) return std::nullopt;
  }
  return frame.given(distance_by_walking(machine, lines).distance);
}

template <Machine M>
double PairMeasure::distance(M& machine, FeaturePair pair) const {
  if (a_[pair.a].empty() || b_[pair.b].empty()) return std::numeric_limits<double>::quiet_NaN();
  return (is_frechet_ ? frechet_of(machine, pair, unbounded)
                      : hausdorff_of(machine, load(machine, pair), is_directed_, unbounded))
      .value();
}

template <Machine M>
std::optional<double> PairMeasure::distance_within(M& machine, FeaturePair pair, const Box& box,
                                                   double limit) const {
  const Shapes shapes = load(machine, pair);
  if (is_frechet_ && has_far_end(machine, shapes, Frame(box), limit)) return std::nullopt;
  // The Fréchet distance is at least the Hausdorff distance.
  if (!is_tiny(shapes) && !is_lopsided(shapes) &&
      has_far_vertex(machine, shapes[0], shapes[1], box, is_directed_, limit)) {
    return std::nullopt;
  }
  if (!is_frechet_) return hausdorff_of(machine, shapes, is_directed_, limit);
  return is_tiny(shapes) ? frechet_of(machine, pair, unbounded) : frechet_of(machine, pair, limit);
}

template void PairMeasure::prepare(Native&, const Uses&, const Uses&);
template void PairMeasure::prepare(Simulator&, const Uses&, const Uses&);
template double PairMeasure::distance(Native&, FeaturePair) const;
template double PairMeasure::distance(Simulator&, FeaturePair) const;
template std::optional<double> PairMeasure::distance_within(Native&, FeaturePair, const Box&,
                                                            double) const;
template std::optional<double> PairMeasure::distance_within(Simulator&, FeaturePair, const Box&,
                                                            double) const;

}  // namespace lockstep::detail
