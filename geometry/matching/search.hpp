// Best-first branch and bound over boxes of motions. CREW. Each round halves the most promising
// boxes, a task bounds each half by the pool of witnesses, and a full query is made only where the
// pool leaves hope. Its farthest points join the pool.
#pragma once

#include <functional>
#include <optional>

#include <lockstep/geometry/index/frame.hpp>
#include <lockstep/geometry/match.hpp>

namespace lockstep::detail {

/// A point of one set that is farthest from the other.
struct StrayPoint {
  double distance = 0;
  Point point;
  Index segment = 0;
};

struct FullQuery {
  StrayPoint of_a;
  std::optional<StrayPoint> of_b;  ///< Unless directed.
};

/// Measures the moved a against b. The caller brings it, since no measure includes another.
using MeasureMoved = std::function<FullQuery(const Array<Segment>& moved)>;

/// The sets must be valid, and lie in these boxes.
template <Machine M>
MatchResult search_motions(M& machine, const Array<Segment>& a, const Box& around_a,
                           const Array<Segment>& b, const Box& around_b,
                           const MatchOptions& options, const MeasureMoved& measure);

}  // namespace lockstep::detail
