// Arcs of parabolas with a vertical axis as well-behaved curves: any two meet at most twice.
// Exact for all finite coefficients.
#pragma once

#include <optional>

#include <lockstep/algorithms/curves.hpp>
#include <lockstep/geometry/numbers/ball.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep {

/// y = a x² + b x + c for `left` ≤ x ≤ `right`. With a = 0 it is a line segment.
struct ParabolaArc {
  double a = 0;
  double b = 0;
  double c = 0;
  double left = 0;
  double right = 0;
  LOCKSTEP_FIELDS(a, b, c, left, right)
  static constexpr ShownAs shown_as = ShownAs::curves;
};

/// The point of the arc `on` at exactly `x`, or else where `other` passes to its side `direction`.
struct ParabolaPoint {
  detail::Ball x;
  Index on = 0;
  Index other = no_index;
  Sign direction = Sign::zero;
  LOCKSTEP_FIELDS(x, on, other, direction)
};

namespace detail {

struct ParabolaPointDefinition {
  ParabolaArc on;
  ParabolaArc other;
  Sign direction;  // Zero for the point at `x`.
  double x;
};

Sign compare_on_parabolas(const ParabolaPointDefinition& p, const ParabolaPointDefinition& q);
/// The side of `arc` on which `other` lies at `x`.
Sign side_of_parabola(const ParabolaArc& arc, const ParabolaArc& other, double x);
std::optional<Ball> parabola_crossing(const ParabolaArc& arc, const ParabolaArc& other,
                                      Sign direction);
Point round_on_parabola(const ParabolaPointDefinition& point);

}  // namespace detail

struct ParabolaCurves {
  using Point = ParabolaPoint;

  Array<ParabolaArc> arcs;
  Array<Point> points;
  Array<CurveEnds> ends;
  Index red_count = 0;

  template <class Cpu>
  Sign compare(Cpu& cpu, const Point& p, const Point& q) const {
    cpu.charge();
    detail::Filter<detail::Ball> filter;
    const Sign order = filter.sign(p.x - q.x);
    if (filter.certain() && order != Sign::zero) return order;
    if (p.other != no_index && p.on == q.on && p.other == q.other && p.direction == q.direction) {
      return Sign::zero;
    }
    const auto of_p = definition(cpu, p);
    return detail::compare_on_parabolas(of_p, definition(cpu, q));
  }

  template <class Cpu>
  Sign side(Cpu& cpu, const Point& point, Index curve) const {
    cpu.charge();
    const ParabolaArc arc = cpu.read(arcs, curve);
    return detail::side_of_parabola(arc, cpu.read(arcs, point.on), point.x.middle);
  }

  template <class Cpu>
  Sign side_if_apart(Cpu& /*cpu*/, Index /*a*/, Index /*b*/) const {
    return Sign::zero;
  }

  /// Of two arcs with common ends, the more convex hangs lower.
  template <class Cpu>
  Sign side_between_meetings(Cpu& cpu, Index a, Index b) const {
    const double of_a = cpu.read(arcs, a).a;
    return compare_values(of_a, cpu.read(arcs, b).a);
  }

  template <class Cpu>
  bool may_meet_twice(Cpu& cpu, Index a, Index b) const {
    return side_between_meetings(cpu, a, b) != Sign::zero;
  }

  template <class Cpu>
  std::optional<Point> crossing(Cpu& cpu, Index a, Index b, Sign direction) const {
    cpu.charge();
    const ParabolaArc arc = cpu.read(arcs, a);
    const auto x = detail::parabola_crossing(arc, cpu.read(arcs, b), direction);
    return x ? std::optional(Point{*x, a, b, direction}) : std::nullopt;
  }

  /// Each coordinate within two roundings.
  template <class Cpu>
  lockstep::Point rounded(Cpu& cpu, const Point& point) const {
    cpu.charge();
    return detail::round_on_parabola(definition(cpu, point));
  }

 private:
  template <class Cpu>
  detail::ParabolaPointDefinition definition(Cpu& cpu, const Point& point) const {
    return {cpu.read(arcs, point.on),
            point.other == no_index ? ParabolaArc{} : cpu.read(arcs, point.other), point.direction,
            point.x.middle};
  }
};

template <Machine M>
ParabolaCurves parabola_curves(M& machine, const Array<ParabolaArc>& red,
                               const Array<ParabolaArc>& blue) {
  const std::size_t n = red.size() + blue.size();
  const auto arcs = tabulate(machine, detail::layer("parabola arcs"), n, [=](auto& cpu, Index i) {
    return i < red.size() ? cpu.read(red, i) : cpu.read(blue, i - red.size());
  });
  const auto points = tabulate(machine, "points", 2 * n, [=](auto& cpu, Index i) {
    const ParabolaArc arc = cpu.read(arcs, i / 2);
    return ParabolaPoint{{i % 2 == 0 ? arc.left : arc.right}, i / 2};
  });
  return {arcs, points, separate_ends(machine, n), static_cast<Index>(red.size())};
}

}  // namespace lockstep
