// Applies the options on reference systems to a shape.
#pragma once

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/gis/module/module.hpp>
#include <lockstep/geometry/read_shape.hpp>

namespace lockstep::detail {

/// Refuses an `input_crs` or a `crs` that is no code.
void check_crs_options(const ReadOptions& options);

inline bool is_automatic(const std::string& crs) { return is_one_of(crs, "auto"); }

void apply_input_crs(Shape& shape, const ReadOptions& options);

/// Lets PROJ's database say whether the system is geographic, where that is at hand.
void look_up_system(Shape& shape);

void require_system(const Shape& shape, std::string_view target);

/// `project_vertices`, with a warning if a datum is not shifted.
Projected map_vertices(Shape& shape, const std::string& target);

/// Sets `scale_error`, and warns if that is large.
void warn_of_scale(Shape& shape, double scale, const char* remedy);

/// Projects to `crs` unless that is empty, and warns of what then spoils lengths.
void apply_crs(std::span<Shape> shapes, const std::string& crs);

/// Warns if lengths at the data are off in the shape's own projected system. That loads GDAL if
/// it can.
void check_scale(Shape& shape);
/// The same by scale factors that the caller has found. Without any, only Web Mercator is known.
void check_scale(Shape& shape, std::span<const double> factors);

/// The warning for a shape in a geographic system.
Diagnostic in_degrees(const std::string& crs);

/// `require_same_crs`. GDAL compares two definitions, unless the caller knows `is_same`.
void require_one_system(const Shape& a, const Shape& b, std::optional<bool> is_same);

}  // namespace lockstep::detail
