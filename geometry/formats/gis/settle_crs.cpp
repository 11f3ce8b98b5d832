#include <lockstep/geometry/formats/gis/settle_crs.hpp>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/gis/gdal.hpp>

namespace lockstep {
namespace detail {
namespace {

void warn(Shape& shape, std::string_view text) {
  shape.warnings.push_back(fmt::format("{}: {}", shape.name, text));
}

void apply_input_crs(Shape& shape, const ReadOptions& options) {
  const std::string code = crs_code(options.input_crs);
  if (shape.crs.empty() || shape.crs_is_implied) {
    if (!code.empty() && !options.crs.empty() && code != crs_code(options.crs)) {
      require_map_crs("--input-crs", code);
    }
    shape.crs = code;
    shape.geographic = is_geographic(code);
    shape.crs_is_implied = false;
  } else if (code != shape.crs) {
    warn(shape,
         fmt::format("--input-crs is ignored, as the input declares {}", crs_name(shape.crs)));
  }
}

void require_could_share(const Shape& located, const Shape& other) {
  if (!located.geographic || !other.crs.empty() || fits_degrees(other)) return;
  throw InputError(fmt::format(
      "{0} is in longitude and latitude, but {1} declares no reference system and has coordinates "
      "that cannot be degrees; name the system of {1} with --input-crs EPSG:n and project both "
      "with --crs EPSG:n{2}",
      located.name, other.name,
      located.crs_is_implied ? ", or give --input-crs none if both are plain coordinates" : ""));
}

}  // namespace

void check_crs_options(const ReadOptions& options) {
  const auto check = [](std::string_view option, const std::string& value) {
    if (value.empty() || !crs_code(value).empty()) return;
    throw InputError(fmt::format("{}: {} is not the code of a reference system, such as EPSG:3857",
                                 option, quote(value)));
  };
  check("--crs", options.crs);
  if (!is_one_of(options.input_crs, "none")) check("--input-crs", options.input_crs);
}

void settle_crs(Shape& shape, const ReadOptions& options) {
  if (!options.input_crs.empty()) apply_input_crs(shape, options);
  if (const std::string target = crs_code(options.crs); !target.empty() && target != shape.crs) {
    if (shape.crs.empty()) {
      throw InputError(fmt::format(
          "{}: cannot project to {}, as the input declares no reference system; name it with "
          "--input-crs",
          shape.name, target));
    }
    require_map_crs("--crs", target);
    project(shape, target);
    shape.crs_is_implied = false;
  }
  if (!shape.geographic) return;
  warn(shape, fmt::format("the coordinates are longitude and latitude ({}), so distances are in "
                          "degrees; to project them first, give --crs EPSG:n",
                          crs_name(shape.crs)));
  if (!fits_degrees(shape)) warn(shape, "some coordinates cannot be degrees; is the system right?");
}

}  // namespace detail

void require_same_crs(const Shape& a, const Shape& b) {
  detail::require_could_share(a, b);
  detail::require_could_share(b, a);
  if (a.crs.empty() || b.crs.empty() || a.crs == b.crs) return;
  // Only GDAL gives a system as WKT, so asking it then loads nothing new.
  const bool has_wkt = detail::contains(a.crs, "[") || detail::contains(b.crs, "[");
  if (has_wkt && detail::is_same_crs(a, b)) return;
  throw InputError(fmt::format(
      "{} is in the reference system {}, but {} is in {}; give --crs EPSG:n to project both to one"
      "{}",
      a.name, detail::crs_name(a.crs), b.name, detail::crs_name(b.crs),
      a.crs_is_implied || b.crs_is_implied
          ? ", or --input-crs once for each input if EPSG:4326, which is only implied, is wrong"
          : ""));
}

}  // namespace lockstep
