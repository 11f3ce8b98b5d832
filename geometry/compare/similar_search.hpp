// One group's search for the features that are most like a given one. A feature's box must lie
// within the distance of its partner's on every side, and so of any box around that. A small
// feature must also come within the distance of some part of its partner.
#pragma once

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include <lockstep/geometry/compare/feature_index.hpp>
#include <lockstep/geometry/compare/pair_measure.hpp>

namespace lockstep::detail {

template <Machine M>
class SimilarSearch {
 public:
  /// Fills the feature's row of k cells in `rows`, which holds `SimilarFeature()` so far.
  SimilarSearch(M& machine, const PairMeasure& measure, const FeatureIndex& index,
                std::size_t feature, const Box& box, const Array<SimilarFeature>& rows,
                std::size_t k)
      : machine_(machine),
        measure_(measure),
        index_(index),
        by_parts_(index.parts && box.longer_side() <= index.small_side),
        entries_(by_parts_ ? index.parts.value() : index.wholes.value()),
        tree_(entries_.tree),
        feature_(feature),
        box_(box),
        rows_(rows),
        k_(k) {
    tried_.fill(no_index);
  }

  /// A search that began with a poor candidate would measure many. So the boxes alone first give
  /// the k-th least bound, and the features up to that bound go before the others.
  void run() {
    if (by_parts_) return visit_node({}, 0);
    visit_node({.measures = false}, 0);
    const double likely = is_full() ? last_.distance : unbounded;
    count_ = 0;
    visit_node({.highest = likely}, 0);
    if (is_full() && last_.distance > likely) visit_node({.lowest = likely}, 0);
  }

 private:
  using Bounds = std::array<double, fan_out>;

  /// It takes the features whose bounds are above `lowest`, up to `highest`.
  struct Pass {
    bool measures = true;
    double lowest = -1;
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
  [[nodiscard]] double margin(const Box& other) const {
    return 0x1p-44 * box_.with(other).longer_side();
  }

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

  void visit_node(const Pass& pass, std::size_t position) {
    const BoxNode node = machine_.read(tree_.nodes, position);
    Bounds bounds;
    for (std::size_t k = 0; k < fan_out; ++k) bounds[k] = bound_of_entry(node.child(k), false);
    const std::size_t first_lowest = tree_.first_node(1);
    in_order(pass, bounds, [&](std::size_t k) {
      if (position < first_lowest) return visit_node(pass, position * fan_out + 1 + k);
      visit_leaf(pass, machine_.read(tree_.leaves, (position - first_lowest) * fan_out + k));
    });
  }

  void visit_leaf(const Pass& pass, Range leaf) {
    std::array<Box, fan_out> boxes;
    Bounds bounds;
    for (Index k = 0; k < fan_out; ++k) {
      if (k < leaf.size()) boxes[k] = Box::around(machine_.read(tree_.segments, leaf.begin + k));
      bounds[k] = bound_of_entry(boxes[k], !measure_.is_directed());
    }
    in_order(pass, bounds, [&](std::size_t k) {
      if (!pass.measures) return keep({0, bounds[k]});
      if (bounds[k] <= pass.lowest) return;
      const Index position = tree_.input_position(machine_, leaf.begin + static_cast<Index>(k));
      const Index other = machine_.read(entries_.features, position);
      if (!by_parts_) return try_feature(other, boxes[k]);
      if (std::ranges::find(tried_, other) != tried_.end()) return;
      tried_[tries_++ % tried_.size()] = other;
      const Box box = machine_.read(index_.boxes, other);
      if (!is_full() || lower_bound(box, false) <= last_.distance) try_feature(other, box);
    });
  }

  void try_feature(std::size_t other, const Box& box) {
    if (!is_full()) return keep({other, measure_.distance(machine_, {feature_, other})});
    if (last_.distance == 0 && other > last_.feature) return;
    const auto distance = measure_.distance_within(machine_, {feature_, other}, box_.with(box),
                                                   last_.distance + margin(box));
    if (distance) keep({other, *distance});
  }

  void keep(const SimilarFeature& found) {
    const auto beats = [&](const SimilarFeature& known) {
      return std::tie(found.distance, found.feature) < std::tie(known.distance, known.feature);
    };
    if (is_full() && !beats(last_)) return;
    const std::size_t row = feature_ * k_;
    for (std::size_t place = count_; by_parts_ && place > 0; --place) {
      const SimilarFeature known = machine_.read(rows_, row + place - 1);
      if (known.feature == found.feature) return;
      if (!beats(known)) break;
    }
    count_ = std::min(count_ + 1, k_);
    std::size_t place = count_ - 1;
    for (; place > 0; --place) {
      const SimilarFeature before = machine_.read(rows_, row + place - 1);
      if (!beats(before)) break;
      machine_.write(rows_, row + place, before);
    }
    machine_.write(rows_, row + place, found);
    last_ = machine_.read(rows_, row + count_ - 1);
  }

  [[nodiscard]] bool is_full() const { return count_ == k_; }

  M& machine_;
  const PairMeasure& measure_;
  const FeatureIndex& index_;
  bool by_parts_;
  const FeatureTree& entries_;
  const BoxTree& tree_;
  std::size_t feature_;
  Box box_;
  const Array<SimilarFeature>& rows_;
  std::size_t k_;
  std::size_t count_ = 0;
  SimilarFeature last_;
  double parts_margin_ = margin(tree_.box);
  std::array<Index, 2 * fan_out> tried_;  ///< The latest features, whose other parts may follow.
  std::size_t tries_ = 0;
};

}  // namespace lockstep::detail
