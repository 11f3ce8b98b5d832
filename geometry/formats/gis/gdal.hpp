// What needs GDAL. It is loaded on first use, and `InputError` is thrown if it is missing.
#pragma once

#include <string>
#include <string_view>

#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/common/source.hpp>
#include <lockstep/geometry/formats/gis/module/module.hpp>

namespace lockstep::detail {

/// Reads the local file or folder at `path`, so that files beside it count too; or, if that is
/// empty, the source's text as a file with this extension. `read_packed` is offered the dataset of
/// a zip file first, and says whether it has read it.
void read_with_gdal(const Source& source, const std::string& path, std::string_view extension,
                    const std::string& if_unopened, ShapeBuilder& builder,
                    const std::function<bool(const PackedFile&)>& read_packed);

Pixels image_pixels(const Source& source);

/// Refuses, in the name of the option that gave it, a system that is unknown or not for maps.
void require_map_crs(std::string_view option, const std::string& code);

/// Maps the vertices from the shape's reference system to `target`, and changes nothing else.
Projected project_vertices(Shape& shape, const std::string& target);

/// Of the shape's own system.
Distortion distortion_at(const Shape& shape);

/// See `GdalModule`.
double shift_error(const Shape& shape, const std::string& target);

SystemFacts facts_of(const Shape& shape);
/// Nothing if GDAL is missing, or does not know the system.
std::optional<SystemFacts> facts_if_known(const std::string& crs);

bool is_same_crs(const Shape& a, const Shape& b);

/// Such as "metre". Empty if the system is unknown or GDAL is not yet loaded, which would take
/// longer than most runs.
std::string unit_if_known(const std::string& crs);

}  // namespace lockstep::detail
