// Zip files that merely pack a dataset.
#pragma once

#include <optional>
#include <string>

#include <lockstep/geometry/formats/gis/module/session.hpp>

namespace lockstep::detail {

/// What GDAL should open in place of `path`, which need be no zip file; or nothing if the sink has
/// read what is inside. Refuses a bomb.
std::optional<std::string> unpacked(const std::string& path, GdalSink& sink);

}  // namespace lockstep::detail
