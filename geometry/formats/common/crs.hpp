// The codes of reference systems, and what is known of them without GDAL.
#pragma once

#include <string>
#include <string_view>

#include <lockstep/geometry/shape.hpp>

namespace lockstep::detail {

/// "EPSG:n" or "ESRI:n" for such a code, a bare number, or an OGC URN or URL; otherwise empty. Of a
/// compound system, that of the horizontal part.
std::string crs_code(std::string_view name);

bool is_geographic(std::string_view code);
/// True of the most usual systems in degrees on the ellipsoid of WGS 84, or on that of GRS 80,
/// which is within a millimetre of it.
bool is_on_modern_ellipsoid(std::string_view code);

bool is_in_grads(std::string_view code_or_wkt);
inline std::string_view angle_unit(std::string_view crs) {
  return is_in_grads(crs) ? "grads" : "degrees";
}

/// A code as it is, and of WKT only the name.
std::string crs_name(const std::string& crs);

/// Whether all vertices could be longitude and latitude. Some maps count longitude up to 360.
bool fits_degrees(const Shape& shape);

inline Diagnostic heights_are_dropped() {
  return {"heights", "Z values are dropped: distances are measured in the plane"};
}

}  // namespace lockstep::detail
