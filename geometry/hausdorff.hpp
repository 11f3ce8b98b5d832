// The Hausdorff distance between two sets of line segments.
//
// The sets may cross and overlap themselves. The distance is within 10⁻¹⁴ times the diagonal of
// their common bounding box, exactly 0 from a set to one that has all its segments, and the same
// on every machine.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include <lockstep/geometry/directed_distance.hpp>
#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {

enum class Engine {
  voronoi,  ///< Alt and Scharf's algorithm.
};

struct HausdorffOptions {
  Engine engine = Engine::voronoi;
  bool directed = false;  ///< From a to b only.
};

struct HausdorffResult {
  double distance = 0;
  DirectedDistance a_to_b;
  std::optional<DirectedDistance> b_to_a;  ///< Unless `directed`.
};

/// Throws `InputError` for an empty set, or a coordinate beyond `max_coordinate`.
HausdorffResult hausdorff(std::span<const Segment> a, std::span<const Segment> b,
                          const HausdorffOptions& options = {});

/// The same on a machine of the caller's choice.
template <Machine M>
HausdorffResult hausdorff(M& machine, std::span<const Segment> a, std::span<const Segment> b,
                          const HausdorffOptions& options = {});

}  // namespace lockstep
