// Segments whose longitude jumps from one edge of the map to the other.
#pragma once

#include <cmath>
#include <vector>

#include <lockstep/geometry/shape.hpp>

namespace lockstep::detail {

/// A segment that is to stand as two.
struct Cut {
  std::size_t segment;
  Point before;
  Point after;
};

/// The cuts are in the order of their segments.
void apply_cuts(Shape& shape, const std::vector<Cut>& cuts);

/// For a shape in longitude and latitude: cuts such segments at the edge, and warns.
void cut_at_antimeridian(Shape& shape);

/// The change of longitude along a segment. It goes the short way round only if that is under a
/// sixth of a `turn`, and more than nothing: maps of the world have edges from −180° to 180°.
inline double longitude_step(double from, double to, double turn) {
  const double step = to - from;
  const bool wraps = std::abs(step) > turn * 5 / 6 && std::abs(step) < turn * (1 - 1e-9);
  return wraps ? step - std::copysign(turn, step) : step;
}

}  // namespace lockstep::detail
