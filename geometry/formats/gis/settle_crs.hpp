// Applies the options on reference systems to a shape. GDAL is loaded only to project.
#pragma once

#include <lockstep/geometry/read_shape.hpp>

namespace lockstep::detail {

/// Refuses an `input_crs` or a `crs` that is no code.
void check_crs_options(const ReadOptions& options);

/// Applies `input_crs` and then `crs`, and warns if the result is in degrees.
void settle_crs(Shape& shape, const ReadOptions& options);

}  // namespace lockstep::detail
