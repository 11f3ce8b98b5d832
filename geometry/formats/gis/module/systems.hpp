// Reference systems, and the maps between them. All of it runs within `run_offline`.
#pragma once

#include <optional>
#include <string>

#include <ogr_srs_api.h>

#include <lockstep/geometry/formats/gis/module/session.hpp>

namespace lockstep::detail {

using Crs = Owned<OGRSpatialReferenceH, OSRRelease>;

/// Without any vertical part, and with east first.
Crs crs_from(const std::string& code_or_wkt);
/// The longitude and latitude on which a system is based.
Crs base_of(const Crs& crs);
/// A code if the system has one, so that files from different programs compare as equal.
std::string identify(OGRSpatialReferenceH crs);
/// In the unit of a geographic system.
double whole_turn(const Crs& geographic);
/// In units of the system.
double radius_of_earth(const Crs& crs);

class CrsMap {
 public:
  /// Unless it `may_guess`, it is empty if no shift between the two datums is known. With an
  /// `accuracy` in metres, it takes only shifts that are as good.
  CrsMap(const Crs& from, const Crs& to, bool may_guess = false, double accuracy = 0);

  explicit operator bool() const { return map_ != nullptr; }
  [[nodiscard]] std::optional<Point> operator()(Point point) const;

 private:
  Owned<OGRCoordinateTransformationH, OCTDestroyCoordinateTransformation> map_;
};

}  // namespace lockstep::detail
