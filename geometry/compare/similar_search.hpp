// One group's search for the features that are most like a given one.
#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <optional>
#include <tuple>

#include <lockstep/geometry/compare/feature_index.hpp>
#include <lockstep/geometry/compare/pair_measure.hpp>

namespace lockstep::detail {

/// The distance of two features with segments, which `box` is around, if it is at most `limit`.
template <Machine M>
std::optional<double> distance_up_to(M& machine, const PairMeasure& measure, FeaturePair pair,
                                     const Box& box, double limit) {
  if (limit == unbounded) return measure.distance(machine, pair);
  const double error = 0x1p-44 * box.longer_side();
  const auto distance = measure.distance_within(machine, pair, box, limit + error);
  return distance > limit ? std::nullopt : distance;
}

template <Machine M>
class SimilarSearch {
 public:
  SimilarSearch(M& machine, const PairMeasure& measure, const FeatureIndex& index,
                std::size_t feature, const Box& box, double within)
      : machine_(machine),
        measure_(measure),
        index_(index),
        feature_(feature),
        box_(box),
        bound_{index.frame.local(box)},
        by_parts_(!index.parts.empty() && bound_.own.longer_side() <= index.small_side),
        within_(within),
        reach_(squared(within)) {
    tried_.fill(no_index);
    if (index.wholes.strays_of_branches.empty()) return;
    const Array<Segment> own = measure.a().at(machine, feature);
    bound_.probes =
        index.frame.local(Segment{machine.read(own, 0).from, machine.read(own, own.size() - 1).to});
  }

  /// Calls `visit(other)` for the features that the boxes allow within the limit. One with several
  /// parts may come again.
  template <class Visit>
  void for_each_candidate(const Visit& visit) {
    for_each_feature([&](Index other, double) { visit(other); });
  }

  /// Fills the feature's row of k cells in `rows`, which holds `SimilarFeature()` so far.
  void fill_row(const Array<SimilarFeature>& rows, std::size_t k) {
    rows_ = &rows;
    k_ = k;
    constexpr std::size_t cheap_pair = 32;
    const bool is_cheap =
        machine_.read(measure_.a().sizes, feature_) + index_.mean_size <= cheap_pair;
    const proof::Loop tries(machine_,
                            {"a search tries each feature or part at most once", bounds::n,
                             "the second descent takes only bounds above those of the first"},
                            (by_parts_ ? index_.parts : index_.wholes).entries.size());
    double done = -unbounded;
    for (const double highest : {by_parts_ || is_cheap ? reach_ : kth_bound(), unbounded}) {
      reach_ = std::min(highest, squared(limit()));
      if (reach_ <= done) return;
      for_each_feature([&](Index other, double bound) {
        if (bound <= done) return;
        proof::turn(machine_);
        try_feature(other);
      });
      done = highest;
    }
  }

 private:
  [[nodiscard]] bool is_full() const { return count_ == k_; }
  [[nodiscard]] double limit() const { return is_full() ? last_.distance : within_; }

  /// As the bounds are. All of a frame lies within 2.
  [[nodiscard]] double squared(double distance) const {
    const double local =
        std::min(index_.frame.local(distance + std::numeric_limits<double>::denorm_min()), 2.0);
    return local * local;
  }

  /// Calls `visit(feature, bound)` for those within `reach_`.
  template <class Visit>
  void for_each_feature(const Visit& visit) {
    using enum ExtentBound::Kind;
    if (!measure_.is_directed())
      return descend<alike>(machine_, index_.wholes, bound_, reach_, visit);
    if (!by_parts_ && !index_.wholes.strays_of_branches.empty())
      return descend<along>(machine_, index_.wholes, bound_, reach_, visit);
    if (!by_parts_) return descend<inside>(machine_, index_.wholes, bound_, reach_, visit);
    descend<touches>(machine_, index_.parts, {bound_.own, index_.widest}, reach_,
                     [&](Index other, double bound) {
                       const Box whole = index_.frame.local(machine_.read(index_.boxes, other));
                       if (std::ranges::find(tried_, other) != tried_.end()) return;
                       tried_[tries_++ % tried_.size()] = other;
                       if (bound_.squared<inside>(whole, whole) <= reach_) visit(other, bound);
                     });
  }

  /// A search that began with a poor candidate would measure many. So the features with the k least
  /// bounds go before the others.
  double kth_bound() {
    double kth = reach_;
    for_each_feature([&](Index, double bound) {
      keep({0, bound});
      if (is_full()) reach_ = std::nextafter(kth = last_.distance, -unbounded);
    });
    for (; count_ > 0; --count_) machine_.write(*rows_, feature_ * k_ + count_ - 1, {});
    return kth;
  }

  [[gnu::noinline]] void try_feature(std::size_t other) {
    if (is_full() && last_.distance == 0 && other > last_.feature) return;
    const Box box = box_.with(machine_.read(index_.boxes, other));
    const auto distance = distance_up_to(machine_, measure_, {feature_, other}, box, limit());
    if (!distance) return;
    keep({other, *distance});
    reach_ = std::min(reach_, squared(limit()));
  }

  void keep(const SimilarFeature& found) {
    const auto beats = [&](const SimilarFeature& known) {
      return std::tie(found.distance, found.feature) < std::tie(known.distance, known.feature);
    };
    if (is_full() && !beats(last_)) return;
    const std::size_t row = feature_ * k_;
    for (std::size_t place = count_; by_parts_ && place > 0; --place) {
      const SimilarFeature known = machine_.read(*rows_, row + place - 1);
      if (known.feature == found.feature) return;
      if (!beats(known)) break;
    }
    count_ = std::min(count_ + 1, k_);
    std::size_t place = count_ - 1;
    for (; place > 0; --place) {
      const SimilarFeature before = machine_.read(*rows_, row + place - 1);
      if (!beats(before)) break;
      machine_.write(*rows_, row + place, before);
    }
    machine_.write(*rows_, row + place, found);
    last_ = machine_.read(*rows_, row + count_ - 1);
  }

  M& machine_;
  const PairMeasure& measure_;
  const FeatureIndex& index_;
  std::size_t feature_;
  Box box_;
  ExtentBound bound_;
  bool by_parts_;
  double within_;
  double reach_;  ///< The greatest bound that is still of interest.
  const Array<SimilarFeature>* rows_ = nullptr;
  std::size_t k_ = no_feature;
  std::size_t count_ = 0;
  SimilarFeature last_;
  std::array<Index, 2 * fan_out> tried_;  ///< The latest features, whose other parts may follow.
  std::size_t tries_ = 0;
};

}  // namespace lockstep::detail
