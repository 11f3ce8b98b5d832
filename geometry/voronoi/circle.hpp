// The centre of the circle that touches three sites in counter-clockwise order, as a formula.
// Sites lie on the grid; a segment is open, and touched where its line is.
#pragma once

#include <array>
#include <optional>

#include <lockstep/geometry/numbers/formulas.hpp>
#include <lockstep/geometry/orientation.hpp>
#include <lockstep/geometry/voronoi/diagram.hpp>

namespace lockstep::detail {

/// A segment's line as normal · v + offset, for v relative to some origin. That is |normal| times
/// the distance, positive on the chosen side.
template <class N>
struct Line {
  Vector<N> normal;
  N offset;
};

/// `side` is positive for the left.
template <class Field>
Line<NumberOf<Field>> line_of(Field& field, const Segment& segment, Sign side, Point origin) {
  const auto normal = with_sign(side, grid_difference(field, segment.to, segment.from).left());
  return {normal, dot(normal, grid_difference(field, origin, segment.from))};
}

/// The line with the origin on its positive side.
template <class Field>
Line<NumberOf<Field>> line_facing(Field& field, const Segment& segment, Point origin) {
  return line_of(field, segment, orientation(segment.from, segment.to, origin), origin);
}

template <class Field, class N>
N length(Field& field, const Vector<N>& vector) {
  return field.sqrt(dot(vector, vector));
}

/// The end that all three sites have, if there is one. It is their centre, with a radius of zero.
inline std::optional<Point> common_end(const SiteTriple& sites) {
  for (const Point end : {sites[0].from, sites[0].to}) {
    if (sites[1].ends_at(end) && sites[2].ends_at(end)) return end;
  }
  return std::nullopt;
}

/// A circle through `end` that touches `segment` there has its centre on the perpendicular: to the
/// left of the way into the segment if the segment follows its end on the circle.
template <class Field>
Located<NumberOf<Field>> centre_on_perpendicular(Field& field, Point end, const Segment& segment,
                                                 Sign side, const Segment& third) {
  const auto outward = with_sign(side, grid_difference(field, other_end(segment, end), end).left());
  if (third.is_point()) {
    const auto to_third = grid_difference(field, third.from, end);
    const auto reach = dot(outward, to_third);
    return {end, dot(to_third, to_third) * outward, reach + reach};
  }
  const auto line = line_facing(field, third, end);
  const auto lengths = field.sqrt(dot(line.normal, line.normal) * dot(outward, outward));
  return {end, line.offset * outward, lengths - dot(line.normal, outward)};
}

/// For a circle through the origin with centre v and radius r, touching a site means
/// direction · v + per_radius · r = constant, with a positive constant.
template <class N>
struct Tangency {
  Vector<N> direction;
  N per_radius;
  N constant;
};

template <class Field>
Tangency<NumberOf<Field>> tangency(Field& field, const Segment& site, Point origin) {
  if (site.is_point()) {
    const auto to_site = grid_difference(field, site.from, origin);
    return {to_site + to_site, field.number(0), dot(to_site, to_site)};
  }
  const auto line = line_facing(field, site, origin);
  return {-line.normal, length(field, line.normal), line.offset};
}

/// Without r, the two conditions leave m · u = h for the unit vector u = v / r. Of its two
/// solutions, the one left of m meets the sites in counter-clockwise order.
template <class Field>
Located<NumberOf<Field>> centre_through_point(Field& field, Point origin, const Segment& second,
                                              const Segment& third) {
  const auto p = tangency(field, second, origin);
  const auto q = tangency(field, third, origin);
  const auto m = q.constant * p.direction - p.constant * q.direction;
  if (second.is_point() && third.is_point()) {
    return {origin, m.left(), cross(p.direction, q.direction)};
  }
  const auto h = p.constant * q.per_radius - q.constant * p.per_radius;
  const auto m_squared = dot(m, m);
  const auto u = h * m + field.sqrt(m_squared - h * h) * m.left();  // Times |m|².
  return {origin, p.constant * u, dot(p.direction, u) + p.per_radius * m_squared};
}

/// The side of a segment's line on which `other` lies, or zero if it lies on both.
inline Sign side_of_site(const Segment& segment, const Segment& other) {
  const Sign from = orientation(segment.from, segment.to, other.from);
  const Sign to = orientation(segment.from, segment.to, other.to);
  if (from == -to) return Sign::zero;
  return from == Sign::zero ? to : from;
}

/// Cramer's rule for three lines. The circle lies on the side of each on which another segment
/// lies. Segments do not cross, so that leaves at most one side open, and then the right one gives
/// a positive radius and normals in counter-clockwise order.
template <class Field>
Located<NumberOf<Field>> centre_between_lines(Field& field, const SiteTriple& sites) {
  using N = NumberOf<Field>;
  const Point origin = sites[0].from;
  std::array<Line<N>, 3> lines;
  std::array<N, 3> lengths;
  Index open = no_index;
  for (Index i = 0; i < 3; ++i) {
    Sign side = side_of_site(sites[i], sites[(i + 1) % 3]);
    if (side == Sign::zero) side = side_of_site(sites[i], sites[(i + 2) % 3]);
    if (side == Sign::zero) open = i;
    lines[i] = line_of(field, sites[i], side, origin);
    lengths[i] = length(field, lines[i].normal);
  }
  for (;;) {
    Located<N> centre{origin, {field.number(0), field.number(0)}, field.number(0)};
    N radius = field.number(0);
    for (Index i = 0; i < 3; ++i) {
      const Line<N>& a = lines[(i + 1) % 3];
      const Line<N>& b = lines[(i + 2) % 3];
      const N turn = cross(a.normal, b.normal);
      centre.offset =
          centre.offset + lengths[i] * (a.offset * b.normal - b.offset * a.normal).left();
      centre.weight = centre.weight + lengths[i] * turn;
      if (open != no_index) radius = radius + lines[i].offset * turn;
    }
    if (open == no_index ||
        (field.sign(radius) == Sign::positive && field.sign(centre.weight) == Sign::positive)) {
      return centre;
    }
    lines[open] = {-lines[open].normal, -lines[open].offset};
    open = no_index;
  }
}

/// The circle must exist, as it does at a vertex of a Voronoi diagram.
template <class Field>
Located<NumberOf<Field>> circle_centre(Field& field, const SiteTriple& sites) {
  if (const auto end = common_end(sites)) return located(field, *end);
  Index point = no_index;
  for (Index i = 0; i < 3; ++i) {
    if (!sites[i].is_point()) continue;
    point = i;
    const Point end = sites[i].from;
    const Segment& next = sites[(i + 1) % 3];
    const Segment& previous = sites[(i + 2) % 3];
    if (next.ends_at(end))
      return centre_on_perpendicular(field, end, next, Sign::positive, previous);
    if (previous.ends_at(end)) {
      return centre_on_perpendicular(field, end, previous, Sign::negative, next);
    }
  }
  if (point == no_index) return centre_between_lines(field, sites);
  return centre_through_point(field, sites[point].from, sites[(point + 1) % 3],
                              sites[(point + 2) % 3]);
}

/// The squared distance from a centre to a point or to a segment's line, times its weight squared.
template <class Field, class N>
Fraction<N> squared_gap(Field& field, const Located<N>& centre, const Segment& site) {
  const Vector<N> offset = offset_from(field, centre, site.from);
  if (site.is_point()) return {dot(offset, offset), field.number(1)};
  const Vector<N> way = grid_difference(field, site.to, site.from);
  const N across = cross(way, offset);
  return {across * across, dot(way, way)};
}

/// The part of a site that is nearest to a centre: one of its ends, or else all of it.
template <class Field, class N>
Segment nearest_part(Field& field, const Located<N>& centre, const Segment& site) {
  if (site.is_point()) return site;
  const Sign weight = field.sign(centre.weight);
  for (const Point end : {site.from, site.to}) {
    const N along =
        dot(offset_from(field, centre, end), grid_difference(field, other_end(site, end), end));
    if (weight * field.sign(along) != Sign::positive) return {end, end};
  }
  return site;
}

}  // namespace lockstep::detail
