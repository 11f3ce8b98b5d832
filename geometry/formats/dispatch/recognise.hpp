// Which reader a file needs.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace lockstep::detail {

enum class Format : std::uint8_t {
  wkt,
  wkb,
  geojson,
  table,
  svg,
  dxf,
  kml,
  gpx,
  npy,
  polyline,
  polyline6,
  gdal
};

/// The format with this name or extension, given in lower case.
std::optional<Format> format_named(std::string_view name);

/// In lower case, without the point, and looking past ".gz".
std::string extension_of(std::string_view path);

/// Clear marks in the content decide, and otherwise the extension. Nothing for other text, which is
/// most likely a table.
std::optional<Format> recognise(std::string_view content, std::string_view extension);

/// The name of the first element of XML, without its prefix.
std::string_view root_element(std::string_view text);

/// Whether `content` is not text in any encoding that agrees with ASCII.
bool is_binary(std::string_view content);

/// Whether `content` is an image that keeps its pixels' values: PNG, TIFF, BMP or GIF.
bool is_lossless_image(std::string_view content);

/// Whether `text` opens with a word and a parenthesis, as WKT with a misspelt type does.
bool resembles_wkt(std::string_view text);

/// Names a kind of file that Lockstep does not read, and a way to convert it. Empty for any other.
std::string refusal_of_other_format(std::string_view content);

/// The same for kinds that some builds of GDAL read.
std::string refusal_if_gdal_fails(std::string_view content);

}  // namespace lockstep::detail
