// Kinds of file that people have shapes in and that Lockstep does not read.
#include <lockstep/geometry/formats/dispatch/recognise.hpp>

#include <algorithm>
#include <array>
#include <initializer_list>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/dispatch/recognise.hpp>

namespace lockstep::detail {
namespace {

using namespace std::string_view_literals;

struct Kind {
  std::size_t offset;
  std::string_view mark;
  std::string_view name;
  std::string_view remedy;
};

constexpr std::string_view unpack = "unpack it first";
constexpr std::string_view save_points = "save its points as a table or as .npy";
constexpr std::string_view slice = "export an outline or a section as DXF or SVG";

std::string refusal(std::string_view name, std::string_view remedy) {
  return fmt::format("this is {}, which Lockstep does not read; {}", name, remedy);
}

std::string by_babel(std::string_view name, std::string_view format) {
  return refusal(name,
                 fmt::format("convert it with: gpsbabel -i {} -f FILE -o gpx -F out.gpx", format));
}

std::string refusal_among(std::string_view content, std::initializer_list<Kind> kinds) {
  for (const Kind& kind : kinds) {
    if (content.size() > kind.offset && content.substr(kind.offset).starts_with(kind.mark)) {
      return refusal(kind.name, kind.remedy);
    }
  }
  return {};
}

}  // namespace

bool is_lossless_image(std::string_view content) {
  const auto opens = [&](std::string_view mark) { return content.starts_with(mark); };
  const bool is_bmp = opens("BM") && content.size() > 10 && content.substr(6, 4) == "\0\0\0\0"sv;
  return is_bmp || std::ranges::any_of(std::array{"\x89PNG"sv, "II*\0"sv, "MM\0*"sv, "II+\0"sv,
                                                  "MM\0+"sv, "GIF87a"sv, "GIF89a"sv},
                                       opens);
}

std::string refusal_of_other_format(std::string_view content) {
  const std::string_view head = trim(content.substr(0, 4096));
  const bool is_text = !is_binary(content);
  if (is_text && head.starts_with('<') && root_element(content) == "TrainingCenterDatabase") {
    return by_babel("a TCX file", "gtrnctr");
  }
  if (!is_text && content.size() > 12 && content.substr(8, 4) == ".FIT") {
    return by_babel("a FIT file", "garmin_fit");
  }
  if (head.starts_with("$G") && head.find(',') == 6) return by_babel("an NMEA log", "nmea");
  if (head.starts_with('A') && contains(head, "\nHFDTE"))
    return by_babel("an IGC flight log", "igc");
  if (head.starts_with("solid") && contains(head, "facet normal"))
    return refusal("an STL mesh", slice);
  if (!is_text && content.size() > 262 && content.substr(257, 5) == "ustar") {
    return refusal("a tar archive", unpack);
  }
  return refusal_among(
      content,
      {{0, "AutoCAD Binary DXF", "a binary DXF drawing", "save it as ASCII DXF"},
       {0, "%PDF-", "a PDF document", "convert it with: pdftocairo -svg FILE out.svg"},
       {0, "%!PS", "a PostScript drawing", "save it as SVG first"},
       {0, "ISO-10303-21", "a STEP model", slice},
       {0, "ply\nformat", "a PLY mesh", slice},
       {0, "ply\r\nformat", "a PLY mesh", slice},
       {0, "\xFF\xD8\xFF", "a JPEG image", "save a mask as PNG, or trace a drawing to SVG"},
       {0, "LASF", "a LAS point cloud", save_points},
       {0, "\x89HDF", "an HDF5 or NetCDF file", save_points},
       {0, "CDF\1", "a NetCDF file", save_points},
       {0, "CDF\2", "a NetCDF file", save_points},
       {0, "MATLAB 5.0 MAT", "a MATLAB file", save_points},
       {0, "MATLAB 7.3 MAT", "a MATLAB file", save_points},
       {0, "7z\xBC\xAF", "a 7z archive", unpack},
       {0, "Rar!\x1A", "a RAR archive", unpack},
       {0,
        "\xFD"
        "7zXZ",
        "an xz archive", unpack},
       {0, "\x28\xB5\x2F\xFD", "a Zstandard archive", unpack},
       {4, "1AY&SY", "a bzip2 archive", unpack}});
}

std::string refusal_if_gdal_fails(std::string_view content) {
  return refusal_among(
      content, {{0, "PAR1", "a Parquet or GeoParquet file",
                 "convert it in Python with: geopandas.read_parquet(FILE).to_file('out.gpkg')"},
                {0, "ARROW1", "an Arrow or Feather file",
                 "convert it in Python with: geopandas.read_feather(FILE).to_file('out.gpkg')"},
                {0, "AC10", "a kind of DWG drawing", "save it as DXF"}});
}

}  // namespace lockstep::detail
