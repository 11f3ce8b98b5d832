// When a site that is still to come changes a vertex or an edge of the diagram.
//
// Each point of the diagram is the centre of an empty circle, and a site *conflicts* with it by
// reaching strictly inside. So a tie goes to the older sites, as if each new one were farther from
// everything by an infinitesimal larger than theirs. That one rule settles all degenerate input.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <lockstep/geometry/numbers/estimate.hpp>
#include <lockstep/geometry/voronoi/diagram.hpp>

namespace lockstep::detail {

/// The filter's view of a vertex. The default is a circle that nothing can be inside: one of no
/// radius, or the far end of an unbounded edge.
struct Circle {
  Estimate centre;
  double surely_inside = -1;  ///< Bounds on the squared radius, with room for a test's rounding.
  double surely_outside = -1;
  LOCKSTEP_FIELDS(centre, surely_inside, surely_outside)

  [[nodiscard]] bool has_inside() const { return surely_outside >= 0; }
  [[nodiscard]] bool surely_holds(Point point) const {
    const Point way = way_between(centre.middle(), point);
    return way.x * way.x + way.y * way.y < surely_inside;
  }
};

/// Through the four points of the frame, and so around every site.
inline constexpr Circle frame_circle{
    {0, 0, 1}, 24 * grid_limit* grid_limit, 25 * grid_limit* grid_limit};

Circle circle_of(const SiteTriple& sites);

/// From `point` to the nearest point of a site on the grid.
[[gnu::always_inline]] inline Point way_to_site(Point point, const Segment& site) {
  const double dx = site.to.x - site.from.x;
  const double dy = site.to.y - site.from.y;
  const double px = point.x - site.from.x;
  const double py = point.y - site.from.y;
  const double length_squared = std::max(dx * dx + dy * dy, 1.0);
  const double along = px * dx + py * dy;
  // Compilers make max(along, 0) a branch, which is mispredicted half of the time.
  const double t = std::min((along + std::abs(along)) / 2, length_squared) / length_squared;
  return {t * dx - px, t * dy - py};
}

[[gnu::always_inline]] inline double squared_distance(Point point, const Segment& site) {
  const Point way = way_to_site(point, site);
  return way.x * way.x + way.y * way.y;
}

/// More than the distance by `way_to_site` can lose to rounding.
inline double gap_error(Point point) {
  return 16 * rounding_error * (std::abs(point.x) + std::abs(point.y) + grid_limit);
}

/// The exact test behind `Circle`'s bounds.
bool reaches_into_circle(const Segment& site, const SiteTriple& sites, const Estimate& centre);

/// All that defines an edge. Each end's triple lists the third site first, and so continues with
/// right and left at `from`, and with left and right at `to`.
struct EdgeSites {
  SiteTriple from;
  SiteTriple to;

  [[nodiscard]] const Segment& left() const { return from[2]; }
  [[nodiscard]] const Segment& right() const { return from[1]; }
};

/// For a site in conflict with both ends of an edge: whether it spares a stretch between them.
bool spares_middle(const Segment& site, const EdgeSites& edge, const Estimate& from,
                   const Estimate& to);

/// The circles along an edge cover those at its ends, and the quadrilateral between the four points
/// at which those touch its two sites. A site in conflict with neither end can reach that *pocket*
/// only by lying in it altogether, so its midpoint tells.
class Pocket {
 public:
  Pocket(const Segment& left, const Segment& right, const Circle& from, const Circle& to);

  /// Positive if it holds the site, negative if not, zero if in doubt.
  [[nodiscard]] Sign holds(const Segment& site) const {
    const Estimate middle{(site.from.x + site.to.x) / 2, (site.from.y + site.to.y) / 2, 0};
    Sign inside = side_count_ == 0 ? Sign::negative : Sign::positive;
    for (Index i = 0; i < side_count_; ++i) {
      const Sign side = blurred_side(sides_[i], error_, middle);
      if (side == Sign::positive) return Sign::negative;
      if (side == Sign::zero) inside = Sign::zero;
    }
    return inside;
  }

 private:
  std::array<Segment, 4> sides_;  // Clockwise.
  Index side_count_ = 0;
  double error_;
};

/// The exact test behind `Pocket`.
bool lies_in_pocket(const Segment& site, const EdgeSites& edge);

}  // namespace lockstep::detail
