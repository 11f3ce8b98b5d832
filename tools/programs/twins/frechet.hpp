// Alt and Godau's decision, cell by cell and in extended precision, to check the engines with.
#pragma once

#include <span>

#include <lockstep/geometry/frechet.hpp>

namespace lockstep::tools {

bool can_be_walked(std::span<const Point> a, std::span<const Point> b, long double leash);

long double diagonal_of(std::span<const Point> a, std::span<const Point> b);

/// Whether the Fréchet distance is within 10⁻¹⁴ of the diagonal from this.
bool is_frechet_distance(double distance, std::span<const Point> a, std::span<const Point> b);

/// Whether a walk with these freedoms can have this leash, and none one that is shorter by 10⁻¹⁴ of
/// the diagonal. For two rings it tries every start at which that could change.
bool is_least_leash(double distance, std::span<const Point> a, std::span<const Point> b,
                    const AlignmentOptions& options);

/// Whether the coupling is a walk with these freedoms that passes every vertex, and needs the
/// distance as its leash.
bool is_coupling(const Alignment& found, std::span<const Point> a, std::span<const Point> b,
                 const AlignmentOptions& options);

}  // namespace lockstep::tools
