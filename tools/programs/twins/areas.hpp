// Sequential twins of the measures of areas, for coordinates of ordinary size. They try everything
// in extended precision, and share no code with the step programs. Loops must not cross each other.
#pragma once

#include <span>

#include <lockstep/geometry/area.hpp>
#include <lockstep/geometry/deviation.hpp>
#include <lockstep/geometry/directed_distance.hpp>
#include <lockstep/geometry/medial_axis.hpp>

namespace lockstep::tools {

/// By the parity of the crossings of a ray, polygon by polygon.
bool brute_is_inside(Point point, const Area& area);

/// Whether `found` is attained where it says, and no point of the source is farther from the
/// target. It solves for every point that is equally far from three sites, or from two on a segment
/// of the source. Past a few dozen segments it takes those around `found`, and a lattice.
bool is_filled_distance(const DirectedDistance& found, const Area& source, const Area& target);

/// Whether the circle is inscribed and none is larger, as above, and whether each edge is inside,
/// has its radii, and has nearest points that are twice `prune` apart.
bool is_medial_axis(const MedialAxis& found, const Area& area, double prune = 0);

/// By samples, within the error that their spacing allows.
bool is_signed_deviation(const SignedDeviation& found, std::span<const Segment> source,
                         const Area& target);

}  // namespace lockstep::tools
