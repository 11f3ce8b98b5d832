#include <lockstep/geometry/parabola_curves.hpp>

#include <lockstep/geometry/numbers/formulas.hpp>

namespace lockstep::detail {
namespace {

/// The coefficients of `other` − `arc`.
template <class Field>
std::array<NumberOf<Field>, 3> gap(Field& field, const ParabolaArc& arc, const ParabolaArc& other) {
  return {field.number(other.a) - field.number(arc.a), field.number(other.b) - field.number(arc.b),
          field.number(other.c) - field.number(arc.c)};
}

template <class Field>
auto crossing_x(Field& field, const ParabolaArc& arc, const ParabolaArc& other, Sign direction) {
  const auto [a, b, c] = gap(field, arc, other);
  return directed_root(field, a, b, c, direction);
}

template <class Field>
Located<NumberOf<Field>> locate(Field& field, const ParabolaPointDefinition& point) {
  Fraction<NumberOf<Field>> at{field.number(point.x), field.number(1)};
  if (point.direction != Sign::zero) {
    at = crossing_x(field, point.on, point.other, point.direction).value_or(at);
  }
  const auto& [x, w] = at;
  const auto y = (field.number(point.on.a) * x + field.number(point.on.b) * w) * x +
                 field.number(point.on.c) * w * w;
  return {{0, 0}, {x * w, y}, w * w};
}

}  // namespace

Sign compare_on_parabolas(const ParabolaPointDefinition& p, const ParabolaPointDefinition& q) {
  if (p.direction == Sign::zero && q.direction == Sign::zero && p.x == q.x) {
    return side_of_parabola(q.on, p.on, p.x);
  }
  return decide_precisely([&](auto& field) {
    const auto apart = scaled_difference(field, locate(field, p), locate(field, q));
    const Sign by_x = field.sign(apart.x);
    return by_x != Sign::zero ? by_x : field.sign(apart.y);
  });
}

Sign side_of_parabola(const ParabolaArc& arc, const ParabolaArc& other, double x) {
  return decide([&](auto& field) {
    const auto [a, b, c] = gap(field, arc, other);
    return field.sign((a * field.number(x) + b) * field.number(x) + c);
  });
}

std::optional<Ball> parabola_crossing(const ParabolaArc& arc, const ParabolaArc& other,
                                      Sign direction) {
  return decide([&](auto& field) -> std::optional<Ball> {
    const auto x = crossing_x(field, arc, other, direction);
    return x ? std::optional(x->numerator / x->denominator) : std::nullopt;
  });
}

Point round_on_parabola(const ParabolaPointDefinition& point) {
  const auto rounded = approximate_within(0, [&](auto& field) { return locate(field, point); });
  return {rounded.x.middle, rounded.y.middle};
}

}  // namespace lockstep::detail
