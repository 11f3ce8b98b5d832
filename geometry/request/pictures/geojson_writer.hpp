// Writes a GeoJSON collection of features, one on each line.
#pragma once

#include <ostream>
#include <span>
#include <string>
#include <string_view>

#include <lockstep/geometry/shape.hpp>

namespace lockstep::detail {

class GeoJsonWriter {
 public:
  /// `crs` is as in `Shape`.
  GeoJsonWriter(std::ostream& out, const std::string& crs);

  /// `properties` are the members of an object, and `geometry` is one.
  void feature(std::string_view properties, std::string_view geometry);
  void finish();

 private:
  std::ostream& out_;
  std::string_view separator_ = "\n";
};

/// With the fewest digits that read back exactly.
std::string point_json(Point point);

/// A point or a line.
std::string path_geometry(std::span<const Point> vertices);

/// As polygons if the rings hold all segments, else as lines and points, or null if there are none.
std::string geometry_of(std::span<const Segment> segments, std::span<const Ring> rings = {});

/// Each feature with its name, as lines and points.
void write_features(std::ostream& out, const Shape& shape, const std::string& crs);

}  // namespace lockstep::detail
