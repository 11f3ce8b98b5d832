// The shape of a segment tree, which is arithmetic alone.
//
// The *events* are the distinct ends of all curves, numbered in sweep order. Leaf i is the open
// slab between the events i and i + 1. Nodes are numbered as in a heap: the root is 1, and the
// children of v are 2v and 2v + 1. The leaves are level 0.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>

#include <lockstep/pram/cell.hpp>

namespace lockstep {

/// What lies strictly between two events: the extent of a curve or of a node's slab.
struct Span {
  Index left = 0;
  Index right = 0;
  LOCKSTEP_FIELDS(left, right)

  friend bool operator==(const Span&, const Span&) = default;
};

constexpr Span common_span(Span a, Span b) {
  return {std::max(a.left, b.left), std::min(a.right, b.right)};
}

enum class End : Index { left, right };
inline constexpr std::array<End, 2> both_ends = {End::left, End::right};

constexpr Index event_at(Span span, End end) { return end == End::left ? span.left : span.right; }

class Slabs {
 public:
  Slabs() = default;
  /// One leaf is spare, so that every event has a leaf to its right.
  explicit Slabs(std::size_t events) : leaves_(std::bit_ceil(static_cast<Index>(events))) {}

  [[nodiscard]] Index levels() const { return std::bit_width(leaves_); }
  /// One more than the highest node.
  [[nodiscard]] std::size_t nodes() const { return 2 * std::size_t{leaves_}; }

  [[nodiscard]] Index node_over(Index leaf, Index level) const { return (leaves_ + leaf) >> level; }

  [[nodiscard]] Span slab(Index node) const {
    const Index level = levels() - std::bit_width(node);
    const Index left = (node << level) - leaves_;
    return {left, left + (Index{1} << level)};
  }

  /// The node of this level and on this side that `span` covers but whose parent it does not, or
  /// `no_index`. On the left such a node is a right child, and on the right a left child.
  [[nodiscard]] Index covered_node(Span span, Index level, End end) const {
    const Index first = node_over(span.left + (Index{1} << level) - 1, level);
    const Index past = node_over(span.right, level);
    if (first >= past) return no_index;
    if (end == End::left) return first % 2 == 1 ? first : no_index;
    return past % 2 == 1 ? past - 1 : no_index;
  }

  /// The node of this level whose slab has that end of `span` inside, or `no_index`. A node that
  /// has both ends inside is given for the left one only.
  [[nodiscard]] Index end_node(Span span, Index level, End end) const {
    const Index within = (Index{1} << level) - 1;
    const Index left = (span.left & within) != 0 ? node_over(span.left, level) : no_index;
    if (end == End::left) return left;
    const Index right = (span.right & within) != 0 ? node_over(span.right, level) : no_index;
    return right == left ? no_index : right;
  }

 private:
  Index leaves_ = 1;
};

}  // namespace lockstep
