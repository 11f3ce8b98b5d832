// Makes a set of segments well-behaved. This is sequential, and lies outside the paper's theorem.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

/// n segments can cross n²/2 times, and each crossing makes seven more sites.
inline constexpr std::size_t max_self_crossings = 1'000'000;

/// Snap rounding (Greene and Yao; Hobby), for segments on the grid: each unit square with an end or
/// a crossing in it is *hot*, and each segment is led through the centres of the hot squares that
/// it meets. No point moves more than √½ units, and the pieces are equal or share at most ends.
/// Throws `InputError` past `max_self_crossings`, or past four pieces for each of those and each
/// segment.
std::vector<Segment> snap_round(std::span<const Segment> segments);

}  // namespace lockstep::detail
