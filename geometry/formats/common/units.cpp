#include <lockstep/geometry/formats/common/units.hpp>

#include <algorithm>
#include <array>
#include <cmath>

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

std::string unit_name(double metres) {
  for (const Unit& unit : units) {
    if (is_same_unit(unit.metres, metres)) return std::string(unit.name);
  }
  return fmt::format("units of {:.7g} mm", 1000 * metres);
}

}  // namespace

void convert_unit(Shape& shape, std::string_view unit) {
  const Source source{shape.name, {}};
  const auto* const wanted = std::ranges::find(units, unit, &Unit::symbol);
  if (wanted == units.end()) {
    source.fail(fmt::format("the unit {} is none of mm, cm, m, km, in and ft", quote(unit)));
  }
  if (!shape.unit_in_metres) {
    return shape.warn(
        {"no_unit", "no unit is stated, so it is taken to be in {unit}", {{"unit", wanted->name}}});
  }
  const double factor = *shape.unit_in_metres / wanted->metres;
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
  if (!a.unit_in_metres || !b.unit_in_metres ||
      is_same_unit(*a.unit_in_metres, *b.unit_in_metres)) {
    return std::nullopt;
  }
  return Diagnostic{
      "different_units",
      "{a} is drawn in {unit_a}, but {b} in {unit_b}",
      {{"a", a.name},
       {"b", b.name},
       {"unit_a", unit_name(*a.unit_in_metres)},
       {"unit_b", unit_name(*b.unit_in_metres)}},
      "their numbers are compared as they are, unless `unit=mm` or the like converts both"};
}

}  // namespace lockstep::detail
