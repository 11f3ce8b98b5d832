// The shape of a tree over segments as points (from, to) of four dimensions. A group is cut across
// its widest coordinate near the middle, not at the median, so families of other directions and
// stray points come apart at once, and a family of parallel lines stays in one piece.
// CREW, O(n log n) work and O(n) memory. One task cuts a whole node, so the time is O(n).
#pragma once

#include <cstddef>
#include <vector>

#include <lockstep/algorithms/search.hpp>
#include <lockstep/geometry/index/box_tree.hpp>
#include <lockstep/geometry/index/distances.hpp>

namespace lockstep::detail {

/// From this depth on nodes are cut by count, which takes at most 11 more levels.
inline constexpr std::size_t deepest_cut_by_place = 17;
inline constexpr std::size_t most_levels = deepest_cut_by_place + 12;

/// Parallel segments must agree on which end is the first. Those that are within rounding of one
/// direction cannot, so that is a direction in which nobody draws.
inline bool runs_backwards(const Segment& segment) {
  return dot(difference(segment.to, segment.from), {0.8173, 0.5762}) < 0;
}

inline Segment reversed_if(bool reverses, const Segment& segment) {
  return reverses ? Segment{segment.to, segment.from} : segment;
}

/// A segment in a frame's coordinates, with its position among those that were given.
struct PlacedSite {
  Segment segment;
  Index position = 0;
  bool is_reversed = false;
  LOCKSTEP_FIELDS(segment, position, is_reversed)
};

/// A child of a node. A missing one has no sites, and a leaf no `node`.
struct Branch {
  Range sites;
  Index node = no_index;
  LOCKSTEP_FIELDS(sites, node)
};

struct EndSplits {
  Array<Branch> branches;           ///< Those of node i are 8i to 8i + 7. The root is node 0.
  std::vector<std::size_t> levels;  ///< Where each level's branches begin, and their number.
};

/// The boxes around the first and around the second ends of some sites.
struct EndBoxes {
  Box from;
  Box to;
  LOCKSTEP_FIELDS(from, to)

  [[nodiscard]] EndBoxes with(const Segment& segment) const {
    return {from.with(segment.from), to.with(segment.to)};
  }
};

/// What becomes of more equal sites than a leaf holds.
enum class EqualSites { one_stays, all_stay };

/// Rearranges the sites, none of which runs backwards.
template <Machine M>
EndSplits split_by_ends(M& machine, const Array<PlacedSite>& sites, EqualSites equal);

}  // namespace lockstep::detail
