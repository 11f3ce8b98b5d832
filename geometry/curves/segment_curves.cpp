#include <lockstep/geometry/segment_curves.hpp>

#include <lockstep/geometry/numbers/formulas.hpp>

namespace lockstep::detail {
namespace {

template <class Field>
Located<NumberOf<Field>> locate(Field& field, const SegmentPair& pair) {
  const auto& [a, b] = pair;
  if (a.is_point()) return located(field, a.from);
  const auto along_a = difference(field, a.to, a.from);
  const auto along_b = difference(field, b.to, b.from);
  return {a.from, cross(difference(field, b.from, a.from), along_b) * along_a,
          cross(along_a, along_b)};
}

}  // namespace

Sign compare_crossings(const SegmentPair& p, const SegmentPair& q) {
  return decide_precisely([&](auto& field) {
    const auto gap = scaled_difference(field, locate(field, p), locate(field, q));
    const Sign by_x = field.sign(gap.x);
    return by_x != Sign::zero ? by_x : field.sign(gap.y);
  });
}

SegmentPoint estimate_crossing(const SegmentPair& pair) {
  Filter<Ball> filter;
  Vector<Ball> point = approximate(filter, locate(filter, pair));
  // On a vertical segment all points tie in x, and a filter sees that only if x is exact.
  for (const Segment& segment : pair) {
    if (segment.from.x == segment.to.x) point.x = {segment.from.x};
  }
  return {point.x, point.y};
}

Point round_crossing(const SegmentPair& pair) {
  const auto point = approximate_within(0, [&](auto& field) { return locate(field, pair); });
  return {point.x.middle, point.y.middle};
}

}  // namespace lockstep::detail
