// What needs GDAL. Each function loads it on first use, and throws `InputError` if it is missing.
#pragma once

#include <string>
#include <string_view>

#include <lockstep/geometry/formats/shape_builder.hpp>
#include <lockstep/geometry/formats/source.hpp>

namespace lockstep::detail {

/// Reads the local file or folder at `path`, so that files beside it count too; or, if that is
/// empty, the source's text as a file with this extension.
void read_with_gdal(const Source& source, const std::string& path, std::string_view extension,
                    ShapeBuilder& builder);

/// Maps the vertices from the shape's reference system to `target`.
void project(Shape& shape, const std::string& target);

bool is_same_crs(const Shape& a, const Shape& b);

}  // namespace lockstep::detail
