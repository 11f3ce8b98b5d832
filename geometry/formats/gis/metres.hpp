// What `crs=auto` does: it brings shapes to longitude and latitude on one datum, and from there to
// one plane, unless each pair is to get its own. Shapes that are there already need no GDAL.
#pragma once

#include <optional>
#include <span>

#include <lockstep/geometry/ellipsoid.hpp>
#include <lockstep/geometry/shape.hpp>

namespace lockstep::detail {

/// Leaves them in degrees on the first one's datum, whose ellipsoid it returns. Their tolerances
/// are then in metres.
Ellipsoid bring_to_globe(std::span<Shape> shapes);

/// The longitude and latitude of a point, if `project_to_metres` made that system.
std::optional<Point> degrees_at(Point point, const std::string& crs);

/// Why `bring_to_globe`, or else `project_to_metres`, would refuse the shapes. It tries a sample.
std::optional<Diagnostic> obstacle_to_metres(std::span<const Shape> shapes, bool needs_one_plane);

}  // namespace lockstep::detail
