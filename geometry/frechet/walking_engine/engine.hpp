// The Fréchet distance by walking. CREW, O(n + m) memory.
//
// Anchors cut the line with more vertices into windows, and a task walks each (walker.hpp). The
// leash is always a proved lower bound, so once all windows are walked it is the distance. A window
// that cannot be walked loses its anchors. The tasks are the same on every machine.
#pragma once

#include <lockstep/geometry/frechet/free_space.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// The edges between two anchors that are tried. A multiple of 64.
inline constexpr Index usual_anchor_spacing = 1024;

template <Machine M>
Bottleneck distance_by_walking(M& machine, const LinePair& lines,
                               Index spacing = usual_anchor_spacing);

/// For a leash of at least `lines.least`.
template <Machine M>
bool decide_by_walking(M& machine, const LinePair& lines, double leash,
                       Index spacing = usual_anchor_spacing);

}  // namespace lockstep::detail
