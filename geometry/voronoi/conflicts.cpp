#include <lockstep/geometry/voronoi/conflicts.hpp>

#include <cmath>

#include <lockstep/geometry/voronoi/circle.hpp>

namespace lockstep::detail {
namespace {

/// In grid units. Tighter centres would cost more than the exact tests that they save.
constexpr double centre_tolerance = 16;

Vector<Ball> way_to_centre(Point from, const Estimate& centre) {
  return Vector<Ball>{{centre.x, centre.error}, {centre.y, centre.error}} -
         Vector<Ball>{{from.x}, {from.y}};
}

/// A vector along the way from `from` to a vertex.
template <class Field>
Vector<NumberOf<Field>> way_to_centre(Field& field, Point from, const SiteTriple& sites) {
  const auto centre = circle_centre(field, sites);
  return with_sign(field.sign(centre.weight), offset_from(field, centre, from));
}

/// For a site with an end at the circle's point site number `i`: it is inside if it leaves inwards.
bool leaves_inwards(const Segment& site, const SiteTriple& sites, Index i, const Estimate& centre) {
  if (site.is_point()) return false;
  const Point end = sites[i].from;
  const Point far_end = other_end(site, end);
  // Another segment at that end is the circle's tangent there.
  for (const Index offset : {1, 2}) {
    const Segment& tangent = sites[(i + offset) % 3];
    if (!tangent.ends_at(end)) continue;
    return orientation(end, other_end(tangent, end), far_end) ==
           (offset == 1 ? Sign::positive : Sign::negative);
  }
  Filter<Ball> filter;
  const Sign quick =
      filter.sign(dot(way_to_centre(end, centre), grid_difference(filter, far_end, end)));
  if (filter.certain()) return quick == Sign::positive;
  // A centre on the perpendicular at the end of a parallel segment is as far along as that end.
  // Hatchings and lattices tie here all the time.
  const Point way = way_between(end, far_end);
  for (const Index offset : {1, 2}) {
    const Segment& point = sites[(i + offset) % 3];
    const Segment& segment = sites[(i + 3 - offset) % 3];
    if (is_end_of(point, segment) &&
        turn(way, way_between(segment.from, segment.to)) == Sign::zero) {
      return turn(way_between(end, point.from), {-way.y, way.x}) == Sign::positive;
    }
  }
  return decide_precisely([&](auto& field) {
    return field.sign(dot(way_to_centre(field, end, sites),
                          grid_difference(field, far_end, end))) == Sign::positive;
  });
}

/// A vector along the way from `from` to the point of a site's line that is nearest to a centre.
template <class Field, class N>
Vector<N> way_to_foot(Field& field, Point from, const Located<N>& centre, const Segment& site) {
  Vector<N> to_site = difference(field, site.from, from);
  if (site.is_point()) return to_site;
  const Vector<N> way = grid_difference(field, site.to, site.from);
  return with_sign(field.sign(centre.weight),
                   (centre.weight * dot(way, way)) * to_site +
                       dot(offset_from(field, centre, site.from), way) * way);
}

/// The circles through two points grow on one side of their line as they shrink on the other. So a
/// segment that passes beyond both may cut the first circle behind that line and the last ahead.
bool passes_beyond(const Segment& site, const EdgeSites& edge) {
  const Point left = edge.left().from;
  const Point right = edge.right().from;
  if (orientation(right, left, site.from) * orientation(right, left, site.to) != Sign::negative ||
      orientation(site.from, site.to, left) * orientation(site.from, site.to, right) !=
          Sign::positive) {
    return false;
  }
  return decide([&](auto& field) {
    const auto side_of_cut = [&](const SiteTriple& sites) {
      return field.sign(cross(grid_difference(field, left, right),
                              way_to_foot(field, right, circle_centre(field, sites), site)));
    };
    return side_of_cut(edge.from) != side_of_cut(edge.to);
  });
}

/// A vector along the way from the nearest point of a site to `point`, or straight out of the site
/// if it ends there.
template <class Field>
Vector<NumberOf<Field>> way_from_site(Field& field, const Segment& site, Point point) {
  if (site.ends_at(point)) return grid_difference(field, point, other_end(site, point));
  const Located<NumberOf<Field>> at = located(field, point);
  return -way_to_foot(field, point, at, nearest_part(field, at, site));
}

/// Seen from a parabola's focus, the centres of the circles that miss a site form one arc, which
/// holds the direction away from the site. So the edge has that arc if it passes that direction.
bool passes_behind_focus(const Segment& site, const EdgeSites& edge, const Estimate& from,
                         const Estimate& to) {
  const bool focus_is_left = edge.left().is_point();
  const Point focus = focus_is_left ? edge.left().from : edge.right().from;
  const auto cyclic_order = [&](auto& field, const auto& first, const auto& last) {
    const auto away = way_from_site(field, site, focus);
    const Sign entering = field.sign(cross(first, away));
    const Sign leaving = field.sign(cross(away, last));
    if (entering != -leaving) return entering == Sign::zero ? leaving : entering;
    return field.sign(cross(last, first));
  };
  Filter<Ball> filter;
  Sign order = cyclic_order(filter, way_to_centre(focus, from), way_to_centre(focus, to));
  if (!filter.certain()) {
    order = decide_precisely([&](auto& field) {
      return cyclic_order(field, way_to_centre(field, focus, edge.from),
                          way_to_centre(field, focus, edge.to));
    });
  }
  return order == (focus_is_left ? Sign::positive : Sign::negative);
}

}  // namespace

Circle circle_of(const SiteTriple& sites) {
  if (const auto end = common_end(sites)) return {{end->x, end->y, 0}};
  const Vector<Ball> centre = approximate_within(
      centre_tolerance, [&](auto& field) { return circle_centre(field, sites); });
  const Point middle{centre.x.middle, centre.y.middle};
  const double error = std::max(centre.x.radius, centre.y.radius) + gap_error(middle);
  const double radius = std::sqrt(squared_distance(middle, sites[0]));
  const double inner = std::max(radius - 3 * error, 0.0);
  const double outer = radius + 3 * error;
  return {{middle.x, middle.y, error}, inner * inner, outer * outer};
}

bool reaches_into_circle(const Segment& site, const SiteTriple& sites, const Estimate& centre) {
  Index simplest = 0;
  for (Index i = 0; i < 3; ++i) {
    if (is_end_of(sites[i], site)) return leaves_inwards(site, sites, i, centre);
    if (sites[i].is_point()) simplest = i;
  }
  return decide_precisely([&](auto& field) {
    const auto located = circle_centre(field, sites);
    const auto radius = squared_gap(field, located, sites[simplest]);
    const auto gap = squared_gap(field, located, nearest_part(field, located, site));
    return field.sign(gap.numerator * radius.denominator - radius.numerator * gap.denominator) ==
           Sign::negative;
  });
}

bool spares_middle(const Segment& site, const EdgeSites& edge, const Estimate& from,
                   const Estimate& to) {
  const Segment& left = edge.left();
  const Segment& right = edge.right();
  // Between two segments, the distance to a third less the radius is convex along the edge.
  if (!left.is_point() && !right.is_point()) return false;
  if (left.is_point() && right.is_point()) return !site.is_point() && passes_beyond(site, edge);
  // The edge between a segment and its end runs through that end.
  return is_perpendicular(left, right) || passes_behind_focus(site, edge, from, to);
}

Pocket::Pocket(const Segment& left, const Segment& right, const Circle& from, const Circle& to)
    : error_(2 * std::max(from.centre.error, to.centre.error)) {
  if ((left.is_point() && right.is_point()) || is_perpendicular(left, right) ||
      (!from.has_inside() && !to.has_inside())) {
    return;
  }
  const auto foot = [](const Circle& circle, const Segment& site) {
    const Point way = way_to_site(circle.centre.middle(), site);
    return Point{circle.centre.x + way.x, circle.centre.y + way.y};
  };
  const std::array corners = {foot(from, right), foot(from, left), foot(to, left), foot(to, right)};
  if (from.has_inside()) sides_[side_count_++] = {corners[0], corners[1]};
  if (to.has_inside()) sides_[side_count_++] = {corners[2], corners[3]};
  if (!left.is_point()) sides_[side_count_++] = {corners[1], corners[2]};
  if (!right.is_point()) sides_[side_count_++] = {corners[3], corners[0]};
}

bool lies_in_pocket(const Segment& site, const EdgeSites& edge) {
  // A point that is a site already is on the pocket's border at best.
  if (is_end_of(site, edge.left()) || is_end_of(site, edge.right())) return false;
  const Point middle = midpoint(site);
  return decide([&](auto& field) {
    for (const SiteTriple& sites : {edge.from, edge.to}) {
      if (common_end(sites)) continue;
      const auto centre = circle_centre(field, sites);
      for (const Segment& wall : {sites[1], sites[2]}) {
        if (wall.is_point()) continue;
        const Sign inner_side =
            field.sign(centre.weight) * field.sign(cross(grid_difference(field, wall.to, wall.from),
                                                         offset_from(field, centre, wall.from)));
        if (orientation(wall.from, wall.to, middle) != inner_side) return false;
      }
      if (field.sign(cross(way_to_foot(field, middle, centre, sites[1]),
                           way_to_foot(field, middle, centre, sites[2]))) != Sign::negative) {
        return false;
      }
    }
    return true;
  });
}

}  // namespace lockstep::detail
