// Leashes along an optimal walk, for pictures. Native only, in linear memory.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

struct WalkLeash {
  Segment ends;  ///< From a to b.
  /// Where they lie, as an edge's number plus the share of that edge.
  double on_a = 0;
  double on_b = 0;
};

/// In order: at the ends, at `count` − 1 evenly spaced points of the longer line, and at its
/// vertices if they are fewer than that. Each is as short as the ones before allow, and at most
/// 10⁻¹⁰ of the lines' size longer than `distance`, which must be theirs.
std::vector<WalkLeash> leashes_along_walk(std::span<const Point> a, std::span<const Point> b,
                                          double distance, std::size_t count);

}  // namespace lockstep::detail
