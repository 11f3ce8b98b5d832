#include <lockstep/geometry/hausdorff/voronoi_engine/bisectors.hpp>

#include <algorithm>

#include <lockstep/geometry/voronoi/circle.hpp>

namespace lockstep::detail {
namespace {

/// f(v) = bulge · (axis · v)² + slope · v + constant, for v relative to `origin`. It is zero on the
/// bisector and rises across its monotone part from the lower site's side to the upper's.
template <class N>
struct Conic {
  Point origin;
  Sign bulge;
  Vector<N> axis;
  Vector<N> slope;
  N constant;
};

template <class Field>
Conic<NumberOf<Field>> conic_of(Field& field, const Bisector& bisector) {
  const auto& [upper, lower, upper_side, lower_side] = bisector;
  if (upper.is_point() && lower.is_point()) {
    const auto gap = grid_difference(field, upper.from, lower.from);
    return {lower.from, Sign::zero, {}, gap + gap, -dot(gap, gap)};
  }
  if (!upper.is_point() && !lower.is_point()) {
    const auto above = line_of(field, upper, upper_side, lower.from);
    const auto below = line_of(field, lower, lower_side, lower.from);
    const auto lower_length = length(field, below.normal);
    return {lower.from,
            Sign::zero,
            {},
            length(field, above.normal) * below.normal - lower_length * above.normal,
            -(lower_length * above.offset)};
  }
  const Point point = upper.is_point() ? upper.from : lower.from;
  const Segment& segment = upper.is_point() ? lower : upper;
  const Sign toward_segment = upper.is_point() ? Sign::negative : Sign::positive;
  const auto line = line_facing(field, segment, point);
  const auto offset = with_sign(-toward_segment, line.offset);
  return {point, toward_segment, line.normal.left(), (offset + offset) * line.normal,
          offset * line.offset};
}

template <class Field>
Vector<NumberOf<Field>> vertical(Field& field) {
  return {field.number(-shear), field.number(1)};
}

/// The sign of f's derivative at a point, in some direction.
template <class Field, class N>
Sign rise(Field& field, const Conic<N>& parabola, const Located<N>& point, const Vector<N>& way) {
  const N bend =
      dot(parabola.axis, offset_from(field, point, parabola.origin)) * dot(parabola.axis, way);
  return field.sign(point.weight) * field.sign(with_sign(parabola.bulge, bend + bend) +
                                               dot(parabola.slope, way) * point.weight);
}

template <class Field, class N>
Sign side_of_conic(Field& field, const Conic<N>& conic, const Located<N>& point) {
  const Vector<N> v = offset_from(field, point, conic.origin);
  const N linear = dot(conic.slope, v) + conic.constant * point.weight;
  if (conic.bulge == Sign::zero) return field.sign(point.weight) * field.sign(linear);
  // Where f falls upwards, the point is beyond the parabola's other part.
  if (rise(field, conic, point, vertical(field)) == Sign::negative) return -conic.bulge;
  const N along = dot(conic.axis, v);
  return field.sign(with_sign(conic.bulge, along * along) + linear * point.weight);
}

/// Where a parabola's tangent is parallel to `way`.
template <class Field, class N>
Located<N> tangent_point(Field& field, const Bisector& parabola, const Vector<N>& way) {
  const bool focus_is_upper = parabola.upper.is_point();
  const Point focus = focus_is_upper ? parabola.upper.from : parabola.lower.from;
  const auto line = line_facing(field, focus_is_upper ? parabola.lower : parabola.upper, focus);
  const N along = dot(line.normal, way);
  const N across = cross(line.normal, way);
  return {focus, line.offset * ((along + along) * way - dot(way, way) * line.normal),
          (across + across) * across};
}

template <class Field, class N>
std::optional<Located<N>> cross_conic(Field& field, const Conic<N>& conic, const Segment& segment,
                                      Sign direction) {
  const auto start = grid_difference(field, segment.from, conic.origin);
  const auto way = grid_difference(field, segment.to, segment.from);
  const N b = dot(conic.slope, way);
  const N c = dot(conic.slope, start) + conic.constant;
  if (conic.bulge == Sign::zero) {
    if (field.sign(b) != direction) return std::nullopt;
    return Located<N>{segment.from, -c * way, b};
  }
  const N at_start = dot(conic.axis, start);
  const N per_step = dot(conic.axis, way);
  const N mixed = at_start * per_step;
  const auto t = directed_root(field, with_sign(conic.bulge, per_step * per_step),
                               b + with_sign(conic.bulge, mixed + mixed),
                               c + with_sign(conic.bulge, at_start * at_start), direction);
  if (!t) return std::nullopt;
  return Located<N>{segment.from, t->numerator * way, t->denominator};
}

template <class Field>
Located<NumberOf<Field>> locate(Field& field, const PointDefinition& point) {
  switch (point.kind) {
    case PointKind::vertex:
      return circle_centre(field, {point.sites.upper, point.sites.lower, point.third});
    case PointKind::turn:
      return tangent_point(field, point.sites, vertical(field));
    case PointKind::crossing:
      // Only an uncertain filter finds none.
      if (auto found =
              cross_conic(field, conic_of(field, point.sites), point.third, point.direction)) {
        return *found;
      }
      break;
    case PointKind::given:
      break;
  }
  return located(field, point.third.from);
}

Located<Ball> as_balls(const Estimate& point) {
  return {{0, 0}, {{point.x, point.error}, {point.y, point.error}}, {1}};
}

Estimate as_estimate(const Vector<Ball>& point) {
  // Never zero, which stands for a point on the grid.
  return {point.x.middle, point.y.middle, std::max({point.x.radius, point.y.radius, 0x1p-60})};
}

}  // namespace

Estimate estimate_point(const PointDefinition& point, double tolerance) {
  return as_estimate(
      approximate_within(tolerance, [&](auto& field) { return locate(field, point); }));
}

Sign compare_points(const PointDefinition& p, const PointDefinition& q) {
  return decide_precisely(
      [&](auto& field) { return sweep_order(field, locate(field, p), locate(field, q)); });
}

Sign side_of_bisector(const Bisector& bisector, const PointDefinition& point) {
  return decide_precisely([&](auto& field) {
    return side_of_conic(field, conic_of(field, bisector), locate(field, point));
  });
}

std::optional<Sign> side_of_bisector(const Bisector& bisector, const Estimate& point) {
  Filter<Ball> filter;
  const Sign side = side_of_conic(filter, conic_of(filter, bisector), as_balls(point));
  return filter.certain() ? std::optional(side) : std::nullopt;
}

Sign side_of_segment(const Segment& segment, const PointDefinition& point) {
  if (point.kind == PointKind::given)
    return orientation(segment.from, segment.to, point.third.from);
  return decide_precisely([&](auto& field) {
    const auto at = locate(field, point);
    return field.sign(at.weight) *
           field.sign(cross(grid_difference(field, segment.to, segment.from),
                            offset_from(field, at, segment.from)));
  });
}

std::optional<Estimate> find_crossing(const PointDefinition& crossing) {
  return decide([&](auto& field) -> std::optional<Estimate> {
    const auto conic = conic_of(field, crossing.sites);
    const auto point = cross_conic(field, conic, crossing.third, crossing.direction);
    if (!point) return std::nullopt;
    if (conic.bulge != Sign::zero &&
        rise(field, conic, *point, vertical(field)) == Sign::negative) {
      return std::nullopt;
    }
    return as_estimate(approximate(field, *point));
  });
}

Sign parabola_part(const Bisector& parabola, const PointDefinition& point,
                   const Estimate& estimate) {
  Filter<Ball> filter;
  const Sign part = rise(filter, conic_of(filter, parabola), as_balls(estimate), vertical(filter));
  if (filter.certain()) return part;
  return decide_precisely([&](auto& field) {
    return rise(field, conic_of(field, parabola), locate(field, point), vertical(field));
  });
}

std::array<double, 2> parabola_heights(const Bisector& parabola, const Estimate& from,
                                       const Estimate& to) {
  std::array<double, 2> heights = {std::min(from.y - 2 * from.error, to.y - 2 * to.error),
                                   std::max(from.y + 2 * from.error, to.y + 2 * to.error)};
  Filter<Ball> filter;
  const auto conic = conic_of(filter, parabola);
  const Vector<Ball> horizontal{{1}, {0}};
  const bool stays_sloped = rise(filter, conic, as_balls(from), horizontal) ==
                            rise(filter, conic, as_balls(to), horizontal);
  if (stays_sloped && filter.certain()) return heights;
  const Ball flat = approximate(filter, tangent_point(filter, parabola, horizontal)).y;
  return {std::min(heights[0], flat.middle - 2 * flat.radius),
          std::max(heights[1], flat.middle + 2 * flat.radius)};
}

}  // namespace lockstep::detail
