// WKT, its binary twin WKB, GeoJSON, TopoJSON and encoded polylines.
// Each reader adds to `builder`, or throws `InputError`.
#pragma once

#include <functional>
#include <string_view>

#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/common/source.hpp>

namespace lockstep::detail {

/// Whether `text` opens with a geometry in that form.
bool starts_like_wkt(std::string_view text);
bool starts_like_wkb(std::string_view bytes);
bool starts_like_hex_wkb(std::string_view text);

/// Any number of geometries, each of which is a feature.
void read_wkt(const Source& source, ShapeBuilder& builder);
void read_wkb(const Source& source, ShapeBuilder& builder);
void read_hex_wkb(const Source& source, ShapeBuilder& builder);

/// The geometry in `part` of the source, as part of the current feature.
void read_wkt_part(const Source& source, std::string_view part, ShapeBuilder& builder);
void read_hex_wkb_part(const Source& source, std::string_view part, ShapeBuilder& builder);
void read_wkb_part(const Source& source, ShapeBuilder& builder);

/// If the first object is none of GeoJSON, `read_other` may read the source instead, and says
/// whether it did.
void read_geojson(const Source& source, ShapeBuilder& builder,
                  const std::function<bool()>& read_other);
/// The outlines in an image, as labelme or COCO has them. Returns false for any other JSON.
bool read_annotations(const Source& source, ShapeBuilder& builder);
/// `read_geojson` calls this for a `document` of the source that is TopoJSON.
void read_topology(const Source& source, std::string_view document, ShapeBuilder& builder);

/// One on each line, with 5 or 6 `decimals`.
void read_encoded_polylines(const Source& source, int decimals, ShapeBuilder& builder);

}  // namespace lockstep::detail
