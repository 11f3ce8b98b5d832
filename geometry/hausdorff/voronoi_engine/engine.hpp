// The Hausdorff distance by Alt and Scharf's algorithm (Theorem 2).
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include <lockstep/geometry/directed_distance.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

struct VoronoiDistances {
  DirectedDistance a_to_b;
  std::optional<DirectedDistance> b_to_a;
};

/// Whether the distance from a to b settles the question, so that the other may be left out.
using Suffices = std::function<bool(const DirectedDistance&)>;

/// The sets are not empty and have valid coordinates, but may cross and overlap themselves. Each is
/// prepared once for both directions. Throws `TooManyPieces`.
template <Machine M>
VoronoiDistances voronoi_distances(M& machine, const Array<Segment>& a, const Array<Segment>& b,
                                   std::uint64_t seed, bool is_directed,
                                   const Suffices& suffices = {});

}  // namespace lockstep::detail
