#include <lockstep/geometry/request/pictures/geojson_writer.hpp>

#include <utility>
#include <vector>

#include <fmt/core.h>

#include <lockstep/geometry/shape_parts.hpp>
#include <lockstep/pram/json.hpp>

namespace lockstep::detail {
namespace {

std::string coordinates_of(std::span<const Point> vertices) {
  if (vertices.size() == 1) return point_json(vertices[0]);
  std::string list;
  for (const Point vertex : vertices)
    list.append(list.empty() ? "[" : ",").append(point_json(vertex));
  return list.append("]");
}

std::string polygons_of(std::span<const Segment> segments, std::span<const Ring> rings) {
  std::string list;
  for (const auto& [begin, end, kind] : rings) {
    list.append(list.empty() ? "[" : kind == Ring::Kind::hole ? "," : "],[");
    list.append(coordinates_of(vertices_of(segments.subspan(begin, end - begin))));
  }
  return fmt::format(R"({{"type":"MultiPolygon","coordinates":[{}]]}})", list);
}

}  // namespace

std::string geometry_of(std::span<const Segment> segments, std::span<const Ring> rings) {
  if (segments.empty()) return "null";
  std::size_t in_polygons = 0;
  for (const auto& [begin, end, kind] : rings) {
    const auto ring = segments.subspan(begin, end - begin);
    const bool is_whole = after_gap(ring) == nullptr && ring.back().to == ring.front().from;
    if (is_whole && ring.size() >= 3 && kind != Ring::Kind::loop) in_polygons += ring.size();
  }
  if (in_polygons == segments.size()) return polygons_of(segments, rings);
  std::vector<std::vector<Point>> paths;
  for (const Segment& segment : segments) {
    if (paths.empty() || paths.back().back() != segment.from) paths.push_back({segment.from});
    if (!segment.is_point()) paths.back().push_back(segment.to);
  }
  if (paths.size() == 1) return path_geometry(paths[0]);
  std::size_t points = 0;
  for (const auto& path : paths) points += path.size() == 1 ? 1 : 0;
  const bool is_mixed = points > 0 && points < paths.size();
  std::string parts;
  for (const auto& path : paths) {
    parts.append(parts.empty() ? "" : ",")
        .append(is_mixed ? path_geometry(path) : coordinates_of(path));
  }
  if (is_mixed) return fmt::format(R"({{"type":"GeometryCollection","geometries":[{}]}})", parts);
  return fmt::format(R"({{"type":"Multi{}","coordinates":[{}]}})",
                     points > 0 ? "Point" : "LineString", parts);
}

GeoJsonWriter::GeoJsonWriter(std::ostream& out, const std::string& crs) : out_(out) {
  out << R"({"type":"FeatureCollection",)";
  // GeoJSON means longitude and latitude unless this older member says otherwise.
  if (crs != "EPSG:4326") {
    const std::string name = crs.empty() ? R"(LOCAL_CS["Plain coordinates"])" : crs;
    out << fmt::format(R"("crs":{{"type":"name","properties":{{"name":{}}}}},)", json_string(name));
  }
  out << R"("features":[)";
}

void GeoJsonWriter::feature(std::string_view properties, std::string_view geometry) {
  out_ << fmt::format(R"({}{{"type":"Feature","properties":{{{}}},"geometry":{}}})",
                      std::exchange(separator_, ",\n"), properties, geometry);
}

void GeoJsonWriter::finish() { out_ << "\n]}\n"; }

std::string point_json(Point point) { return fmt::format("[{},{}]", point.x, point.y); }

std::string path_geometry(std::span<const Point> vertices) {
  return fmt::format(R"({{"type":"{}","coordinates":{}}})",
                     vertices.size() > 1 ? "LineString" : "Point", coordinates_of(vertices));
}

void write_features(std::ostream& out, const Shape& shape, const std::string& crs) {
  GeoJsonWriter writer(out, crs);
  for (const Feature& feature : features_of(shape)) {
    writer.feature(R"("name":)" + json_string(feature.name), geometry_of(feature.segments));
  }
  writer.finish();
}

}  // namespace lockstep::detail
