// Alt and Godau's decision, cell by cell and in extended precision, to check the engines with.
#pragma once

#include <span>

#include <lockstep/geometry/segment.hpp>

namespace lockstep::tools {

bool can_be_walked(std::span<const Point> a, std::span<const Point> b, long double leash);

long double diagonal_of(std::span<const Point> a, std::span<const Point> b);

/// Whether the Fréchet distance is within 10⁻¹⁴ of the diagonal from this.
bool is_frechet_distance(double distance, std::span<const Point> a, std::span<const Point> b);

}  // namespace lockstep::tools
