// The units of length that drawings state.
#pragma once

#include <string>
#include <string_view>

#include <lockstep/geometry/shape.hpp>

namespace lockstep::detail {

/// Scales a shape that states its unit to `unit`, such as "mm". Any other gets a warning.
void convert_unit(Shape& shape, std::string_view unit);

/// Such as "inches", or "units of 0.5 mm".
std::string unit_name(double metres);

/// A warning if both shapes state a unit, and not the same; or else empty.
std::string unit_mismatch(const Shape& a, const Shape& b);

}  // namespace lockstep::detail
