// Exact predicates on *places*: vertices, which are known by three sites, and given points.
// Each costs one tick and its reads. Estimates settle most, and shared sites most ties.
#pragma once

#include <algorithm>
#include <cmath>

#include <lockstep/geometry/curves/sweep_order.hpp>
#include <lockstep/geometry/voronoi/conflicts.hpp>
#include <lockstep/geometry/voronoi/diagram.hpp>

namespace lockstep::detail {

struct ExactPlace {
  Estimate at;
  VertexSites sites{no_index, no_index, no_index};
  LOCKSTEP_FIELDS(at, sites)

  static ExactPlace of(Point point) { return {{point.x, point.y, 0}}; }

  /// Of a vertex: that it is the common end of its sites, and its circle has no radius.
  [[nodiscard]] bool is_exact() const { return at.error == 0; }
  [[nodiscard]] bool touches(Index site) const {
    return sites[0] == site || sites[1] == site || sites[2] == site;
  }
  /// Three sites touch up to two circles, but in different orders.
  [[nodiscard]] bool has_sites_of(const ExactPlace& other) const {
    const auto& [a, b, c] = other.sites;
    return a != no_index &&
           (sites == other.sites || sites == VertexSites{b, c, a} || sites == VertexSites{c, a, b});
  }
};

// The exact tests behind `Places`, in which a given point is three times itself.
Sign sweep_order_of_centres(const SiteTriple& u, const SiteTriple& v);
Sign side_of_centre(const Segment& line, const SiteTriple& u);
Sign advance_of_centres(const Segment& line, const SiteTriple& u, const SiteTriple& v);
Sign turn_of_centres(Point pivot, const SiteTriple& u, const SiteTriple& v);
Sign compare_gaps_of_centre(const SiteTriple& u, const Segment& a, const Segment& b);

/// For a point with whole or half coordinates: the end of a site that is nearest, or else all of
/// it.
Segment nearest_part_to(Point point, const Segment& site);
/// For such a point: the sign of its distance to a less that to b.
Sign compare_gaps(Point point, const Segment& a, const Segment& b);

/// For a point of the grid: its distance to a site, to a unit. It is rounded from the exact value,
/// so sites that tie give the same number.
double rounded_gap(Point point, const Segment& site);

/// The nearest of the sites that it is shown, by `compare_gaps`.
class NearestSite {
 public:
  NearestSite(Point point, const Segment& site) : point_(point) { take(site); }

  [[nodiscard]] const Segment& site() const { return site_; }

  /// Negative if `other` is nearer.
  [[nodiscard]] Sign compare(const Segment& other) const {
    const double squared = squared_distance(point_, other);
    if (squared > surely_farther_) return Sign::positive;
    return squared < surely_nearer_ ? Sign::negative : compare_gaps(point_, other, site_);
  }

  void take(const Segment& site) {
    const double error = 2 * gap_error(point_);
    const double gap = std::sqrt(squared_distance(point_, site));
    site_ = site;
    surely_nearer_ = gap > error ? (gap - error) * (gap - error) : 0;
    surely_farther_ = (gap + error) * (gap + error);
  }

 private:
  Point point_;
  Segment site_;
  double surely_nearer_ = 0;
  double surely_farther_ = 0;
};

/// One processor's tests.
template <class Cpu>
class Places {
 public:
  Places(Cpu& cpu, const Array<Segment>& sites) : cpu_(cpu), sites_(sites) {}

  /// Negative if u comes first in the sweep.
  Sign order(const ExactPlace& u, const ExactPlace& v) {
    cpu_.charge();
    if (const auto order = compare_estimates(u.at, v.at)) return *order;
    if (u.has_sites_of(v)) return Sign::zero;
    const SiteTriple of_u = definition(u);
    return sweep_order_of_centres(of_u, definition(v));
  }

  /// Positive on the left.
  Sign side(const Segment& line, const ExactPlace& u) {
    cpu_.charge();
    const Sign quick = blurred_side(line, 0, u.at);
    return quick != Sign::zero ? quick : side_of_centre(line, definition(u));
  }

  /// Positive if v lies farther than u in the direction of the line.
  Sign advance(const Segment& line, const ExactPlace& u, const ExactPlace& v) {
    cpu_.charge();
    const Point way = way_between(line.from, line.to);
    const double along_x = (v.at.x - u.at.x) * way.x;
    const double along_y = (v.at.y - u.at.y) * way.y;
    const double doubt = 2 * (u.at.error + v.at.error) * (std::abs(way.x) + std::abs(way.y)) +
                         8 * rounding_error * (std::abs(along_x) + std::abs(along_y));
    if (std::abs(along_x + along_y) > doubt) return compare_values(along_x, -along_y);
    if (u.has_sites_of(v)) return Sign::zero;
    const SiteTriple of_u = definition(u);
    return advance_of_centres(line, of_u, definition(v));
  }

  /// Positive if, seen from the pivot, v lies less than half a turn counter-clockwise of u.
  Sign turn(Point pivot, const ExactPlace& u, const ExactPlace& v) {
    cpu_.charge();
    const Sign quick = blurred_side({pivot, u.at.middle()}, u.at.error, v.at);
    if (quick != Sign::zero || u.has_sites_of(v)) return quick;
    const SiteTriple of_u = definition(u);
    return turn_of_centres(pivot, of_u, definition(v));
  }

  /// The sign of the distance to a less that to b.
  Sign compare_gaps(const ExactPlace& u, const Segment& a, const Segment& b) {
    cpu_.charge();
    const Point middle = u.at.middle();
    const double gain =
        std::sqrt(squared_distance(middle, a)) - std::sqrt(squared_distance(middle, b));
    if (std::abs(gain) > 3 * u.at.error + 2 * gap_error(middle)) return compare_values(gain, 0.0);
    return compare_gaps_of_centre(definition(u), a, b);
  }

  /// Whether a segment reaches strictly inside the circle of a vertex.
  [[gnu::always_inline]] bool conflicts(const Circle& circle, const VertexSites& touched,
                                        const Segment& site) {
    cpu_.charge();
    if (circle.surely_holds(site.from)) return true;
    const double squared = squared_distance(circle.centre.middle(), site);
    if (squared > circle.surely_outside) return false;
    return squared < circle.surely_inside ||
           reaches_into_circle(site, definition({circle.centre, touched}), circle.centre);
  }

 private:
  [[gnu::noinline]] SiteTriple definition(const ExactPlace& u) {
    const Segment point{u.at.middle(), u.at.middle()};
    return u.is_exact() ? SiteTriple{point, point, point} : read_triple(cpu_, sites_, u.sites);
  }

  Cpu& cpu_;
  const Array<Segment>& sites_;
};

}  // namespace lockstep::detail
