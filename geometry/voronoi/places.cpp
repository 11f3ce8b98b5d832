#include <lockstep/geometry/voronoi/places.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <lockstep/geometry/voronoi/circle.hpp>

namespace lockstep::detail {
namespace {

/// For a centre that lies on the perpendicular at a segment's end: the segment, from that end.
std::optional<Segment> tangent_of(const SiteTriple& sites) {
  for (Index i = 0; i < 3; ++i) {
    for (const Segment& segment : {sites[(i + 1) % 3], sites[(i + 2) % 3]}) {
      if (!segment.is_point() && is_end_of(sites[i], segment)) {
        return Segment{sites[i].from, other_end(segment, sites[i].from)};
      }
    }
  }
  return std::nullopt;
}

Point way_of(const Segment& segment) { return way_between(segment.from, segment.to); }

/// A point that is as far along the line as the centre, if its sites show one.
std::optional<Point> level_point(const Segment& line, const SiteTriple& sites) {
  if (const auto end = common_end(sites)) return end;
  const auto tangent = tangent_of(sites);
  if (tangent && turn(way_of(*tangent), way_of(line)) == Sign::zero) return tangent->from;
  return std::nullopt;
}

/// Twice the way, in integers.
std::array<Wide, 2> doubled_way(Point from, Point to) {
  const auto doubled = [](double a, double b) -> Wide {
    return static_cast<std::int64_t>(2 * b) - static_cast<std::int64_t>(2 * a);
  };
  return {doubled(from.x, to.x), doubled(from.y, to.y)};
}

Wide dot(const std::array<Wide, 2>& a, const std::array<Wide, 2>& b) {
  return a[0] * b[0] + a[1] * b[1];
}

template <class Field, class N>
Sign compare_gaps(Field& field, const Located<N>& centre, const Segment& a, const Segment& b) {
  if (a == b) return Sign::zero;
  const auto to_a = squared_gap(field, centre, a);
  const auto to_b = squared_gap(field, centre, b);
  return field.sign(to_a.numerator * to_b.denominator - to_b.numerator * to_a.denominator);
}

}  // namespace

Sign sweep_order_of_centres(const SiteTriple& u, const SiteTriple& v) {
  return decide_precisely([&](auto& field) {
    return sweep_order(field, circle_centre(field, u), circle_centre(field, v));
  });
}

Sign side_of_centre(const Segment& line, const SiteTriple& u) {
  if (const auto end = common_end(u)) return orientation(line.from, line.to, *end);
  return decide_precisely([&](auto& field) {
    const auto centre = circle_centre(field, u);
    return field.sign(centre.weight) * field.sign(cross(difference(field, line.to, line.from),
                                                        offset_from(field, centre, line.from)));
  });
}

Sign advance_of_centres(const Segment& line, const SiteTriple& u, const SiteTriple& v) {
  const auto at_u = level_point(line, u);
  const auto at_v = level_point(line, v);
  if (at_u && at_v) {
    return compare_values(dot(doubled_way(*at_u, *at_v), doubled_way(line.from, line.to)), Wide{0});
  }
  return decide_precisely([&](auto& field) {
    return field.sign(
        dot(scaled_difference(field, circle_centre(field, v), circle_centre(field, u)),
            grid_difference(field, line.to, line.from)));
  });
}

Sign turn_of_centres(Point pivot, const SiteTriple& u, const SiteTriple& v) {
  const auto at_u = tangent_of(u);
  const auto at_v = tangent_of(v);
  if (at_u && at_v && at_u->from == pivot && at_v->from == pivot &&
      turn(way_of(*at_u), way_of(*at_v)) == Sign::zero) {
    return Sign::zero;
  }
  return decide_precisely([&](auto& field) {
    const auto first = circle_centre(field, u);
    const auto second = circle_centre(field, v);
    return field.sign(first.weight) * field.sign(second.weight) *
           field.sign(cross(offset_from(field, first, pivot), offset_from(field, second, pivot)));
  });
}

Sign compare_gaps_of_centre(const SiteTriple& u, const Segment& a, const Segment& b) {
  return decide_precisely([&](auto& field) {
    const auto centre = circle_centre(field, u);
    return compare_gaps(field, centre, nearest_part(field, centre, a),
                        nearest_part(field, centre, b));
  });
}

Segment nearest_part_to(Point point, const Segment& site) {
  if (site.is_point()) return site;
  const auto way = doubled_way(site.from, site.to);
  if (dot(doubled_way(site.from, point), way) <= 0) return {site.from, site.from};
  return dot(doubled_way(site.to, point), way) >= 0 ? Segment{site.to, site.to} : site;
}

double rounded_gap(Point point, const Segment& site) {
  const auto squared = [](Point way) { return grid_cross(way, {-way.y, way.x}); };
  const Segment part = nearest_part_to(point, site);
  const Point out = way_between(part.from, point);
  if (part.is_point()) return std::sqrt(static_cast<double>(squared(out)));
  const Point along = way_between(site.from, site.to);
  const boost::multiprecision::int256_t area = grid_cross(along, out);
  return std::sqrt(static_cast<double>(static_cast<Wide>(area * area / squared(along))));
}

Sign compare_gaps(Point point, const Segment& a, const Segment& b) {
  const Segment of_a = nearest_part_to(point, a);
  const Segment of_b = nearest_part_to(point, b);
  if (of_a.is_point() && of_b.is_point()) {
    const auto to_a = doubled_way(point, of_a.from);
    const auto to_b = doubled_way(point, of_b.from);
    return compare_values(dot(to_a, to_a), dot(to_b, to_b));
  }
  return decide_precisely(
      [&](auto& field) { return compare_gaps(field, located(field, point), of_a, of_b); });
}

}  // namespace lockstep::detail
