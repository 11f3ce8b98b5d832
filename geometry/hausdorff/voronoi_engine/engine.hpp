// The Hausdorff distance by Alt and Scharf's algorithm (Theorem 2).
#pragma once

#include <array>

#include <lockstep/geometry/directed_distance.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// The sets are not empty and have valid coordinates, but may cross and overlap themselves.
template <Machine M>
DirectedDistance voronoi_distance(M& machine, const Array<Segment>& source,
                                  const Array<Segment>& target);

/// From a to b, and from b to a. Each set is prepared once.
template <Machine M>
std::array<DirectedDistance, 2> voronoi_distances(M& machine, const Array<Segment>& a,
                                                  const Array<Segment>& b);

}  // namespace lockstep::detail
