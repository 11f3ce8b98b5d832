// The longitude and latitude on which a shape's reference system is based.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <lockstep/geometry/ellipsoid.hpp>
#include <lockstep/geometry/shape.hpp>

namespace lockstep::detail {

struct Datum {
  std::string crs;  ///< The geographic system, as in `Shape`.
  Ellipsoid figure;
  double degrees_per_unit = 1;
  std::string definition;  ///< What WKT 2 has between the brackets of a base system.
};

/// The first ellipsoid in this WKT 2, if it is nearly round.
std::optional<Ellipsoid> figure_in(std::string_view wkt);

/// It warns if, without GDAL, it has to guess the ellipsoid.
Datum datum_of(Shape& shape);

/// Of each shape that PROJ can shift to the target's datum only to a metre or worse. Several shapes
/// on one datum are all shifted alike, which leaves their distances as they are.
void warn_of_coarse_shifts(std::span<Shape> shapes, const std::string& target);

/// The same for a shift whose error is known, or else infinite.
void warn_of_shift(Shape& shape, const std::string& target, double metres);

}  // namespace lockstep::detail
