// Where sites lie side by side, no point between the outermost two is farther from a site than half
// the widest gap. So a segment that crosses a whole hatching is covered in one leap, however many
// places along it tie.
#pragma once

#include <algorithm>
#include <cmath>

#include <lockstep/geometry/index/end_splits.hpp>

namespace lockstep::detail {

/// A point's coordinates along and across a unit vector.
inline Point turned(Point point, Point axis) {
  return {point.x * axis.x + point.y * axis.y, point.y * axis.x - point.x * axis.y};
}

/// A site in turned coordinates, as a function of the first.
struct Rail {
  Rail() = default;
  Rail(const Segment& site, Point axis) : from(turned(site.from, axis)) {
    const Point to = turned(site.to, axis);
    run = to.x - from.x;
    is_flat = std::abs(to.y - from.y) < std::abs(run);
    if (is_flat) slope = (to.y - from.y) / run;
  }

  [[nodiscard]] double at(double along) const { return from.y + (along - from.x) * slope; }

  Point from;
  double run = 0;
  double slope = 0;
  bool is_flat = false;  ///< A steeper one would magnify rounding errors.
};

/// The convex region from `begin` to `end` along the axis, and across it between two sites. Each of
/// its points has a site within `radius`.
struct Band {
  Point axis;
  double begin = 0;
  double end = 0;
  double radius = unbounded;
  Index low = 0;
  Index high = 0;
  LOCKSTEP_FIELDS(axis, begin, end, radius, low, high)
};

/// What share of `way`, from its start on, stays in a band that is widened by `margin` on both
/// sides. With a margin of half the gap, one band thus leads into the next.
template <class Cpu>
double share_in_band(Cpu& cpu, const Array<PlacedSite>& sites, const Band& band, double margin,
                     const Segment& way) {
  const Rail low(cpu.read(sites, band.low).segment, band.axis);
  const Rail high(cpu.read(sites, band.high).segment, band.axis);
  const auto room_at = [&](Point point) {
    const auto [along, across] = turned(point, band.axis);
    return std::array{along - band.begin, band.end - along, across - low.at(along) + margin,
                      high.at(along) - across + margin};
  };
  const auto first = room_at(way.from);
  const auto last = room_at(way.to);
  double share = 1;
  for (std::size_t side = 0; side < first.size(); ++side) {
    if (first[side] < 0) return 0;
    if (last[side] < 0) share = std::min(share, first[side] / (first[side] - last[side]));
  }
  return share;
}

/// Completes `bands`, which hold each branch's axis, from the leaves up. CREW, O(n) work.
template <Machine M>
void find_bands(M& machine, const Array<PlacedSite>& sites, const EndSplits& splits,
                const Array<Band>& bands);

}  // namespace lockstep::detail
