// What can be said about a reference system without loading GDAL.
#pragma once

#include <string>
#include <string_view>

namespace lockstep::detail {

/// "EPSG:n" or "ESRI:n" for such a code, a bare number, or an OGC URN or URL; otherwise empty.
std::string crs_code(std::string_view name);

bool is_geographic(std::string_view code);

/// A code as it is, and of WKT only the name.
std::string crs_name(const std::string& crs);

}  // namespace lockstep::detail
