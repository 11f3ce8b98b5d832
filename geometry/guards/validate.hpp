#pragma once

#include <span>
#include <string_view>

#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

bool has_valid_coordinates(std::span<const Segment> segments);

/// Throws `InputError` if the set is empty, or has a coordinate that is not finite or too large.
void validate(std::span<const Segment> segments, std::string_view name);
void validate_line(std::span<const Point> vertices, std::string_view name);

/// Throws `InputError` if a limit on a distance is negative or not a number.
void require_limit(double limit);

}  // namespace lockstep::detail
