#include <lockstep/geometry/formats/common/units.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/common/source.hpp>
#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

struct Unit {
  std::string_view symbol;
  std::string_view name;
  double metres;
};

constexpr std::array<Unit, 6> units = {{{"mm", "millimetres", 0.001},
                                        {"cm", "centimetres", 0.01},
                                        {"m", "metres", 1},
                                        {"km", "kilometres", 1000},
                                        {"in", "inches", 0.0254},
                                        {"ft", "feet", 0.3048}}};

/// Editors round the size of a page to a few digits.
bool is_same_unit(double a, double b) { return std::abs(a - b) <= 1e-6 * a; }

std::string unit_name(const Shape& shape) {
  const double metres = shape.unit_in_metres.value_or(metres_in_pixel);
  if (is_same_unit(metres_in_pixel, metres)) return "pixels";
  if (shape.is_in_pixels) return fmt::format("units of {:.7g} pixels", metres / metres_in_pixel);
  for (const Unit& unit : units) {
    if (is_same_unit(unit.metres, metres)) return std::string(unit.name);
  }
  return fmt::format("units of {:.7g} mm", 1000 * metres);
}

}  // namespace

std::string unit_symbol(const Shape& a, const Shape& b) {
  const std::optional<double> metres = a.unit_in_metres ? a.unit_in_metres : b.unit_in_metres;
  if (!metres || unit_mismatch(a, b)) return "";
  const auto* const unit = std::ranges::find_if(
      units, [&](const Unit& known) { return is_same_unit(known.metres, *metres); });
  return unit == units.end() ? "" : std::string(unit->symbol);
}

void convert_unit(Shape& shape, std::string_view unit) {
  const Source source{shape.name, {}};
  const auto* const wanted = std::ranges::find(units, unit, &Unit::symbol);
  if (wanted == units.end()) {
    source.fail(fmt::format("the unit {} is none of mm, cm, m, km, in and ft", quote(unit)));
  }
  const bool was_in_pixels = std::exchange(shape.is_in_pixels, false);
  if (!shape.unit_in_metres) {
    return shape.warn(
        {"no_unit", "no unit is stated, so it is taken to be in {unit}", {{"unit", wanted->name}}});
  }
  const double factor = *shape.unit_in_metres / wanted->metres;
  if (was_in_pixels) shape.warn({"assumed_unit", "its size is in pixels, taken as 96 to the inch"});
  for (Segment& segment : shape.segments) {
    for (double* value : {&segment.from.x, &segment.from.y, &segment.to.x, &segment.to.y}) {
      *value *= factor;
      if (!is_coordinate(*value)) source.fail("in that unit, a coordinate leaves ±1e300");
    }
  }
  if (shape.tolerance) *shape.tolerance *= factor;
  shape.unit_in_metres = wanted->metres;
}

std::optional<Diagnostic> unit_mismatch(const Shape& a, const Shape& b) {
  const auto has_unit = [](const Shape& shape) {
    return shape.is_in_pixels || shape.unit_in_metres;
  };
  const bool can_convert = a.unit_in_metres && b.unit_in_metres;
  if (!has_unit(a) || !has_unit(b) || (!can_convert && a.is_in_pixels && b.is_in_pixels)) {
    return std::nullopt;
  }
  if (can_convert && is_same_unit(*a.unit_in_metres, *b.unit_in_metres)) return std::nullopt;
  Diagnostic warning{
      "different_units",
      "{a} is drawn in {unit_a}, but {b} in {unit_b}",
      {{"a", a.name}, {"b", b.name}, {"unit_a", unit_name(a)}, {"unit_b", unit_name(b)}},
      "their numbers are compared as they are, unless `unit=mm` or the like converts both"};
  if (!can_convert) warning.causes.push_back({"", "for that, the SVG in pixels needs a width"});
  return warning;
}

}  // namespace lockstep::detail
