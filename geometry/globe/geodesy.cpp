#include <lockstep/geometry/globe/geodesy.hpp>

#include <algorithm>
#include <array>
#include <numbers>

#include <GeographicLib/GeodesicLine.hpp>

#include <lockstep/geometry/input_error.hpp>

namespace lockstep::detail {
namespace {

constexpr double degree = std::numbers::pi / 180;

Ellipsoid checked(const Ellipsoid& given) {
  if (is_round(given)) return given;
  throw InputError("an ellipsoid needs a radius from 1 to 1e12 m, and a flattening up to 1/50");
}

/// The cosine and the sine. A table of whole degrees and a short series take a fraction of the time
/// of `std::sin`, which would outlast the measuring of small features. They are also exact at the
/// poles, and equal on both sides of the antimeridian.
Point direction_at(double degrees) {
  static const std::array<Point, 360> whole = [] {
    std::array<Point, 360> all;
    for (int i = 0; i < 360; ++i) GeographicLib::Math::sincosd<double>(i, all[i].y, all[i].x);
    return all;
  }();
  const int nearest = static_cast<int>(degrees + 720.5);
  const double rest = (degrees - (nearest - 720)) * degree;
  const double r2 = rest * rest;
  const double sine = rest - rest * r2 * (1. / 6 - r2 * (1. / 120));
  const double versine = r2 * (1. / 2 - r2 * (1. / 24 - r2 * (1. / 720)));
  const auto [x, y] = whole[nearest % 360];
  return {x - (x * versine + y * sine), y + (x * sine - y * versine)};
}

}  // namespace

Geodesy::Geodesy(const Ellipsoid& ellipsoid)
    : geodesic(checked(ellipsoid).radius, ellipsoid.flattening),
      least_radius(ellipsoid.radius * std::pow(1 - ellipsoid.flattening, 2)),
      half_turn(std::numbers::pi * ellipsoid.radius),
      radius_(ellipsoid.radius),
      squash_(least_radius / radius_) {}

GlobePoint Geodesy::point_at(Point degrees) const {
  const Point east = direction_at(degrees.x);
  const Point north = direction_at(std::clamp(degrees.y, -90.0, 90.0));
  const double depth = depth_along({0, 0, north.y});
  return {depth * north.x * east.x, depth * north.x * east.y, depth * squash_ * north.y};
}

Point Geodesy::degrees_at(GlobePoint point) const {
  const double from_axis = std::sqrt(point.x * point.x + point.y * point.y);
  return {std::atan2(point.y, point.x) / degree, std::atan2(point.z, squash_ * from_axis) / degree};
}

GlobePoint Geodesy::above(GlobePoint inner) const {
  const double size = std::sqrt(inner.dot({inner.x, inner.y, inner.z / squash_}));
  return size > slack ? radius_ / size * inner : GlobePoint{radius_, 0, 0};
}

GlobePoint Geodesy::normal_at(GlobePoint point) const {
  point.z /= squash_;
  return 1 / point.length() * point;
}

double Geodesy::depth_along(GlobePoint normal) const {
  return radius_ / std::sqrt(1 - (1 - squash_) * normal.z * normal.z);
}

GlobePoint Geodesy::middle_of(const GlobeArc& arc) const {
  if (arc.chord() < piece / 4) return above(arc.from + arc.to);
  const Point p = degrees_at(std::min(arc.from, arc.to));
  const Point q = degrees_at(std::max(arc.from, arc.to));
  const GeographicLib::GeodesicLine line = geodesic.InverseLine(p.y, p.x, q.y, q.x);
  Point middle;
  line.Position(line.Distance() / 2, middle.y, middle.x);
  return point_at(middle);
}

double Geodesy::metres(GlobePoint p, GlobePoint q) const {
  const double chord = (p - q).length();
  if (chord < nearly_straight) return longest_over(chord);
  const Point from = degrees_at(p);
  const Point to = degrees_at(q);
  double length = 0;
  geodesic.Inverse(from.y, from.x, to.y, to.x, length);
  return length;
}

double Geodesy::longest_over(double chord) const {
  const double sine = chord / (2 * least_radius);
  if (chord < nearly_straight) return chord * (1 + sine * sine / 6);
  return sine < 0.99 ? 2 * least_radius * std::asin(sine) : half_turn;
}

double Geodesy::bulge_over(double chord) const {
  const double length = longest_over(chord);
  return length * length / (8 * least_radius);
}

}  // namespace lockstep::detail
