#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

/// The points at which segments on the grid cross, by CGAL's exact sweep in O((n + k) log n) time,
/// rounded to the grid with halves going up. Throws `InputError` as soon as there are more than
/// `limit`.
std::vector<Point> rounded_crossings(std::span<const Segment> segments, std::size_t limit);

}  // namespace lockstep::detail
