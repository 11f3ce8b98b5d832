#include <lockstep/geometry/formats/gis/module/systems.hpp>

#include <array>
#include <cmath>
#include <numbers>

#include <cpl_conv.h>
#include <fmt/core.h>

namespace lockstep::detail {
namespace {

std::string wkt_of(OGRSpatialReferenceH crs) {
  char* wkt = nullptr;
  const std::array<const char*, 3> options = {"FORMAT=WKT2", "MULTILINE=NO", nullptr};
  OSRExportToWktEx(crs, &wkt, options.data());
  const Owned<char*, VSIFree> owned(wkt);
  return wkt == nullptr ? "" : wkt;
}

}  // namespace

Crs crs_from(const std::string& code_or_wkt) {
  Crs crs(OSRNewSpatialReference(nullptr));
  if (OSRSetFromUserInput(crs.get(), code_or_wkt.c_str()) != OGRERR_NONE) {
    fail("the reference system {} is unknown", code_or_wkt);
  }
  OSRDemoteTo2D(crs.get(), nullptr);
  // Files put east first, whatever the system's definition says.
  OSRSetAxisMappingStrategy(crs.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return crs;
}

Crs base_of(const Crs& crs) {
  Crs base(OSRCloneGeogCS(crs.get()));
  if (!base) fail("the reference system is not tied to the globe");
  OSRSetAxisMappingStrategy(base.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return base;
}

double whole_turn(const Crs& geographic) {
  return std::round(2 * std::numbers::pi / OSRGetAngularUnits(geographic.get(), nullptr) * 1e9) /
         1e9;
}

double radius_of_earth(const Crs& crs) {
  if (OSRIsGeographic(crs.get()) != 0) return whole_turn(crs) / (2 * std::numbers::pi);
  return OSRGetSemiMajor(crs.get(), nullptr) / OSRGetLinearUnits(crs.get(), nullptr);
}

std::string identify(OGRSpatialReferenceH crs) {
  const auto code_of = [](OGRSpatialReferenceH system) {
    const char* authority = OSRGetAuthorityName(system, nullptr);
    const char* code = OSRGetAuthorityCode(system, nullptr);
    if (authority == nullptr || code == nullptr) return std::string();
    if (EQUAL(code, "CRS84")) return std::string("EPSG:4326");
    return EQUAL(authority, "EPSG") || EQUAL(authority, "ESRI")
               ? fmt::format("{}:{}", authority, code)
               : "";
  };
  if (std::string code = code_of(crs); !code.empty()) return code;
  return wkt_of(crs);
}

CrsMap::CrsMap(const Crs& from, const Crs& to, bool may_guess, double accuracy) {
  const Owned<OGRCoordinateTransformationOptionsH, OCTDestroyCoordinateTransformationOptions>
      options(OCTNewCoordinateTransformationOptions());
  OCTCoordinateTransformationOptionsSetBallparkAllowed(options.get(), may_guess ? 1 : 0);
  if (accuracy > 0) OCTCoordinateTransformationOptionsSetDesiredAccuracy(options.get(), accuracy);
  map_.reset(OCTNewCoordinateTransformationEx(from.get(), to.get(), options.get()));
}

std::optional<Point> CrsMap::operator()(Point point) const {
  const bool done = OCTTransform(map_.get(), 1, &point.x, &point.y, nullptr) != 0;
  return done && std::isfinite(point.x) && std::isfinite(point.y) ? std::optional(point)
                                                                  : std::nullopt;
}

SystemFacts facts_of(const std::string& code_or_wkt) {
  SystemFacts facts;
  run_offline([&](Messages& /*messages*/) {
    const Crs crs = crs_from(code_or_wkt);
    char* name = nullptr;  // The system owns it.
    if (OSRIsGeographic(crs.get()) != 0) {
      OSRGetAngularUnits(crs.get(), &name);
    } else if (OSRIsProjected(crs.get()) != 0) {
      OSRGetLinearUnits(crs.get(), &name);
    } else {
      fail("{} is not a reference system for maps", code_or_wkt);
    }
    const Crs base = base_of(crs);
    facts = {OSRIsGeographic(crs.get()) != 0, name == nullptr ? "" : name,
             OSRGetSemiMajor(crs.get(), nullptr) / radius_of_earth(crs), identify(base.get()),
             wkt_of(base.get())};
  });
  return facts;
}

bool is_same_crs(const std::string& a, const std::string& b) {
  bool is_same = false;
  run_offline([&](Messages& /*messages*/) {
    const std::array<const char*, 2> options = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                                nullptr};
    is_same = OSRIsSameEx(crs_from(a).get(), crs_from(b).get(), options.data()) != 0;
  });
  return is_same;
}

}  // namespace lockstep::detail
