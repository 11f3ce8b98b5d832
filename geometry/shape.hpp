// A set of segments together with what its file says about it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/geometry/area.hpp>
#include <lockstep/geometry/diagnostic.hpp>
#include <lockstep/geometry/formats/feature_table.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep {

/// Between the centres of a mask's pixels, in the order of an array's axes.
struct Spacing {
  double rows = 1;
  double columns = 1;
};

/// The image from which a shape was traced.
struct MaskFrame {
  std::size_t rows = 0;
  std::size_t columns = 0;
  Spacing spacing{};
};

struct Shape {
  /// What messages call the shape: usually the path of its file.
  std::string name;
  /// In the order of the file, and empty only for a mask. A polygon is its boundary; a point or a
  /// repeated vertex is a segment of no length.
  std::vector<Segment> segments;
  /// The reference system: a code such as "EPSG:4326", WKT if it has no code, or empty if unknown.
  std::string crs;
  /// Whether x and y are longitude and latitude.
  bool geographic = false;
  /// Whether only a convention gives the system, as for GeoJSON or columns named lon and lat.
  bool crs_is_implied = false;
  /// The layer that was read, if the file has layers and just one was.
  std::string layer;
  /// If the file has curves: how far their segments may stray from them, in their own units.
  std::optional<double> tolerance;
  /// What the user should know, such as that heights were dropped.
  std::vector<std::string> warnings;
  detail::FeatureTable features;
  /// The length of one unit, if a drawing states it, as DXF and SVG may.
  std::optional<double> unit_in_metres;
  /// If the system was checked: the greatest share by which lengths at the data are off in it.
  std::optional<double> scale_error;
  /// The warnings again, each with its code and facts.
  std::vector<requests::Diagnostic> diagnostics{};
  /// Whether it is a picture with no physical size. Any unit then rests on 96 pixels to the inch.
  bool is_in_pixels = false;
  /// Of its polygons. Nothing if its format cannot tell a polygon from a closed line.
  std::optional<std::vector<Ring>> rings{};
  std::optional<MaskFrame> mask{};

  /// Adds to both lists, with the shape's name as the place.
  void warn(requests::Diagnostic warning) {
    warning.facts.emplace_back("shape", name);
    warnings.push_back(warning.worded());
    diagnostics.push_back(std::move(warning));
  }

  /// For one who adds or removes segments: what began at segment i now does at `position(i)`.
  template <class Position>
  void renumber(const Position& position) {
    features.renumber(position);
    if (!rings) return;
    for (Ring& ring : *rings) {
      ring.begin = static_cast<Index>(position(ring.begin));
      ring.end = static_cast<Index>(position(ring.end));
    }
  }

  /// The id or name of the feature on which a segment lies, or else its place, such as "row 12".
  [[nodiscard]] std::string feature_of(std::size_t segment) const {
    return features.name_at(segment);
  }
};

}  // namespace lockstep
