// Points of an ellipsoid in space, where neither the poles nor the antimeridian are special, and
// the geodesics between them, which are GeographicLib's.
#pragma once

#include <algorithm>
#include <cmath>
#include <compare>

#include <GeographicLib/Geodesic.hpp>

#include <lockstep/geometry/ellipsoid.hpp>

namespace lockstep::detail {

/// In metres from the centre, with z towards the north pole.
struct GlobePoint {
  double x = 0;
  double y = 0;
  double z = 0;

  friend GlobePoint operator+(GlobePoint p, GlobePoint q) {
    return {p.x + q.x, p.y + q.y, p.z + q.z};
  }
  friend GlobePoint operator-(GlobePoint p, GlobePoint q) {
    return {p.x - q.x, p.y - q.y, p.z - q.z};
  }
  friend GlobePoint operator*(double s, GlobePoint p) { return {s * p.x, s * p.y, s * p.z}; }
  friend auto operator<=>(const GlobePoint&, const GlobePoint&) = default;

  [[nodiscard]] double dot(GlobePoint p) const { return x * p.x + y * p.y + z * p.z; }
  [[nodiscard]] double squared() const { return dot(*this); }
  [[nodiscard]] double length() const { return std::sqrt(squared()); }
};

/// The shortest way between two points.
struct GlobeArc {
  GlobePoint from;
  GlobePoint to;

  [[nodiscard]] double chord() const { return (to - from).length(); }
  friend bool operator==(const GlobeArc&, const GlobeArc&) = default;
};

/// The most by which a plane may stretch a distance. It is half of `usual_globe_error`.
inline constexpr double plane_error = 5e-5;
/// The share of a distance by which the image of an arc may be taken for straight.
inline constexpr double bend_share = 1e-5;

class Geodesy {
 public:
  explicit Geodesy(const Ellipsoid& ellipsoid);

  [[nodiscard]] GlobePoint point_at(Point degrees) const;
  [[nodiscard]] Point degrees_at(GlobePoint point) const;
  /// The point of the surface on the ray from the centre.
  [[nodiscard]] GlobePoint above(GlobePoint inner) const;
  [[nodiscard]] GlobePoint normal_at(GlobePoint point) const;
  /// How far the normal runs until it meets the axis.
  [[nodiscard]] double depth_along(GlobePoint normal) const;
  /// The same for both directions of the arc.
  [[nodiscard]] GlobePoint middle_of(const GlobeArc& arc) const;

  /// Along the geodesic, to a part in a million.
  [[nodiscard]] double metres(GlobePoint p, GlobePoint q) const;
  /// No geodesic is longer whose ends are so far apart in space.
  [[nodiscard]] double longest_over(double chord) const;
  /// No such geodesic is farther from its chord.
  [[nodiscard]] double bulge_over(double chord) const;
  /// How far an image may stray where it counts towards such a distance.
  [[nodiscard]] double bend_beside(double metres) const {
    return std::max(slack, bend_share * metres);
  }

  const GeographicLib::Geodesic geodesic;
  const double least_radius;  ///< Of curvature.
  const double half_turn;     ///< No two points are farther apart.
  // On the Earth these are 6 mm, 10 km, 44 km and 177 km.
  const double slack = 1e-9 * least_radius;    ///< How far a plane may bend a geodesic.
  const double piece = 0.0015 * least_radius;  ///< Longer arcs are cut up for an index.
  const double nearby = 0.007 * least_radius;  ///< A tangent plane holds `plane_error` so far.
  const double nearly_straight = 4 * nearby;   ///< So far, a chord tells a geodesic's length.

 private:
  double radius_;
  double squash_;  ///< The squared ratio of the polar radius to that of the equator.
};

}  // namespace lockstep::detail
