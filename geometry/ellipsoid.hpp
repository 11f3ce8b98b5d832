// The figure on which longitude and latitude lie.
#pragma once

#include <lockstep/geometry/segment.hpp>

namespace lockstep {

/// By default, that of WGS 84.
struct Ellipsoid {
  double radius = 6378137;  ///< Of the equator, in metres.
  double flattening = 1 / 298.257223563;
};

namespace detail {

/// GeographicLib's series for geodesics are exact up to this flattening.
inline bool is_round(const Ellipsoid& figure) {
  return figure.radius >= 1 && figure.radius <= 1e12 && figure.flattening >= 0 &&
         figure.flattening <= 0.02;
}

/// Maps count longitude from −180° or from 0°, and may run on past their edge. Rounding may have
/// left a latitude just beyond a pole.
inline bool is_on_globe(Point degrees) {
  return degrees.x >= -540 && degrees.x <= 540 && degrees.y >= -90.001 && degrees.y <= 90.001;
}

}  // namespace detail
}  // namespace lockstep
