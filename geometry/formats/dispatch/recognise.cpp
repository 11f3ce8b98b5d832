#include <lockstep/geometry/formats/dispatch/recognise.hpp>

#include <algorithm>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>

namespace lockstep::detail {
namespace {

constexpr std::size_t head_size = 4096;

std::string_view after_comments(std::string_view text) {
  skip_blanks(text);
  while (take(text, "#") || take(text, "--") || take(text, "//")) {
    take_line(text);
    skip_blanks(text);
  }
  return text;
}

bool is_dxf(std::string_view text) {
  const std::string_view code = take_while(text, is_digit);
  const bool is_alone = trim(take_line(text)).empty();
  skip_blanks(text);
  return is_alone && (code == "999" || (code == "0" && text.starts_with("SECTION")));
}

/// Tells misspelt WKT from a title such as "Coast (2024)".
bool opens_position(std::string_view text) {
  take_while(text, [](char c) { return c == '(' || is_blank(c); });
  return take_number(text) && !take_while(text, is_blank).empty() && take_number(text);
}

/// Whether the first geometry is followed, on its line, by a cell that is not one.
bool has_further_cells(std::string_view text) {
  std::string_view line = text.substr(0, head_size);
  line = take_line(line);
  const std::size_t close = line.rfind(')');
  if (close == std::string_view::npos) return false;
  line.remove_prefix(close + 1);
  if (take_while(line, [](char c) { return contains("\t,;| ", {&c, 1}); }).empty()) return false;
  return !line.empty() && !contains(line, "(") && !starts_like_wkt(line) &&
         !after_comments(line).empty() && text.find_first_of("\r\n") < head_size;
}

}  // namespace

std::string_view root_element(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.find('<'), text.size()));
    if (take(text, "<!--")) {
      text.remove_prefix(std::min(text.find("-->"), text.size()));
    } else if (!take(text, "<") || (!text.empty() && is_letter(text.front()))) {
      break;
    }
  }
  const std::string_view name =
      take_while(text, [](char c) { return !is_blank(c) && c != '>' && c != '/'; });
  return name.substr(name.find(':') + 1);
}

std::optional<Format> format_named(std::string_view name) {
  if (is_one_of(name, "wkt ewkt")) return Format::wkt;
  if (is_one_of(name, "wkb ewkb hex hexwkb")) return Format::wkb;
  if (is_one_of(name, "geojson json geojsonl geojsons geojsonseq jsonl ndjson topojson")) {
    return Format::geojson;
  }
  if (is_one_of(name, "table csv tsv psv xy xyz")) return Format::table;
  if (is_one_of(name, "svg svgz")) return Format::svg;
  if (name == "dxf") return Format::dxf;
  if (name == "kml") return Format::kml;
  if (name == "gpx") return Format::gpx;
  if (name == "npy") return Format::npy;
  if (is_one_of(name, "polyline polyline5")) return Format::polyline;
  if (name == "polyline6") return Format::polyline6;
  if (is_one_of(name,
                "gdal shp shapefile gpkg geopackage sqlite gdb fgb mif kmz gml osm pbf dgn e00 "
                "gxt sos zip xlsx ods")) {
    return Format::gdal;
  }
  return std::nullopt;
}

std::string extension_of(std::string_view path) {
  std::string name = lower_case(path.substr(path.rfind('/') + 1));
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  const std::size_t point = name.rfind('.');
  if (point == std::string::npos) return {};
  const std::string extension = name.substr(point + 1);
  const auto is_plain = [](char c) { return is_letter(c) || is_digit(c); };
  return std::all_of(extension.begin(), extension.end(), is_plain) ? extension : "";
}

bool is_binary(std::string_view content) {
  const std::string_view head = content.substr(0, head_size);
  const auto controls = [](std::string_view part) {
    return std::count_if(part.begin(), part.end(), [](unsigned char c) { return c < '\t'; });
  };
  // Text may have a stray one in a name.
  return controls(head.substr(0, 8)) > 0 || controls(head) > 8;
}

bool resembles_wkt(std::string_view text) {
  const std::string_view words =
      take_while(text, [](char c) { return is_letter(c) || is_blank(c); });
  return !trim(words).empty() && text.starts_with('(');
}

std::optional<Format> recognise(std::string_view content, std::string_view extension) {
  const std::optional<Format> named = format_named(extension);
  if (content.starts_with("\x93NUMPY")) return Format::npy;
  if (is_binary(content)) {
    return named != Format::gdal && (named == Format::wkb || starts_like_wkb(content))
               ? Format::wkb
               : Format::gdal;
  }
  if (named == Format::polyline || named == Format::polyline6) return named;
  std::string_view text = content;
  skip_blanks(text);
  if (text.starts_with("# @VGMT") || text.starts_with("!table")) return Format::gdal;
  if (text.starts_with('<')) {
    const std::string_view root = root_element(text);
    if (root == "svg" || named == Format::svg) return Format::svg;
    if (root == "gpx") return Format::gpx;
    if (root == "kml" || (named == Format::kml && is_one_of(root, "document folder placemark")))
      return Format::kml;
    if (named != Format::table) return Format::gdal;
  }
  text = after_comments(text);
  std::string_view inner = text;
  take_while(inner, [](char c) { return is_blank(c) || c == '[' || c == '\x1E'; });
  // A table's first cell may be an id in braces.
  if (take(inner, "{") && (named != Format::table || trim(inner).starts_with('"'))) {
    return Format::geojson;
  }
  if (named == Format::table) return named;
  if (starts_like_wkt(text)) {
    return named != Format::wkt && has_further_cells(text) ? Format::table : Format::wkt;
  }
  if (starts_like_hex_wkb(text)) return Format::wkb;
  if (!named && resembles_wkt(text) && opens_position(text.substr(text.find('(')))) {
    return Format::wkt;
  }
  if (is_dxf(text) && contains(text.substr(0, head_size), "SECTION")) return Format::dxf;
  if (text.starts_with('[') && !named && inner.size() + 1 < text.size()) return Format::geojson;
  // A database's export of geometries has a header.
  const std::string header = lower_case(take_line(text).substr(0, head_size));
  const bool has_header =
      !contains(header, "(") &&
      (contains(header, "wk") || contains(header, "geom") || contains(header, "st_as"));
  if ((named == Format::wkt || named == Format::wkb) && has_header && !trim(text).empty()) {
    return Format::table;
  }
  return named;
}

}  // namespace lockstep::detail
