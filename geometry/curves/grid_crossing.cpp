#include <lockstep/geometry/curves/grid_crossing.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <lockstep/geometry/curves/grid.hpp>
#include <lockstep/geometry/curves/sweep_order.hpp>

namespace lockstep::detail {
namespace {

template <class Field>
Located<NumberOf<Field>> crossing_of(Field& field, const Segment& a, const Segment& b) {
  if (a.is_point()) return located(field, a.from);
  const auto along_a = grid_difference(field, a.to, a.from);
  const auto along_b = grid_difference(field, b.to, b.from);
  return {a.from, cross(grid_difference(field, b.from, a.from), along_b) * along_a,
          cross(along_a, along_b)};
}

/// For two points of which at most one is an end.
bool coincide(const SegmentPair& p, const SegmentPair& q) {
  if (q[0].is_point()) {
    return grid_side(p[0], q[0].from) == Sign::zero && grid_side(p[1], q[0].from) == Sign::zero;
  }
  if (p[0].is_point()) return coincide(q, p);
  return is_concurrent(p[0], q[0], q[1]) && is_concurrent(p[1], q[0], q[1]);
}

}  // namespace

Estimate estimate_grid_crossing(const Segment& a, const Segment& b) {
  const auto point = approximate_within(1, [&](auto& field) { return crossing_of(field, a, b); });
  return {point.x.middle, point.y.middle, 1};
}

bool is_concurrent(const Segment& line, const Segment& a, const Segment& b) {
  using Product = boost::multiprecision::int256_t;
  const auto along = [](const Segment& segment) { return way_between(segment.from, segment.to); };
  return Product(grid_cross(along(line), way_between(line.from, a.from))) *
             grid_cross(along(a), along(b)) ==
         Product(grid_cross(along(a), along(line))) *
             grid_cross(way_between(a.from, b.from), along(b));
}

Sign order_of_crossings(const SegmentPair& p, const SegmentPair& q) {
  if (p[0].is_point() && q[0].is_point()) return sweep_order(p[0].from, q[0].from);
  const auto order = [&](auto& field) {
    return sweep_order(field, crossing_of(field, p[0], p[1]), crossing_of(field, q[0], q[1]));
  };
  Filter<WideBall> wide;
  const Sign quick = order(wide);
  if (wide.certain()) return quick;
  // Drawings are full of ties, which integers of a fixed width settle much faster than exact
  // numbers.
  if (coincide(p, q)) return Sign::zero;
  const BoundedCost declared("exact arithmetic on a fixed number of doubles");
  ExactField exact;
  return order(exact);
}

}  // namespace lockstep::detail
