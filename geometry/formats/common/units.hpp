// The units of length that drawings state.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <lockstep/geometry/shape.hpp>

namespace lockstep::detail {

/// As CSS defines it.
inline constexpr double metres_in_pixel = 0.0254 / 96;

/// Scales a shape that states its unit to `unit`, such as "mm". Any other gets a warning.
void convert_unit(Shape& shape, std::string_view unit);

/// Such as "mm", if all that state a unit state this one.
std::string unit_symbol(const Shape& a, const Shape& b);

/// A warning if both shapes state a unit, and not the same.
std::optional<Diagnostic> unit_mismatch(const Shape& a, const Shape& b);

}  // namespace lockstep::detail
