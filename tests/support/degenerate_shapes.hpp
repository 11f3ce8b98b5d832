// Seeded sets of segments on a small lattice, where every degeneracy is common.
#pragma once

#include <algorithm>
#include <vector>

#include <lockstep/geometry/segment.hpp>

#include "command/random.hpp"
#include "programs/twins/brute_force.hpp"

namespace lockstep::testing {

inline Point lattice_point(tools::Random& random, int side) {
  return {static_cast<double>(random.below(side)), static_cast<double>(random.below(side))};
}

/// They may cross, overlap, repeat and have no length.
inline std::vector<Segment> lattice_segments(tools::Random& random, std::size_t count, int side) {
  std::vector<Segment> segments;
  while (segments.size() < count) {
    const Point from = lattice_point(random, side);
    const Point step = lattice_point(random, 5);
    const bool is_short = random.below(2) == 0;
    segments.push_back({from, is_short ? Point{from.x + step.x - 2, from.y + step.y - 2}
                                       : lattice_point(random, side)});
  }
  return segments;
}

inline bool share_more_than_ends(const Segment& a, const Segment& b) {
  const auto common = tools::brute_first_last(a, std::span(&b, 1));
  return common && !(common->is_point() && a.ends_at(common->from) && b.ends_at(common->from));
}

/// Those of `attempts` lattice segments that share at most ends with the ones kept before.
inline std::vector<Segment> well_behaved_segments(tools::Random& random, std::size_t attempts,
                                                  int side) {
  std::vector<Segment> kept;
  for (const Segment& segment : lattice_segments(random, attempts, side)) {
    const auto offends = [&](const Segment& other) { return share_more_than_ends(segment, other); };
    if (std::none_of(kept.begin(), kept.end(), offends)) kept.push_back(segment);
  }
  return kept;
}

}  // namespace lockstep::testing
