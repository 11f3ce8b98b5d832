// The two maps in which features are measured. Neither shortens any distance.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <GeographicLib/AzimuthalEquidistant.hpp>

#include <lockstep/geometry/globe/geodesy.hpp>

namespace lockstep::detail {

/// Seen from where its normal meets the axis, so that short geodesics stay straight. It costs a
/// division for each point, and serves as far as `Geodesy::nearby`.
class TangentPlane {
 public:
  TangentPlane(const Geodesy& geodesy, GlobePoint centre);

  [[nodiscard]] std::vector<Segment> image_of(std::span<const GlobeArc> arcs) const;
  /// The greatest share by which it stretches lengths within `reach` of the centre.
  [[nodiscard]] double error(double reach) const { return reach * reach / (depth_ * depth_); }

 private:
  GlobePoint centre_;
  GlobePoint up_;
  GlobePoint east_;
  GlobePoint north_;
  double depth_;
};

/// Distances from its centre are true, so it measures from a small set to anywhere.
class EquidistantPlane {
 public:
  EquidistantPlane(const Geodesy& geodesy, GlobePoint centre);

  /// Arcs are cut up until their images are straight to within `bend`. One that passes opposite the
  /// centre has a gap there.
  [[nodiscard]] std::vector<Segment> image_of(std::span<const GlobeArc> arcs, double bend) const;
  [[nodiscard]] GlobePoint point_at(Point image) const;

 private:
  [[nodiscard]] Point image_of(GlobePoint point) const;
  void add(const GlobeArc& arc, const Segment& image, double bend, std::vector<Segment>& out) const;

  const Geodesy& geodesy_;
  GeographicLib::AzimuthalEquidistant map_;
  Point centre_;
};

/// The greatest share by which that plane stretches the distance between a point within `radius` of
/// the centre and one that is at most `reach`, and at least `apart`, from it.
double equidistant_error(const Geodesy& geodesy, double radius, double reach, double apart);

}  // namespace lockstep::detail
