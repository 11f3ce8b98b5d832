#include <lockstep/geometry/formats/common/curve.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace lockstep::detail {
namespace {

using Controls = std::vector<Weighted>;

/// De Casteljau's construction: returns the part before `share`, and leaves the part after it.
Controls split(Controls& controls, double share) {
  Controls before;
  for (std::size_t count = controls.size(); count > 0; --count) {
    before.push_back(controls.front());
    for (std::size_t i = 0; i + 1 < count; ++i) {
      controls[i] = controls[i].towards(controls[i + 1], share);
    }
  }
  return before;
}

/// How far the control points are from the chord. The curve stays within their hull.
double bulge_of(const Controls& controls) {
  const Point from = controls.front().point();
  const Point to = controls.back().point();
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  const Point way =
      length > 0 ? Point{(to.x - from.x) / length, (to.y - from.y) / length} : Point{};
  double bulge = 0;
  for (std::size_t i = 1; i + 1 < controls.size(); ++i) {
    const Point p{controls[i].point().x - from.x, controls[i].point().y - from.y};
    const double along = std::clamp(p.x * way.x + p.y * way.y, 0.0, length);
    bulge = std::max(bulge, std::hypot(p.x - along * way.x, p.y - along * way.y));
  }
  return bulge;
}

void halve_until_flat(Controls controls, double tolerance, int halvings_left,
                      const std::function<void(Point)>& visit) {
  if (halvings_left == 0 || !(bulge_of(controls) > tolerance)) return;
  halve_until_flat(split(controls, 0.5), tolerance, halvings_left - 1, visit);
  visit(controls.front().point());
  halve_until_flat(std::move(controls), tolerance, halvings_left - 1, visit);
}

}  // namespace

Point Curve::at(const Segment& chord, double share) const {
  const auto& [from, to] = chord;
  if (kind == Kind::rational) {
    Controls after = controls;
    const Point offset = split(after, share).back().point();
    return {from.x + offset.x, from.y + offset.y};
  }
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
  if (kind == Kind::rational) {
    second_derivative = 8 * bulge_of(controls);
  } else if (kind == Kind::arc) {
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

void Curve::flatten(const Segment& chord, double tolerance,
                    const std::function<void(Point)>& visit) const {
  if (kind == Kind::rational) {
    constexpr int most_halvings = 50;  // Then doubles no longer tell the parameters apart.
    return halve_until_flat(controls, tolerance, most_halvings, [&](Point offset) {
      visit({chord.from.x + offset.x, chord.from.y + offset.y});
    });
  }
  const double count = pieces(chord, tolerance);
  for (std::size_t i = 1; i < static_cast<std::size_t>(count); ++i) {
    visit(at(chord, static_cast<double>(i) / count));
  }
}

Curve arc_between(Point from, Point to, double half) {
  const Point middle{(to.x - from.x) / 2, (to.y - from.y) / 2};
  const double cotangent = 1 / std::tan(half);
  const Point u{cotangent * middle.y - middle.x, -cotangent * middle.x - middle.y};
  return {Curve::Kind::arc, u, {-u.y, u.x}, 2 * half};
}

std::optional<std::pair<Curve, Curve>> circular_arcs(Point a, Point b, Point c) {
  // The inscribed angle theorem: the angle at a chord is the one under which the third point sees
  // the chord.
  const auto seen_from = [](Point eye, Point from, Point to) {
    const double angle =
        std::atan2(to.y - eye.y, to.x - eye.x) - std::atan2(from.y - eye.y, from.x - eye.x);
    return std::remainder(angle, 2 * std::numbers::pi);
  };
  if (a == b || b == c) return std::nullopt;
  const double first = a == c ? std::numbers::pi / 2 : seen_from(c, a, b);
  const double second = a == c ? std::numbers::pi / 2 : seen_from(a, b, c);
  if (!(first * second > 0)) return std::nullopt;
  return std::pair(arc_between(a, b, first), arc_between(b, c, second));
}

}  // namespace lockstep::detail
