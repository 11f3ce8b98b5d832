// The search for the least leash with which a sweep gets through.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <lockstep/geometry/frechet/walking_engine/sweep.hpp>

namespace lockstep::detail {

/// With a lower bound on the leash that the sweep needs.
struct SweepAttempt {
  std::optional<LinePlace> exit;
  double bound;
};

/// Bisects, but each sweep snaps `low` to a critical value, which is often the answer. A sweep
/// gets dearer with its leash, so the tries keep close to `low`. It calls `sweep(floor, leash)`.
template <class Try>
double shortest_leash(double low, double slack, const Try& sweep) {
  constexpr double least_share = 0x1p-10;
  constexpr double growth = 0.125;
  const double far = 16 * low;  // From there on the leash may double.
  double high = unbounded;
  double share = growth;  // Of the way to `high`, or while there is none of `low` itself.
  bool tries_low = false;
  while (high > low + slack) {
    const double way = share * (high == unbounded ? low : high - low);
    const double leash = low + (tries_low ? slack : std::max(way, slack));
    const SweepAttempt attempt = sweep(low, leash);
    if (attempt.exit) {
      high = leash;
      share = attempt.bound > low + way / 16 ? 0.25 : std::max(share * share, least_share);
      tries_low = attempt.bound > low;
    } else {
      const bool has_jumped = attempt.bound - leash > way / 4;
      const double most = high < unbounded ? 0.5 : low < far ? growth : 1;
      if (!tries_low) share = std::min(std::sqrt(share), most);
      // Much may open just beyond a critical value that stands alone.
      if (high == unbounded && attempt.bound > (1 + growth) * leash) share = least_share;
      tries_low = has_jumped && !tries_low;
    }
    low = std::max(low, attempt.bound);
  }
  return low;
}

}  // namespace lockstep::detail
