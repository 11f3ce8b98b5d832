// Kinds of file that people have shapes in and that Lockstep does not read.
#pragma once

#include <string>
#include <string_view>

namespace lockstep::detail {

/// A message that names the kind and a way to convert it, or empty if the content is of none.
std::string refusal_of_other_format(std::string_view content);

/// The same for kinds that some builds of GDAL read.
std::string refusal_if_gdal_fails(std::string_view content);

}  // namespace lockstep::detail
