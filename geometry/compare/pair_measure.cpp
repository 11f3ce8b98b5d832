#include <lockstep/geometry/compare/pair_measure.hpp>

#include <algorithm>

#include <fmt/core.h>

#include <lockstep/geometry/diagnostic.hpp>
#include <lockstep/geometry/frechet/load.hpp>
#include <lockstep/geometry/frechet/walking_engine/engine.hpp>
#include <lockstep/geometry/guards/validate.hpp>
#include <lockstep/geometry/hausdorff.hpp>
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
double PairMeasure::distance(M& machine, FeaturePair pair) const {
  const std::span<const Segment> a = a_[pair.a];
  const std::span<const Segment> b = b_[pair.b];
  if (a.empty() || b.empty()) return std::numeric_limits<double>::quiet_NaN();
  if (is_frechet_) {
    const auto [lines, frame] = load_lines(machine, lines_of_a_[pair.a], lines_of_b_[pair.b]);
    return frame.given(distance_by_walking(machine, lines).distance);
  }
  if (!is_small_pair(a.size(), b.size())) {
    return hausdorff(machine, a, b, {.directed = is_directed_}).distance;
  }
  const Array<Segment> first = borrow(machine, "a", a);
  const auto [forth, back] =
      measure_small_pair(machine, first, borrow(machine, "b", b), is_directed_, std::nullopt);
  return std::max(forth ? forth->distance : 0, back ? back->distance : 0);
}

template <Machine M>
bool PairMeasure::rules_out(M& machine, FeaturePair pair, double limit) const {
  const std::span<const Segment> a = a_[pair.a];
  const std::span<const Segment> b = b_[pair.b];
  constexpr std::size_t tiny = 16;
  if (a.size() + b.size() <= tiny) return false;
  if (is_frechet_) {
    const auto [lines, frame] = load_lines(machine, lines_of_a_[pair.a], lines_of_b_[pair.b]);
    const double leash = tolerated(limit, frame);
    return lines.least > leash || !decide_by_walking(machine, lines, leash);
  }
  if (!is_small_pair(a.size(), b.size())) {
    return !hausdorff_within(machine, a, b, limit, {.directed = is_directed_}).within;
  }
  const Array<Segment> first = borrow(machine, "a", a);
  const auto [forth, back] =
      measure_small_pair(machine, first, borrow(machine, "b", b), is_directed_, limit);
  return forth || back;
}

template double PairMeasure::distance(Native&, FeaturePair) const;
template double PairMeasure::distance(Simulator&, FeaturePair) const;
template bool PairMeasure::rules_out(Native&, FeaturePair, double) const;
template bool PairMeasure::rules_out(Simulator&, FeaturePair, double) const;

}  // namespace lockstep::detail
