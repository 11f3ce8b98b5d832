// The directed distance between areas. Outside the target, the distance from it is that from its
// segments. That has no maximum within a cell or an edge of their Voronoi diagram which it does not
// also reach at their rim. So a farthest point lies on a segment of the source, or at a vertex of
// the diagram that is inside the source. CREW.
#pragma once

#include <array>
#include <optional>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/index/windings.hpp>

namespace lockstep::detail {

struct FilledDistance {
  DirectedDistance farthest;
  bool from_is_inside = false;  ///< Then `from_segment` is not known yet.
  bool to_is_inside = false;    ///< Likewise.
  std::size_t handed_over = 0;
};

/// From a to b, and back unless `directed`. With a limit, it ends at the first direction that
/// exceeds it, whose point need not be the farthest. Throws `TooManyPieces`.
template <Machine M>
std::array<FilledDistance, 2> filled_distances(M& machine, const std::array<FilledShape, 2>& shapes,
                                               const HausdorffOptions& options,
                                               double limit = unbounded);

}  // namespace lockstep::detail
