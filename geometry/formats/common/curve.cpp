#include <lockstep/geometry/formats/common/curve.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lockstep::detail {

Point Curve::at(const Segment& chord, double share) const {
  const auto& [from, to] = chord;
  if (kind == Kind::arc) {
    const double half_sine = std::sin(share * sweep / 2);
    const double along_u = -2 * half_sine * half_sine;
    const double along_v = std::sin(share * sweep);
    return {from.x + (along_u * u.x + along_v * v.x), from.y + (along_u * u.y + along_v * v.y)};
  }
  const double rest = 1 - share;
  const double along_u = 3 * rest * rest * share;
  const double along_v = 3 * rest * share * share;
  const double along_chord = along_v + share * share * share;
  return {from.x + (along_u * u.x + along_v * v.x + along_chord * (to.x - from.x)),
          from.y + (along_u * u.y + along_v * v.y + along_chord * (to.y - from.y))};
}

double Curve::pieces(const Segment& chord, double tolerance) const {
  // Over a parameter step h, a curve strays from its chord by at most h² max|P″| / 8.
  double second_derivative = 0;
  if (kind == Kind::arc) {
    const double major_radius =
        (std::hypot(u.x + v.y, u.y - v.x) + std::hypot(u.x - v.y, u.y + v.x)) / 2;
    second_derivative = major_radius * sweep * sweep;
  } else {
    const Point span{chord.to.x - chord.from.x, chord.to.y - chord.from.y};
    second_derivative = 6 * std::max(std::hypot(span.x + v.x - 2 * u.x, span.y + v.y - 2 * u.y),
                                     std::hypot(u.x - span.x - 2 * v.x, u.y - span.y - 2 * v.y));
  }
  return std::max(std::ceil(std::sqrt(second_derivative / (8 * tolerance))), 1.0);
}

std::optional<std::pair<Curve, Curve>> circular_arcs(Point a, Point b, Point c) {
  // An arc whose tangent at `from` makes the angle `half` with its chord, to the right if positive.
  const auto arc = [](Point from, Point to, double half) {
    const Point middle{(to.x - from.x) / 2, (to.y - from.y) / 2};
    const double cotangent = 1 / std::tan(half);
    const Point u{cotangent * middle.y - middle.x, -cotangent * middle.x - middle.y};
    return Curve{Curve::Kind::arc, u, {-u.y, u.x}, 2 * half};
  };
  // The inscribed angle theorem: that angle is the one under which the third point sees the chord.
  const auto seen_from = [](Point eye, Point from, Point to) {
    const double angle =
        std::atan2(to.y - eye.y, to.x - eye.x) - std::atan2(from.y - eye.y, from.x - eye.x);
    return std::remainder(angle, 2 * std::numbers::pi);
  };
  if (a == b || b == c) return std::nullopt;
  const double first = a == c ? std::numbers::pi / 2 : seen_from(c, a, b);
  const double second = a == c ? std::numbers::pi / 2 : seen_from(a, b, c);
  if (!(first * second > 0)) return std::nullopt;
  return std::pair(arc(a, b, first), arc(b, c, second));
}

}  // namespace lockstep::detail
