#include <lockstep/geometry/formats/gis/datum.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/gis/gdal.hpp>
#include <lockstep/geometry/numbers/strict_arithmetic.hpp>

namespace lockstep::detail {
namespace {

/// Of the first node `keyword["name",1,2]` in WKT, the number at this index. Moves on to it.
std::optional<double> take_value(std::string_view& wkt, std::string_view keyword, int index = 0) {
  const std::size_t node = wkt.find(std::string(keyword) + "[\"");
  const std::size_t values = wkt.find("\",", node);
  if (values == std::string_view::npos) return std::nullopt;
  std::string_view rest = wkt.substr(values + 1);
  std::optional<double> value;
  for (int i = 0; i <= index; ++i) value = take(rest, ",") ? take_number(rest) : std::nullopt;
  wkt.remove_prefix(node);
  return value;
}

/// Nothing unless it is a geographic system in WKT 2 on one line, as PROJ writes it.
std::optional<Datum> datum_in(std::string_view wkt, const std::string& crs) {
  if (wkt.starts_with("BOUNDCRS[SOURCECRS[")) wkt.remove_prefix(wkt.find("SOURCECRS[") + 10);
  const std::size_t axes = wkt.find(",CS[ellipsoidal");
  if (axes == std::string_view::npos ||
      !(wkt.starts_with("GEOGCRS[") || wkt.starts_with("GEODCRS[")))
    return std::nullopt;
  std::string_view of_axes = wkt.substr(axes);
  const std::string definition(wkt.substr(8, axes - 8));
  const auto figure = figure_in(definition);
  const auto radians = take_value(of_axes, "ANGLEUNIT");
  if (!figure || !radians) return std::nullopt;
  return Datum{crs, *figure, std::round(*radians * 180e12 / std::numbers::pi) / 1e12, definition};
}

Datum on_wgs_84(const std::string& crs) {
  return {crs,
          {},
          is_in_grads(crs) ? 0.9 : 1,
          (crs == "EPSG:4326" ? R"("WGS 84",DATUM["World Geodetic System 1984",)"
                              : '"' + crs + R"(",DATUM["unknown",)") +
              R"(ELLIPSOID["WGS 84",6378137,298.257223563]])"};
}

}  // namespace

std::optional<Ellipsoid> figure_in(std::string_view wkt) {
  const auto radius = take_value(wkt, "ELLIPSOID");
  const auto inverse_flattening = take_value(wkt, "ELLIPSOID", 1);
  const double metres = take_value(wkt, "LENGTHUNIT").value_or(1);
  if (!radius || !inverse_flattening) return std::nullopt;
  const Ellipsoid figure{*radius * metres, *inverse_flattening == 0 ? 0 : 1 / *inverse_flattening};
  return is_round(figure) ? std::optional(figure) : std::nullopt;
}

Datum datum_of(Shape& shape) {
  const std::string& crs = shape.crs;
  if (crs == "EPSG:4326") return on_wgs_84(crs);
  if (const auto given = datum_in(crs, crs)) return *given;
  if (shape.geographic && crs.starts_with("EPSG:") && !facts_if_known(crs)) {
    if (!is_on_modern_ellipsoid(crs)) {
      shape.warn({"assumed_ellipsoid",
                  "the ellipsoid of {crs} is not known here, and is taken to be that of WGS 84, so "
                  "lengths may be off by 0.05%, or by 0.7% if it is a sphere",
                  {{"crs", crs}}});
    }
    return on_wgs_84(crs);
  }
  const SystemFacts facts = facts_of(shape);
  if (const auto base = datum_in(facts.base_wkt, shape.geographic ? crs : facts.base)) return *base;
  throw InputError(Diagnostic{"no_ellipsoid",
                              "{crs} is not based on longitude and latitude on a nearly round body",
                              {{"shape", shape.name}, {"crs", crs_name(crs)}}});
}

void warn_of_coarse_shifts(std::span<Shape> shapes, const std::string& target) {
  const Shape& first = shapes.front();
  const auto shares_datum = [&](const Shape& shape) {
    return shape.crs == first.crs || facts_of(shape).base == facts_of(first).base;
  };
  if (shapes.size() > 1 && std::ranges::all_of(shapes, shares_datum)) return;
  for (Shape& shape : shapes) {
    if (shape.crs != target) warn_of_shift(shape, target, shift_error(shape, target));
  }
}

void warn_of_shift(Shape& shape, const std::string& target, double metres) {
  if (metres < 1) return;
  shape.warn(
      {"coarse_datum_shift",
       std::string("the shift from the datum of {crs} to that of {target} is ") +
           (is_finite(metres) ? "only accurate to within {metres} m, and so are distances to "
                                "what lies on another datum"
                              : "of unknown accuracy, and may be off by hundreds of metres"),
       {{"crs", crs_name(shape.crs)},
        {"target", crs_name(target)},
        {"metres", is_finite(metres) ? std::optional(metres) : std::nullopt}}});
}

}  // namespace lockstep::detail
