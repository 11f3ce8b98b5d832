// A motion that mirrors is sought as an ordinary one of the mirror image.
#pragma once

#include <lockstep/geometry/match.hpp>

namespace lockstep::detail {

/// A mirror image is worth a word if it fits so many times better.
inline constexpr double far_better = 2;

template <Machine M>
Array<Segment> mirror_image(M& machine, const Array<Segment>& a) {
  return tabulate(machine, "mirrored a", a.size(),
                  [=](auto& cpu, Index i) { return PlaneTransform{.xx = -1}(cpu.read(a, i)); });
}

/// The result for a, from that for its `mirror_image`.
inline MatchResult by_reflection(MatchResult result) {
  result.transform.xx = 0 - result.transform.xx;
  result.transform.yx = 0 - result.transform.yx;
  result.is_mirrored = true;
  return result;
}

}  // namespace lockstep::detail
