// KML and GPX. Each reader adds to `builder`, or throws `InputError`.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/common/source.hpp>

namespace lockstep::detail {

/// Gives the text of the file that a link leads to, if that lies in the same archive.
using LinkedFiles = std::function<std::optional<std::string>(const std::string& path)>;

void read_kml(const Source& source, ShapeBuilder& builder, const LinkedFiles& linked = {});
void read_gpx(const Source& source, ShapeBuilder& builder);

/// Refuses GML whose features of one kind name different reference systems, which GDAL would read
/// as if they shared one.
void require_one_system_in_gml(const Source& source);

}  // namespace lockstep::detail
