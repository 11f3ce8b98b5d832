// Cuts outlines to the viewports of nested `svg` and `symbol` elements.
#pragma once

#include <span>
#include <vector>

#include <lockstep/geometry/formats/svg/values.hpp>

namespace lockstep::detail {

/// The points at which `normal · p + offset` is at least 0.
struct HalfPlane {
  Point normal;
  double offset = 0;
};

/// Adds the four sides of the rectangle from (0, 0) to `size`, as `transform` places it.
void add_sides(std::vector<HalfPlane>& sides, Point size, const Transform& transform);

/// Adds the parts of a segment, or of a `curve` on that chord, that lie within all the sides.
/// Returns whether that is the whole of it.
bool add_clipped(const Segment& chord, const Curve* curve, std::span<const HalfPlane> sides,
                 ShapeBuilder& builder);

}  // namespace lockstep::detail
