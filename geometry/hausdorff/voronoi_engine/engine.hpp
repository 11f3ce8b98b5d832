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

/// Decides from the distance from a to b whether the other is needed. If empty, it is not.
using WantsBack = std::function<bool(const DirectedDistance&)>;

/// The sets are not empty and have valid coordinates, but may cross and overlap themselves. Each is
/// prepared once for both directions. Throws `TooManyPieces`.
template <Machine M>
VoronoiDistances voronoi_distances(M& machine, const Array<Segment>& a, const Array<Segment>& b,
                                   std::uint64_t seed, const WantsBack& wants_back = {});

}  // namespace lockstep::detail
