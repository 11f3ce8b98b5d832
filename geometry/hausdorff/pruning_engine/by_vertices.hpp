// What the vertices of two shapes tell of their distance, in one task. Where one shape is compared
// with many, that is mostly enough, and far quicker than the steps of pruning.
#pragma once

#include <array>
#include <cstddef>

#include <lockstep/geometry/index/indexed_shape.hpp>

namespace lockstep::detail {

/// Whether one of a few vertices of the first shape, or unless `directed` of the second, is farther
/// than `limit` from the other. `box` is around both.
template <Machine M>
bool has_far_vertex(M& machine, const IndexedShape& first, const IndexedShape& second,
                    const Box& box, bool directed, double limit);

/// Where a directed distance lies. If the two are equal, pruning would give that very number.
struct DistanceRange {
  double low = 0;
  double high = unbounded;
  LOCKSTEP_FIELDS(low, high)
};

inline constexpr std::size_t most_lopsided_segments = 32;

/// From the first shape to the second, and back unless `directed`. One has an index, and the other
/// none and at most `most_lopsided_segments`. It stops at a distance above `limit`.
template <Machine M>
std::array<DistanceRange, 2> bound_lopsided_pair(M& machine, const IndexedShape& first,
                                                 const IndexedShape& second, bool directed,
                                                 double limit);

}  // namespace lockstep::detail
