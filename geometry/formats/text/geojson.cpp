// GeoJSON (RFC 7946, and the `crs` member that came before it), and sequences of such texts.
#include <optional>
#include <string>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/text/json_reader.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>

namespace lockstep::detail {
namespace {

/// How deep a type's positions lie in its coordinates, and what their innermost list is.
struct Coordinates {
  int depth = 0;
  std::optional<Path> path;  ///< Nothing for points.
};

std::optional<Coordinates> coordinates_of(std::string_view type) {
  if (type == "point") return Coordinates{0};
  if (type == "multipoint") return Coordinates{1};
  if (type == "linestring") return Coordinates{1, Path::line};
  if (type == "multilinestring") return Coordinates{2, Path::line};
  if (type == "polygon") return Coordinates{2, Path::ring};
  if (type == "multipolygon") return Coordinates{3, Path::ring};
  return std::nullopt;
}

/// The member that holds an object's content; empty for an unknown type.
std::string_view content_of(std::string_view type) {
  if (type == "featurecollection") return "features";
  if (type == "feature") return "geometry";
  if (type == "geometrycollection") return "geometries";
  return coordinates_of(type) ? "coordinates" : "";
}

class GeoJsonReader : JsonReader {
 public:
  GeoJsonReader(const Source& source, ShapeBuilder& builder,
                const std::function<bool()>& read_other)
      : JsonReader(source, builder), read_other_(read_other) {}

  void read() {
    builder_.imply_longitude_and_latitude(true);
    std::string_view rest = source_.text;
    while (const auto document = is_other_ ? std::nullopt : take_document(source_, rest)) {
      json::value root = start(*document);
      if (document->front() == '{') {
        object(root, true);
      } else {
        for_each(root, "a list", [&](json::value item) { object(item, true); });
      }
    }
  }

 private:
  void refuse_unless_other(bool is_first, const char* position, std::string_view cause) {
    builder_.imply_longitude_and_latitude(false);
    is_other_ = is_first && read_other_();
    if (!is_other_) fail(position, cause);
  }

  void object(json::value value, bool is_feature) {
    if (is_other_ || is_null(value)) return;
    if (!opens_with(value, '{')) source_.expected(original_from(at_), "a GeoJSON object");
    const char* start = at_;
    const bool is_first = objects_++ == 0;
    json::object members = valid(value.get_object());
    // The type says how to read the other members, and may come after them.
    auto type_member = members.find_field("type");
    if (type_member.error() == simdjson::NO_SUCH_FIELD) {
      return refuse_unless_other(is_first, start,
                                 "this object has no \"type\", so it is not GeoJSON");
    }
    const std::string spelled = text_of(valid(type_member));
    const std::string type = lower_case(trim(spelled));
    if (start == parsed_.data() && type == "topology") {
      builder_.imply_longitude_and_latitude(false);
      return read_topology(source_, original_, builder_);
    }
    const std::string_view content = content_of(type);
    if (content.empty()) {
      return refuse_unless_other(
          is_first, at_, fmt::format("the \"type\" {} is not one of GeoJSON", quote(spelled)));
    }
    valid(members.reset());

    const std::size_t first_segment = builder_.size();
    const std::size_t features_before = features_;
    Naming naming = builder_.naming();
    bool has_content = false;
    for_each_member(members, [&](std::string_view key, json::value member) {
      if (key == content) {
        if (has_content) fail(start, fmt::format("this object has \"{}\" twice", content));
        has_content = true;
        read_content(member, type);
      } else if (key == "crs") {
        crs(member);
      } else if (key == "id") {
        naming.id = text_of(member);
      } else if (key == "properties") {
        properties(member, naming);
      }
    });
    if (!has_content) {
      fail(start, fmt::format("this {} has no \"{}\"", printable(spelled), content));
    }
    if (is_feature && content != "features" && features_ == features_before) {
      builder_.add_feature(first_segment, ++features_, naming.label());
    }
  }

  void read_content(json::value value, std::string_view type) {
    if (is_null(value)) return;
    builder_.know_polygons();
    if (const auto layout = coordinates_of(type)) return coordinates(value, *layout);
    if (type == "feature") {
      object(value, false);
    } else {
      for_each(value, "a list",
               [&](json::value item) { object(item, type == "featurecollection"); });
    }
  }

  void coordinates(json::value value, const Coordinates& layout) {
    if (layout.depth == 0) {
      if (const auto point = position(value, layout.path.has_value())) builder_.add_vertex(*point);
      if (!layout.path) builder_.end_path();
      return;
    }
    std::optional<Path> path = layout.path;
    for_each(value, "a list of positions", [&](json::value item) {
      coordinates(item, {layout.depth - 1, path});
      if (layout.depth == 2 && path == Path::ring) path = Path::hole;
    });
    if (layout.depth == 1 && layout.path) builder_.end_path(*layout.path);
  }

  void crs(json::value value) {
    if (is_null(value)) return;
    const std::string text = crs_text(value);
    // As we write a projection that has no code.
    if (text.starts_with("PROJCRS[")) return builder_.declare_crs(text, false);
    // A plane that lies nowhere on the Earth, as we write for pixels or millimetres.
    if (text.starts_with("LOCAL_CS[") || text.starts_with("ENGCRS[")) {
      return builder_.imply_longitude_and_latitude(false);
    }
    const std::string code = crs_code(text);
    if (!code.empty()) return builder_.declare_crs(code);
    builder_.warn("the \"crs\" member gives no EPSG code, and is ignored");
    builder_.imply_longitude_and_latitude(false);
  }

  /// Finds the name or code, wherever in the member the writer has put it.
  std::string crs_text(json::value value) {
    if (!opens_with(value, '{')) return text_of(value);
    std::string text;
    json::object members = valid(value.get_object());
    for_each_member(members, [&](std::string_view key, json::value member) {
      if (is_one_of(key, "properties name code urn")) text = crs_text(member);
    });
    return text;
  }

  const std::function<bool()>& read_other_;
  bool is_other_ = false;
  std::size_t objects_ = 0;
  std::size_t features_ = 0;
};

}  // namespace

void read_geojson(const Source& source, ShapeBuilder& builder,
                  const std::function<bool()>& read_other) {
  GeoJsonReader(source, builder, read_other).read();
}

}  // namespace lockstep::detail
