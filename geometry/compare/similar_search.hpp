// One group's search for the features that are most like a given one. A feature's box must lie
// within the distance of its partner's on every side, and so of any box around that. A small
// feature must also come within the distance of some part of its partner.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>
#include <utility>

#include <lockstep/geometry/compare/feature_index.hpp>
#include <lockstep/geometry/compare/pair_measure.hpp>

namespace lockstep::detail {

/// More than the error of a distance between two features in this box.
inline double margin_in(const Box& box) { return 0x1p-44 * box.longer_side(); }

/// The distance of two features with segments, which `box` is around, if it is at most `limit`.
template <Machine M>
std::optional<double> distance_up_to(M& machine, const PairMeasure& measure, FeaturePair pair,
                                     const Box& box, double limit) {
  if (limit == unbounded) return measure.distance(machine, pair);
  const auto distance = measure.distance_within(machine, pair, box, limit + margin_in(box));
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
        by_parts_(index.parts && box.longer_side() <= index.small_side),
        entries_(by_parts_ ? index.parts.value() : index.wholes.value()),
        tree_(entries_.tree),
        feature_(feature),
        box_(box),
        within_(within) {
    tried_.fill(no_index);
  }

  /// Calls `visit(other)` for the features that the boxes allow within the limit. One with several
  /// parts may come again.
  template <class Visit>
  void for_each_candidate(const Visit& visit) {
    for_each_feature(-1, within_, [&](Index other, const Box&) { visit(other); });
  }

  /// Fills the feature's row of k cells in `rows`, which holds `SimilarFeature()` so far.
  ///
  /// A search that began with a poor candidate would measure many. So the boxes alone first give
  /// the k-th least bound, and the features up to that bound go before the others.
  void fill_row(const Array<SimilarFeature>& rows, std::size_t k) {
    rows_ = &rows;
    k_ = k;
    const auto measure = [&](Index other, const Box& box) { try_feature(other, box); };
    if (by_parts_) return for_each_feature(-1, within_, measure);
    visit_node({.measures = false, .highest = within_}, 0, [&](Index, const Box&, double bound) {
      keep({0, bound});
    });
    const double likely = limit();
    for (; count_ > 0; --count_) machine_.write(rows, feature_ * k + count_ - 1, {});
    for_each_feature(-1, likely, measure);
    if (limit() > likely) for_each_feature(likely, within_, measure);
  }

 private:
  using Bounds = std::array<double, fan_out>;

  /// It takes the entries whose bounds are at most `highest`.
  struct Pass {
    bool measures = true;
    double highest = unbounded;
  };

  /// Less the error of a distance, so that the result is that of trying every pair.
  [[nodiscard]] double lower_bound(const Box& other, bool both_ways) const {
    if (other.low.x == unbounded) return unbounded;
    const auto gap = [](double low, double high) { return std::max(0.0, low - high); };
    const Point apart{gap(other.low.x, box_.high.x) + gap(box_.low.x, other.high.x),
                      gap(other.low.y, box_.high.y) + gap(box_.low.y, other.high.y)};
    const auto overhang = [&](const Box& inner, const Box& outer) {
      const double x = std::max(gap(outer.low.x, inner.low.x), gap(inner.high.x, outer.high.x));
      const double y = std::max(gap(outer.low.y, inner.low.y), gap(inner.high.y, outer.high.y));
      // The outermost point on one axis is at least the boxes' gap away on the other.
      const double squared = std::max(x * x + apart.y * apart.y, y * y + apart.x * apart.x);
      // Squares that leave the range must not put a node's bound above its features'.
      return std::max({x, y, squared > 0x1p-900 ? std::sqrt(std::min(squared, 0x1p1000)) : 0});
    };
    const double bound = std::max(overhang(box_, other), both_ways ? overhang(other, box_) : 0);
    return std::max(0.0, bound - margin(other));
  }
  [[nodiscard]] double gap_to(const Box& part) const {
    if (part.low.x == unbounded) return unbounded;
    const double squared = box_.squared_to(part);
    return squared > 0x1p-900 ? std::sqrt(std::min(squared, 0x1p1000)) : 0;
  }
  [[nodiscard]] double bound_of_entry(const Box& box, bool both_ways) const {
    return by_parts_ ? std::max(0.0, gap_to(box) - parts_margin_) : lower_bound(box, both_ways);
  }
  [[nodiscard]] double margin(const Box& other) const { return margin_in(box_.with(other)); }

  /// Calls `visit(k)` for ever greater bounds, while they leave hope.
  template <class Visit>
  void in_order(const Pass& pass, Bounds bounds, const Visit& visit) {
    while (true) {
      const auto least = std::ranges::min_element(bounds);
      const double bound = std::exchange(*least, unbounded);
      if (bound == unbounded || bound > pass.highest) return;
      if (is_full() && (pass.measures ? bound > last_.distance : bound >= last_.distance)) return;
      visit(static_cast<std::size_t>(least - bounds.begin()));
    }
  }

  /// Calls `visit(cell of the tree, box, bound)`.
  template <class Visit>
  void visit_node(const Pass& pass, std::size_t position, const Visit& visit) {
    const BoxNode node = machine_.read(tree_.nodes, position);
    Bounds bounds;
    for (std::size_t k = 0; k < fan_out; ++k) bounds[k] = bound_of_entry(node.child(k), false);
    const std::size_t first_lowest = tree_.first_node(1);
    in_order(pass, bounds, [&](std::size_t k) {
      if (position < first_lowest) return visit_node(pass, position * fan_out + 1 + k, visit);
      visit_leaf(pass, machine_.read(tree_.leaves, (position - first_lowest) * fan_out + k), visit);
    });
  }

  template <class Visit>
  void visit_leaf(const Pass& pass, Range leaf, const Visit& visit) {
    std::array<Box, fan_out> boxes;
    Bounds bounds;
    for (Index k = 0; k < fan_out; ++k) {
      if (k < leaf.size()) boxes[k] = Box::around(machine_.read(tree_.segments, leaf.begin + k));
      bounds[k] = bound_of_entry(boxes[k], !measure_.is_directed());
    }
    in_order(pass, bounds, [&](std::size_t k) {
      visit(leaf.begin + static_cast<Index>(k), boxes[k], bounds[k]);
    });
  }

  /// Calls `visit(feature, box)` for those whose bounds are above `lowest`, up to `highest`.
  template <class Visit>
  void for_each_feature(double lowest, double highest, const Visit& visit) {
    visit_node({.highest = highest}, 0, [&](Index cell, const Box& entry, double bound) {
      if (bound <= lowest) return;
      const Index other = machine_.read(entries_.features, tree_.input_position(machine_, cell));
      if (!by_parts_) return visit(other, entry);
      if (std::ranges::find(tried_, other) != tried_.end()) return;
      tried_[tries_++ % tried_.size()] = other;
      const Box box = machine_.read(index_.boxes, other);
      if (lower_bound(box, false) <= limit()) visit(other, box);
    });
  }

  void try_feature(std::size_t other, const Box& box) {
    if (is_full() && last_.distance == 0 && other > last_.feature) return;
    const auto distance =
        distance_up_to(machine_, measure_, {feature_, other}, box_.with(box), limit());
    if (distance) keep({other, *distance});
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

  [[nodiscard]] bool is_full() const { return count_ == k_; }
  [[nodiscard]] double limit() const { return is_full() ? last_.distance : within_; }

  M& machine_;
  const PairMeasure& measure_;
  const FeatureIndex& index_;
  bool by_parts_;
  const FeatureTree& entries_;
  const BoxTree& tree_;
  std::size_t feature_;
  Box box_;
  double within_;
  const Array<SimilarFeature>* rows_ = nullptr;
  std::size_t k_ = no_feature;
  std::size_t count_ = 0;
  SimilarFeature last_;
  double parts_margin_ = margin(tree_.box);
  std::array<Index, 2 * fan_out> tried_;  ///< The latest features, whose other parts may follow.
  std::size_t tries_ = 0;
};

}  // namespace lockstep::detail
