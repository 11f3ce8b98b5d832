// Predicates are written once, as formulas over a *field* (`Filter` or `ExactField`), and are tried
// at three precisions. They are pure functions of input coordinates, so threads share no numbers.
#pragma once

#include <optional>
#include <type_traits>

#include <lockstep/geometry/numbers/ball.hpp>
#include <lockstep/geometry/numbers/exact.hpp>
#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/bounded_cost.hpp>

namespace lockstep::detail {

/// The true result of `formula(field)`, for callers whose own filter has just failed.
/// A formula must tolerate wrong signs from a filter; its result is then discarded.
template <class Formula>
auto decide_precisely(const Formula& formula) {
  const BoundedCost declared("exact arithmetic on a fixed number of doubles");
  Filter<WideBall> wide;
  const auto result = formula(wide);
  if (wide.certain()) return result;
  ExactField exact;
  return formula(exact);
}

/// The true result of `formula(field)`.
template <class Formula>
auto decide(const Formula& formula) {
  Filter<Ball> quick;
  const auto result = formula(quick);
  return quick.certain() ? result : decide_precisely(formula);
}

template <class Field>
using NumberOf = typename std::remove_reference_t<Field>::Number;

template <class N>
struct Vector {
  N x;
  N y;

  friend Vector operator-(const Vector& a) { return {-a.x, -a.y}; }
  friend Vector operator+(const Vector& a, const Vector& b) { return {a.x + b.x, a.y + b.y}; }
  friend Vector operator-(const Vector& a, const Vector& b) { return {a.x - b.x, a.y - b.y}; }
  friend Vector operator*(const N& scale, const Vector& a) { return {scale * a.x, scale * a.y}; }
  friend N dot(const Vector& a, const Vector& b) { return a.x * b.x + a.y * b.y; }
  friend N cross(const Vector& a, const Vector& b) { return a.x * b.y - a.y * b.x; }

  /// Turned a quarter to the left.
  [[nodiscard]] Vector left() const { return {-y, x}; }
};

template <class Field>
Vector<NumberOf<Field>> difference(Field& field, Point to, Point from) {
  return {field.number(to.x) - field.number(from.x), field.number(to.y) - field.number(from.y)};
}

/// For points of the grid, where the subtraction is exact.
template <class Field>
Vector<NumberOf<Field>> grid_difference(Field& field, Point to, Point from) {
  return {field.number(to.x - from.x), field.number(to.y - from.y)};
}

/// `value` times a sign that is not zero.
template <class T>
T with_sign(Sign sign, const T& value) {
  return sign == Sign::negative ? -value : value;
}

template <class N>
struct Fraction {
  N numerator;
  N denominator;
};

/// The root of a t² + b t + c at which it turns to the sign `direction`. A double root serves both
/// directions. Of the two forms of the root, this picks the one without cancellation.
template <class Field, class N>
std::optional<Fraction<N>> directed_root(Field& field, const N& a, const N& b, const N& c,
                                         Sign direction) {
  const N twice_c = c + c;
  const N discriminant = b * b - (a + a) * twice_c;
  if (field.sign(discriminant) == Sign::negative) return std::nullopt;
  const N slope = with_sign(direction, field.sqrt(discriminant));
  if (field.sign(b) == direction) return Fraction<N>{-twice_c, b + slope};
  if (field.sign(a) == Sign::zero) return std::nullopt;
  return Fraction<N>{slope - b, a + a};
}

/// The point origin + offset / weight. A nearby origin keeps the filters' errors small.
template <class N>
struct Located {
  Point origin;
  Vector<N> offset;
  N weight;
};

template <class Field>
Located<NumberOf<Field>> located(Field& field, Point point) {
  return {point, {field.number(0), field.number(0)}, field.number(1)};
}

/// (point − origin) · point.weight
template <class Field, class N>
Vector<N> offset_from(Field& field, const Located<N>& point, Point origin) {
  if (point.origin == origin) return point.offset;
  return point.offset + point.weight * difference(field, point.origin, origin);
}

/// a − b, times some positive number.
template <class Field, class N>
Vector<N> scaled_difference(Field& field, const Located<N>& a, const Located<N>& b) {
  return with_sign(field.sign(a.weight) * field.sign(b.weight),
                   b.weight * offset_from(field, a, b.origin) - a.weight * b.offset);
}

template <class Field, class N>
Vector<Ball> approximate(Field& field, const Located<N>& point) {
  if constexpr (std::is_same_v<N, Ball>) {
    return {Ball{point.origin.x} + point.offset.x / point.weight,
            Ball{point.origin.y} + point.offset.y / point.weight};
  } else {
    const Vector<N> offset = offset_from(field, point, {0, 0});
    return {offset.x / point.weight, offset.y / point.weight};
  }
}

/// The point `locate(field)`, with each coordinate within `tolerance` or else two roundings.
template <class Locate>
Vector<Ball> approximate_within(double tolerance, const Locate& locate) {
  Vector<Ball> point{};
  const auto succeeds = [&](auto field) {
    point = approximate(field, locate(field));
    const auto is_close = [&](Ball ball) {
      return ball.radius <= tolerance || ball.radius <= 2 * rounding_error * std::abs(ball.middle);
    };
    return field.certain() && is_close(point.x) && is_close(point.y);
  };
  if (succeeds(Filter<Ball>())) return point;
  const BoundedCost declared("exact arithmetic on a fixed number of doubles");
  if (!succeeds(Filter<WideBall>())) succeeds(ExactField());
  return point;
}

}  // namespace lockstep::detail
