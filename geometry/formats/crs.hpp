// Reference systems. GDAL is loaded only to project.
#pragma once

#include <string>
#include <string_view>

#include <lockstep/geometry/read_shape.hpp>

namespace lockstep::detail {

/// "EPSG:n" or "ESRI:n" for such a code, a bare number, or an OGC URN or URL; otherwise empty.
std::string crs_code(std::string_view name);

bool is_geographic(std::string_view code);

/// A code as it is, and of WKT only the name.
std::string crs_name(const std::string& crs);

/// Whether all vertices could be longitude and latitude. Some maps count longitude up to 360.
bool fits_degrees(const Shape& shape);

/// Refuses an `input_crs` or a `crs` that is no code.
void check_crs_options(const ReadOptions& options);

/// `read_shape` and `parse_shape` in two halves, for a caller that must see the system of the file
/// before it chooses `input_crs`. `settle_crs` applies that option and `crs`.
Shape read_unsettled(const std::string& path, const ReadOptions& options);
Shape parse_unsettled(std::string_view content, const std::string& name,
                      const ReadOptions& options);
void settle_crs(Shape& shape, const ReadOptions& options);

}  // namespace lockstep::detail
