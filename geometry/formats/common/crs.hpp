// The codes of reference systems, and what is known of them without GDAL.
#pragma once

#include <string>
#include <string_view>

#include <lockstep/geometry/shape.hpp>

namespace lockstep::detail {

/// "EPSG:n" or "ESRI:n" for such a code, a bare number, or an OGC URN or URL; otherwise empty.
std::string crs_code(std::string_view name);

bool is_geographic(std::string_view code);

/// A code as it is, and of WKT only the name.
std::string crs_name(const std::string& crs);

/// Whether all vertices could be longitude and latitude. Some maps count longitude up to 360.
bool fits_degrees(const Shape& shape);

}  // namespace lockstep::detail
