// GDAL gives MapInfo's ellipses, arcs and rounded corners as vertices about 2° apart. Each such run
// ends with its last vertex twice, and fixes its ellipse, so the curves can be had back.
#pragma once

#include <span>

#include <lockstep/geometry/formats/common/shape_builder.hpp>

namespace lockstep::detail {

/// Returns false, having added nothing, if the path has no such run.
bool add_with_arcs(std::span<const Point> vertices, ShapeBuilder& builder);

}  // namespace lockstep::detail
