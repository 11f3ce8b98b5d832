// TopoJSON. Each geometry gets all its arcs, in its own direction, also those that it shares.
#include <cmath>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/layers.hpp>
#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/text/json_reader.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>

namespace lockstep::detail {
namespace {

/// As GDAL calls the layer of the objects that are not collections.
constexpr std::string_view loose_layer = "TopoJSON";

class TopologyReader : JsonReader {
 public:
  TopologyReader(const Source& source, ShapeBuilder& builder) : JsonReader(source, builder) {}

  void read(std::string_view document) {
    const auto member = [&](std::string_view key, const auto& visit) {
      with_member(document, key, visit);
    };
    member("transform", [&](json::value value) { transform(value); });
    member("arcs", [&](json::value value) {
      for_each(value, "a list of arcs", [&](json::value item) { arc(item); });
    });
    std::vector<Object> objects;
    member("objects", [&](json::value value) {
      for_members(value, [&](std::string_view name, json::value object) {
        json::object members = members_of(object);
        objects.push_back({std::string(name), type_of(members) == "GeometryCollection"});
      });
    });
    const std::string layer = choose_layer(objects);
    builder_.set_layer(layer);
    std::size_t next = 0;
    member("objects", [&](json::value value) {
      for_members(value, [&](std::string_view, json::value object) {
        const Object& known = objects.at(next++);
        if (known.name == layer || known.layer() == layer) geometry(object);
      });
    });
  }

 private:
  struct Object {
    std::string name;
    bool is_collection;

    [[nodiscard]] std::string_view layer() const { return is_collection ? name : loose_layer; }
  };

  std::string type_of(json::object& members) {
    std::string type;
    for_each_member(members, [&](std::string_view key, json::value member) {
      if (key == "type") type = text_of(member);
    });
    return type;
  }

  [[nodiscard]] std::string choose_layer(const std::vector<Object>& objects) const {
    const std::string& wanted = builder_.options().layer;
    std::vector<std::string_view> layers;
    bool has_loose = false;
    for (const Object& object : objects) {
      if (!wanted.empty() && (object.name == wanted || object.layer() == wanted)) return wanted;
      if (object.is_collection || !std::exchange(has_loose, true)) layers.push_back(object.layer());
    }
    if (layers.size() <= 1) return std::string(layers.empty() ? "" : layers.front());
    if (wanted.empty()) source_.fail(layer_needed(listed(layers)));
    source_.fail(printable(no_such_layer(wanted, layers)));
  }

  void transform(json::value value) {
    is_quantised_ = true;
    for_members(value, [&](std::string_view key, json::value member) {
      if (key == "scale") scale_ = position(member, true).value_or(scale_);
      if (key == "translate") origin_ = position(member, true).value_or(origin_);
    });
  }

  [[nodiscard]] Point placed(Point p) const {
    p = {p.x * scale_.x + origin_.x, p.y * scale_.y + origin_.y};
    if (!is_coordinate(p.x) || !is_coordinate(p.y)) fail(at_, "this position leaves ±1e300");
    return p;
  }

  void arc(json::value value) {
    Point sum;
    std::vector<Point>& vertices = arcs_.emplace_back();
    for_each(value, "a list of positions", [&](json::value item) {
      const Point p = position(item, true).value_or(Point{});
      sum = is_quantised_ ? Point{sum.x + p.x, sum.y + p.y} : p;
      vertices.push_back(placed(sum));
    });
  }

  void geometry(json::value value) {
    json::object members = members_of(value);
    const char* start = at_;
    const std::string type = type_of(members);
    if (type.empty()) return;  // How TopoJSON writes a feature without a geometry.
    const bool has_points = is_one_of(type, "point multipoint");
    const bool has_arcs = is_one_of(type, "linestring multilinestring polygon multipolygon");
    const bool is_collection = is_one_of(type, "geometrycollection");
    if (!has_points && !has_arcs && !is_collection) {
      fail(start, fmt::format("the \"type\" {} is not one of TopoJSON", quote(type)));
    }
    valid(members.reset());
    const std::string_view content = has_points ? "coordinates" : has_arcs ? "arcs" : "geometries";
    const std::size_t first = builder_.size();
    Naming naming = builder_.naming();
    bool has_content = false;
    for_each_member(members, [&](std::string_view key, json::value member) {
      if (key == "id") naming.id = text_of(member);
      if (key == "properties") properties(member, naming);
      if (key != content) return;
      has_content = true;
      builder_.know_polygons();
      if (is_one_of(type, "polygon")) return use_rings(member);
      if (is_one_of(type, "multipolygon"))
        return for_each(member, "a list", [&](json::value item) { use_rings(item); });
      if (has_arcs) return use_arcs(member);
      if (is_one_of(type, "point")) return point(member);
      for_each(member, "a list",
               [&](json::value item) { has_points ? point(item) : geometry(item); });
    });
    if (!has_content) fail(start, fmt::format("this {} has no \"{}\"", type, content));
    if (!is_collection) builder_.add_feature(first, ++features_, naming.label());
  }

  void point(json::value value) {
    if (const auto p = position(value, false)) builder_.add(placed(*p), placed(*p));
  }

  void use_rings(json::value polygon) {
    const std::size_t first = builder_.size();
    for_each(polygon, "a list", [&](json::value ring) {
      const std::size_t begin = builder_.size();
      use_arcs(ring);
      builder_.add_ring(begin, builder_.size(), begin > first);
    });
  }

  void use_arcs(json::value value) {
    if (opens_with(value, '[')) {
      return for_each(value, "a list", [&](json::value item) { use_arcs(item); });
    }
    const double number = to_number(trim(value.raw_json_token())).value_or(NAN);
    if (number != std::floor(number) || std::abs(number) > 1e15) {
      source_.expected(original_from(at_), "the number of an arc");
    }
    const auto index = static_cast<std::size_t>(number < 0 ? -(number + 1) : number);
    if (index >= arcs_.size()) {
      fail(at_, fmt::format("there is no arc {}: the file has {}", index, arcs_.size()));
    }
    const std::vector<Point>& arc = arcs_[index];
    used_vertices_ += arc.size();
    // A vertex takes at least six bytes, and a border has two sides.
    if (used_vertices_ > source_.text.size() + max_copied_vertices) {
      fail(at_,
           fmt::format("shared arcs expand beyond the limit of {} vertices", max_copied_vertices));
    }
    for (std::size_t i = 0; i < arc.size(); ++i) {
      builder_.add_vertex(arc[number < 0 ? arc.size() - 1 - i : i]);
    }
    builder_.end_path();
  }

  bool is_quantised_ = false;
  Point scale_{1, 1};
  Point origin_;
  std::vector<std::vector<Point>> arcs_;
  std::size_t used_vertices_ = 0;
  std::size_t features_ = 0;
};

}  // namespace

void read_topology(const Source& source, std::string_view document, ShapeBuilder& builder) {
  TopologyReader(source, builder).read(document);
}

}  // namespace lockstep::detail
