// A second index over a set of segments, for when their boxes overlap. Segments are grouped by both
// ends (end_splits.hpp), and each group is bounded by a *strip*: a box that is turned along it. The
// strip of parallel lines is as thin as they are, and that of an arc as thin as its sagitta.
// It costs several box trees to build, and holds for one frame.
#pragma once

#include <lockstep/geometry/index/bands.hpp>
#include <lockstep/geometry/index/end_splits.hpp>

namespace lockstep::detail {

/// The unit vectors along the strips of a node's children.
struct AxisNode {
  Lanes x, y;
  LOCKSTEP_FIELDS(x, y)
};

struct StripTree {
  [[nodiscard]] bool empty() const { return sites.empty(); }

  Array<PlacedSite> sites;  ///< Each in the direction in which it was given.
  Array<Branch> branches;
  Array<Band> bands;  ///< One for each branch.
  /// The rest have a cell for each node.
  Array<AxisNode> axes;
  Array<BoxNode> strips;      ///< In coordinates along and across the axes.
  Array<BoxNode> from_boxes;  ///< Of the sites, when none runs backwards.
  Array<BoxNode> to_boxes;
};

/// For at least `fan_out` segments.
template <Machine M>
StripTree build_strip_tree(M& machine, const Array<Segment>& segments, const Frame& frame);

}  // namespace lockstep::detail
