#include <lockstep/geometry/formats/gis/settle_crs.hpp>

#include <algorithm>
#include <cmath>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/gis/datum.hpp>
#include <lockstep/geometry/formats/gis/gdal.hpp>

namespace lockstep {
namespace detail {
namespace {

void require_could_share(const Shape& located, const Shape& other) {
  if (!located.geographic || !other.crs.empty() || fits_degrees(other)) return;
  throw InputError(Diagnostic{
      "not_degrees",
      "{located} is in longitude and latitude, but {other} declares no reference system and has "
      "coordinates that cannot be degrees",
      {{"located", located.name}, {"other", other.name}},
      std::string(
          "name the system of {other} with `input_crs=EPSG:n` and project both with `crs=EPSG:n`") +
          (located.crs_is_implied ? ", or give `input_crs=none` if both are plain coordinates"
                                  : "")});
}

void project(Shape& shape, const std::string& target) {
  const Projected result = map_vertices(shape, target);
  if (!result.cuts.empty()) {
    shape.warn(
        {"seam",
         "{feature} crosses the seam of {target}, and is cut there",
         {{"feature", shape.feature_of(result.cuts.front().segment)}, {"target", crs_name(target)}},
         "distances do not reach across that seam unless you give `crs=auto`"});
    apply_cuts(shape, result.cuts);
  }
  if (shape.tolerance) *shape.tolerance *= result.stretch;
  shape.crs = target;
  shape.geographic = result.is_geographic;
  shape.crs_is_implied = false;
  shape.unit_in_metres.reset();
}

constexpr const char* for_true_metres = "for true metres, give `crs=auto`";

/// Along the meridian, where it is greatest: a sphere's formulas are applied to WGS 84's latitudes.
double web_mercator_scale(std::span<const Segment> segments) {
  constexpr double major_axis = 6378137;
  constexpr double squared_eccentricity = 0.00669437999014;
  double y = 0;
  for (const auto& [from, to] : segments) y = std::max({y, std::abs(from.y), std::abs(to.y)});
  const double sine = std::tanh(y / major_axis);
  return std::cosh(y / major_axis) * std::pow(1 - squared_eccentricity * sine * sine, 1.5) /
         (1 - squared_eccentricity);
}

void check_distortion(Shape& shape, bool was_projected) {
  const Distortion found = distortion_at(shape);
  warn_of_scale(shape, found.scale, for_true_metres);
  if (!was_projected || !found.leaves_area_of_use) return;
  shape.warn({"outside_area",
              "the data lies outside the area of use of {crs}; are the systems right, and is "
              "longitude the first coordinate?",
              {{"crs", crs_name(shape.crs)}}});
}

void warn_of_angles(Shape& shape) {
  Diagnostic angles = in_degrees(shape.crs);
  if (shape.crs_is_implied) {
    angles.causes.push_back({"", "for pixels or the like, read it with `input_crs=none`"});
  }
  shape.warn(std::move(angles));
  if (fits_degrees(shape)) return cut_at_antimeridian(shape);
  shape.warn({"beyond_degrees",
              "some coordinates cannot be {unit}; is the system right?",
              {{"unit", angle_unit(shape.crs)}}});
}

}  // namespace

void require_system(const Shape& shape, std::string_view target) {
  if (!shape.crs.empty()) return;
  throw InputError(
      Diagnostic{"no_system",
                 "cannot project to {target}, as the input declares no reference system",
                 {{"shape", shape.name}, {"target", target}},
                 "name it with `input_crs`"});
}

Projected map_vertices(Shape& shape, const std::string& target) {
  Projected result = project_vertices(shape, target);
  if (result.skips_datum_shift) {
    shape.warn({"no_datum_shift",
                "PROJ knows no shift from the datum of {crs} to that of {target}, so they are "
                "taken for one",
                {{"crs", crs_name(shape.crs)}, {"target", crs_name(target)}}});
  }
  return result;
}

void warn_of_scale(Shape& shape, double scale, const char* remedy) {
  constexpr double most_error = 0.01;
  shape.scale_error = std::abs(scale - 1);
  if (std::abs(scale - 1) <= most_error) return;
  shape.warn({"distortion",
              "{crs} distorts lengths at the data, where its scale factor reaches {scale:.3f}",
              {{"crs", crs_name(shape.crs)}, {"scale", scale}},
              remedy});
}

void look_up_system(Shape& shape) {
  if (shape.crs.empty() || is_on_modern_ellipsoid(shape.crs) || contains(shape.crs, "[")) return;
  if (const auto facts = facts_if_known(shape.crs)) shape.geographic = facts->is_geographic;
}

Diagnostic in_degrees(const std::string& crs) {
  return {"degrees",
          "the coordinates are longitude and latitude ({crs}), so distances are in {unit}",
          {{"crs", crs_name(crs)}, {"unit", angle_unit(crs)}},
          "for metres, give `crs=auto`"};
}

void check_crs_options(const ReadOptions& options) {
  const auto check = [](std::string_view option, const std::string& value) {
    if (value.empty() || !crs_code(value).empty()) return;
    throw InputError(Diagnostic{
        "bad_option",
        "`{option}`: {given} is not the code of a reference system, such as EPSG:3857 or "
        "ESRI:102022",
        {{"option", option}, {"given", quote(value)}}});
  };
  if (!is_automatic(options.crs)) check("crs", options.crs);
  if (!is_one_of(options.input_crs, "none")) check("input_crs", options.input_crs);
}

void apply_input_crs(Shape& shape, const ReadOptions& options) {
  if (options.input_crs.empty()) return;
  const std::string code = crs_code(options.input_crs);
  if (shape.crs.empty() || shape.crs_is_implied) {
    const bool needs_no_gdal = is_automatic(options.crs) && is_geographic(code);
    if (!code.empty() && !options.crs.empty() && code != crs_code(options.crs) && !needs_no_gdal) {
      require_map_crs("input_crs", code);
    }
    shape.crs = code;
    shape.geographic = is_geographic(code);
    shape.crs_is_implied = false;
  } else if (code != shape.crs) {
    shape.warn({"input_crs_ignored",
                "`input_crs` is ignored, as the input declares {crs}",
                {{"crs", crs_name(shape.crs)}}});
  }
}

void apply_crs(std::span<Shape> shapes, const std::string& crs) {
  if (is_automatic(crs)) return project_to_metres(shapes);
  for (Shape& shape : shapes) look_up_system(shape);
  const std::string target = crs_code(crs);
  const auto moves = [&](const Shape& shape) { return !target.empty() && target != shape.crs; };
  if (std::ranges::any_of(shapes, moves)) {
    for (const Shape& shape : shapes) require_system(shape, target);
    require_map_crs("crs", target);
    warn_of_coarse_shifts(shapes, target);
  }
  for (Shape& shape : shapes) {
    if (moves(shape)) {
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
    check_scale(shape, {});
  }
}

void check_scale(Shape& shape, std::span<const double> factors) {
  if (!factors.empty()) {
    const auto error = [](double factor) { return std::abs(factor - 1); };
    warn_of_scale(shape, std::ranges::max(factors, {}, error), for_true_metres);
  } else if (shape.crs == "EPSG:3857") {
    warn_of_scale(shape, web_mercator_scale(shape.segments), for_true_metres);
  }
}

void require_one_system(const Shape& a, const Shape& b, std::optional<bool> is_same) {
  require_could_share(a, b);
  require_could_share(b, a);
  if (a.crs.empty() || b.crs.empty()) return;
  // Only GDAL gives a system as WKT, so asking it then loads nothing new.
  const bool has_wkt = contains(a.crs, "[") || contains(b.crs, "[");
  if (is_same ? *is_same : a.crs == b.crs || (has_wkt && is_same_crs(a, b))) return;
  throw InputError(Diagnostic{
      "different_systems",
      crs_name(a.crs) == crs_name(b.crs)
          ? "{a} and {b} are in different reference systems, though both are called {crs_a}"
          : "{a} and {b} are in different reference systems, {crs_a} and {crs_b}",
      {{"a", a.name}, {"b", b.name}, {"crs_a", crs_name(a.crs)}, {"crs_b", crs_name(b.crs)}},
      std::string("give `crs=auto` or EPSG:n to project both to one") +
          (a.crs_is_implied || b.crs_is_implied ? ", or `input_crs` once for each input if "
                                                  "EPSG:4326, which is only implied, is wrong"
                                                : "")});
}

}  // namespace detail

void require_same_crs(const Shape& a, const Shape& b) {
  detail::require_one_system(a, b, std::nullopt);
}

}  // namespace lockstep
