#include <lockstep/geometry/formats/gis/settle_crs.hpp>

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/gis/gdal.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep {
namespace detail {
namespace {

void warn(Shape& shape, std::string_view text) {
  shape.warnings.push_back(fmt::format("{}: {}", shape.name, text));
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

void require_system(const Shape& shape, std::string_view target) {
  if (!shape.crs.empty()) return;
  throw InputError(
      fmt::format("{}: cannot project to {}, as the input declares no reference system; name it "
                  "with --input-crs",
                  shape.name, target));
}

void project(Shape& shape, const std::string& target) {
  const Projected result = project_vertices(shape, target);
  if (result.skips_datum_shift) {
    warn(shape,
         fmt::format(
             "PROJ knows no shift from the datum of {} to that of {}, so they are taken for one",
             crs_name(shape.crs), crs_name(target)));
  }
  if (!result.cuts.empty()) {
    warn(shape, fmt::format("{} crosses the seam of {}, and is cut there; distances do not reach "
                            "across that seam unless you give --crs auto",
                            shape.feature_of(result.cuts.front().segment), crs_name(target)));
    apply_cuts(shape, result.cuts);
  }
  if (shape.tolerance) *shape.tolerance *= result.stretch;
  shape.crs = target;
  shape.geographic = result.is_geographic;
  shape.crs_is_implied = false;
  shape.unit_in_metres.reset();
}

void warn_of_scale(Shape& shape, double scale, std::string_view remedy) {
  constexpr double most_error = 0.01;
  shape.scale_error = std::abs(scale - 1);
  if (std::abs(scale - 1) <= most_error) return;
  warn(shape,
       fmt::format("{} distorts lengths at the data, where its scale factor reaches {:.3f}{}",
                   crs_name(shape.crs), scale, remedy));
}

void check_distortion(Shape& shape, bool was_projected) {
  const Distortion found = distortion_at(shape);
  warn_of_scale(shape, found.scale, "; for true metres, give --crs auto");
  if (!was_projected || !found.leaves_area_of_use) return;
  warn(shape, fmt::format("the data lies outside the area of use of {}; are the systems right, and "
                          "is longitude the first coordinate?",
                          crs_name(shape.crs)));
}

void warn_of_angles(Shape& shape) {
  const std::string_view unit = angle_unit(shape.crs);
  warn(shape, fmt::format("the coordinates are longitude and latitude ({}), so distances are in "
                          "{}; for metres, give --crs auto",
                          crs_name(shape.crs), unit));
  if (fits_degrees(shape)) return cut_at_antimeridian(shape);
  warn(shape, fmt::format("some coordinates cannot be {}; is the system right?", unit));
}

}  // namespace

void check_crs_options(const ReadOptions& options) {
  const auto check = [](std::string_view option, const std::string& value) {
    if (value.empty() || !crs_code(value).empty()) return;
    throw InputError(fmt::format("{}: {} is not the code of a reference system, such as EPSG:3857",
                                 option, quote(value)));
  };
  if (!is_automatic(options.crs)) check("--crs", options.crs);
  if (!is_one_of(options.input_crs, "none")) check("--input-crs", options.input_crs);
}

void apply_input_crs(Shape& shape, const ReadOptions& options) {
  if (options.input_crs.empty()) return;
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

void apply_crs(std::span<Shape> shapes, const std::string& crs) {
  if (is_automatic(crs)) return project_to_metres(shapes);
  const std::string target = crs_code(crs);
  for (Shape& shape : shapes) {
    if (!target.empty() && target != shape.crs) {
      require_system(shape, target);
      require_map_crs("--crs", target);
      project(shape, target);
      if (!shape.geographic) check_distortion(shape, true);
    }
    if (shape.geographic) warn_of_angles(shape);
  }
}

void check_scale(Shape& shape) {
  if (shape.crs.empty() || shape.geographic || shape.scale_error) return;
  try {
    check_distortion(shape, false);
  } catch (const InputError&) {  // Measuring needs neither GDAL nor a system that it knows.
  }
}

}  // namespace detail

void project_to_metres(std::span<Shape> shapes) {
  constexpr double most_error = 0.05;
  constexpr double least_radius = 6.356e6;  // Of the Earth's curvature, as a mean of both ways.
  const detail::FloatModeScope standard_mode;
  for (const Shape& shape : shapes) detail::require_system(shape, "metres");
  if (shapes.empty()) return;
  const std::string plane = detail::plane_around(shapes);
  for (Shape& shape : shapes) {
    detail::project(shape, plane);
    double farthest = 1;
    for (const auto& [from, to] : shape.segments) {
      farthest = std::max({farthest, std::hypot(from.x, from.y), std::hypot(to.x, to.y)});
    }
    // Lengths are true from the centre outwards, and too long by this around it.
    const double scale = farthest / least_radius / std::abs(std::sin(farthest / least_radius));
    if (!(scale <= 1 + most_error)) {
      throw InputError(fmt::format(
          "{}: the data is too wide for one plane: it reaches {:.0f} km from the centre, so the "
          "scale "
          "error would exceed {}%; measure it in parts, or choose a projection with --crs EPSG:n",
          shape.name, farthest / 1000, 100 * most_error));
    }
    detail::warn_of_scale(shape, scale, "");
  }
}

void require_same_crs(const Shape& a, const Shape& b) {
  detail::require_could_share(a, b);
  detail::require_could_share(b, a);
  if (a.crs.empty() || b.crs.empty() || a.crs == b.crs) return;
  // Only GDAL gives a system as WKT, so asking it then loads nothing new.
  const bool has_wkt = detail::contains(a.crs, "[") || detail::contains(b.crs, "[");
  if (has_wkt && detail::is_same_crs(a, b)) return;
  throw InputError(fmt::format(
      "{} is in the reference system {}, but {} is in {}; give --crs auto or EPSG:n to project "
      "both to one"
      "{}",
      a.name, detail::crs_name(a.crs), b.name, detail::crs_name(b.crs),
      a.crs_is_implied || b.crs_is_implied
          ? ", or --input-crs once for each input if EPSG:4326, which is only implied, is wrong"
          : ""));
}

}  // namespace lockstep
