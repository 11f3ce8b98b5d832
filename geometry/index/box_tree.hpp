// A packed tree of boxes over a set of segments (Kamel and Faloutsos's Hilbert R-tree). A leaf is
// a short chain of segments that follow each other in the input, so a map has few leaves to sort
// and its segments stay where they are. Only input without such chains is rearranged.
// CREW, O(n) work and memory, O(n/p + log n) time.
#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include <lockstep/algorithms/search.hpp>
#include <lockstep/geometry/index/frame.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// The most children of a node, and the most segments of a leaf.
inline constexpr std::size_t fan_out = 8;
using Lanes = std::array<double, fan_out>;

/// The boxes of a node's children, laid out for vector instructions. A missing child's is empty.
struct BoxNode {
  Lanes left, bottom, right, top;
  LOCKSTEP_FIELDS(left, bottom, right, top)

  [[nodiscard]] Box child(std::size_t k) const {
    return {{left[k], bottom[k]}, {right[k], top[k]}};
  }
  void set_child(std::size_t k, const Box& box) {
    left[k] = box.low.x;
    bottom[k] = box.low.y;
    right[k] = box.high.x;
    top[k] = box.high.y;
  }
  [[nodiscard]] Box box() const {
    Box all;
    for (std::size_t k = 0; k < fan_out; ++k) all = all.with(child(k));
    return all;
  }
};

/// It depends on the segments alone, and not on the machine.
struct BoxTree {
  /// The number of leaves below a full node. Height 1 is just above the leaves.
  static constexpr std::size_t leaves_below(std::size_t height) {
    return std::size_t{1} << (3 * height);
  }
  /// Where the nodes of a height begin in `nodes`.
  [[nodiscard]] std::size_t first_node(std::size_t level) const {
    return (leaves_below(height - level) - 1) / (fan_out - 1);
  }
  [[nodiscard]] std::size_t node_count(std::size_t level) const {
    return (leaves.size() + leaves_below(level) - 1) >> (3 * level);
  }

  /// Where one of `segments` stands in the input.
  template <Machine M>
  Index input_position(M& machine, Index segment) const {
    return positions.empty() ? segment : machine.read(positions, segment);
  }

  Array<Segment> segments;
  Array<Index> positions;  ///< Empty if `segments` is the input itself.
  Array<Range> leaves;     ///< Of `segments`.
  Array<BoxNode> nodes;    ///< The children of node i are 8i + 1 to 8i + 8.
  std::size_t height = 1;
  Box box;
};

/// Nothing if there is no segment, or a coordinate is not a number within `max_coordinate`.
template <Machine M>
std::optional<BoxTree> build_box_tree(M& machine, const Array<Segment>& segments);

}  // namespace lockstep::detail
