// Outlines in the pixels of an image, as labelme and COCO store them.
#include <map>
#include <vector>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/layers.hpp>
#include <lockstep/geometry/formats/text/json_reader.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>

namespace lockstep::detail {
namespace {

class AnnotationReader : JsonReader {
 public:
  AnnotationReader(const Source& source, ShapeBuilder& builder) : JsonReader(source, builder) {
    std::string_view rest = source.text;
    whole_ = take_document(source, rest).value_or("");
    if (take_document(source, rest)) source.fail("several files of annotations follow each other");
  }

  void read_labelme() {
    with_member(whole_, "shapes", [&](json::value shapes) {
      for_each(shapes, "a list of shapes", [&](json::value shape) { labelme_shape(shape); });
    });
  }

  /// Each image is a layer.
  void read_coco() {
    const std::string image = choose_image();
    for_annotations([&](json::value item) { coco_annotation(item, image); });
  }

 private:
  void add_path(std::vector<Point> vertices, bool is_closed) {
    builder_.know_polygons();
    if (is_closed && vertices.size() > 2 && vertices.back() != vertices.front()) {
      vertices.push_back(vertices.front());
    }
    for (const Point vertex : vertices) builder_.add_vertex(vertex);
    builder_.end_path(is_closed && vertices.size() > 2 ? Path::ring : Path::line);
  }

  void add_box(Point a, Point b) { add_path({a, {b.x, a.y}, b, {a.x, b.y}}, true); }

  [[nodiscard]] Point checked(Point p) const {
    if (!is_coordinate(p.x) || !is_coordinate(p.y)) fail(at_, "this shape leaves ±1e300");
    return p;
  }

  void labelme_shape(json::value value) {
    const char* start = value.raw_json_token().data();
    Naming naming = builder_.naming();
    std::string type = "polygon";
    std::vector<Point> points;
    for_members(value, [&](std::string_view key, json::value member) {
      if (is_null(member)) return;
      if (key == "shape_type") {
        type = text_of(member);
      } else if (key == "points") {
        for_each(member, "a list of positions", [&](json::value item) {
          points.push_back(position(item, true).value_or(Point{}));
        });
      } else if (std::string* slot =
                     naming.slot_for(key == "label" && naming.field != key ? "name" : key)) {
        *slot = text_of(member);
      }
    });
    builder_.add_feature(builder_.size(), ++features_, naming.label());
    if (type == "rectangle" && points.size() == 2) return add_box(points[0], points[1]);
    if (is_one_of(type, "polygon rectangle rotation oriented_rectangle"))
      return add_path(points, true);
    if (is_one_of(type, "line linestrip")) return add_path(points, false);
    if (is_one_of(type, "point points")) {
      for (const Point point : points) builder_.add(point, point);
    } else if (type == "circle" && points.size() == 2) {
      const Point rim = points[1];
      const Point across = checked({2 * points[0].x - rim.x, 2 * points[0].y - rim.y});
      const std::size_t first = builder_.size();
      for (const Point vertex : {rim, across, rim}) builder_.add_vertex(vertex);
      builder_.end_path(Path::arcs);
      builder_.add_ring(first, builder_.size(), false);
    } else {
      fail(start, fmt::format("labelme's shape {} with {} points is not read; draw it as a polygon",
                              quote(type), points.size()));
    }
  }

  /// A detector's results are the bare list.
  template <class Visit>
  void for_annotations(const Visit& visit) {
    const auto each = [&](json::value list) { for_each(list, "a list of annotations", visit); };
    if (whole_.starts_with('[')) return each(start(whole_));
    with_member(whole_, "annotations", each);
  }

  std::string choose_image() {
    std::map<std::string, std::string> names;  // By id, of the images that have annotations.
    for_annotations([&](json::value item) {
      for_members(item, [&](std::string_view key, json::value member) {
        if (key != "image_id") return;
        const std::string id = text_of(member);
        names.try_emplace(id, id);
      });
    });
    if (whole_.starts_with('{')) name_images(names);
    const std::string& wanted = builder_.options().layer;
    std::vector<std::string_view> layers;
    for (const auto& [id, name] : names) {
      if (names.size() > 1 && wanted != name && wanted != id) {
        layers.push_back(name);
        continue;
      }
      builder_.set_layer(wanted == id ? id : name);
      return id;
    }
    if (names.empty()) return "";
    if (!wanted.empty()) source_.fail(printable(no_such_layer(wanted, layers)));
    Diagnostic refusal = layer_needed(listed(layers));
    refusal.sentence.insert(0, "COCO's annotations lie in several images; ");
    source_.fail(refusal);
  }

  void name_images(std::map<std::string, std::string>& names) {
    with_member(whole_, "images", [&](json::value images) {
      for_each(images, "a list of images", [&](json::value image) {
        std::string id;
        std::string name;
        for_members(image, [&](std::string_view key, json::value member) {
          if (key == "id" || key == "file_name") (key == "id" ? id : name) = text_of(member);
        });
        if (names.contains(id) && !name.empty()) names[id] = name;
      });
    });
  }

  /// x and y by turns.
  std::vector<Point> flat_points(json::value value) {
    const char* start = value.raw_json_token().data();
    std::vector<Point> points;
    bool awaits_y = false;
    for_each(value, "a list of numbers", [&](json::value item) {
      (awaits_y ? points.back().y : points.emplace_back().x) = coordinate(item);
      awaits_y = !awaits_y;
    });
    if (awaits_y) fail(start, "this list of x and y has an odd length");
    return points;
  }

  void coco_annotation(json::value value, const std::string& image) {
    Naming naming = builder_.naming();
    std::string own_image;
    std::vector<std::vector<Point>> rings;
    std::vector<Point> box;
    bool is_mask = false;
    for_members(value, [&](std::string_view key, json::value member) {
      if (is_null(member)) return;
      if (key == "segmentation") {
        is_mask = opens_with(member, '{');
        if (is_mask) return;
        for_each(member, "a list of polygons",
                 [&](json::value ring) { rings.push_back(flat_points(ring)); });
      } else if (key == "bbox") {
        box = flat_points(member);
      } else if (std::string* slot = naming.slot_for(key); slot != nullptr || key == "image_id") {
        const std::string text = text_of(member);
        if (slot != nullptr) *slot = text;
        if (key == "image_id") own_image = text;
      }
    });
    if (own_image != image) return;
    builder_.add_feature(builder_.size(), ++features_, naming.label());
    for (const std::vector<Point>& ring : rings) add_path(ring, true);
    if (is_mask) {
      builder_.warn("COCO's run-length masks are skipped; save their contours as polygons");
    } else if (rings.empty() && box.size() == 2) {
      builder_.warn("an annotation without a polygon is read as its box");
      add_box(box[0], checked({box[0].x + box[1].x, box[0].y + box[1].y}));
    }
  }

  std::string_view whole_;
  std::size_t features_ = 0;
};

}  // namespace

bool read_annotations(const Source& source, ShapeBuilder& builder) {
  const auto has = [&](std::string_view key) {
    return contains(source.text, fmt::format("\"{}\"", key));
  };
  if (has("shapes") && (has("imagePath") || has("shape_type"))) {
    AnnotationReader(source, builder).read_labelme();
  } else if (has("image_id") && (has("segmentation") || has("bbox"))) {
    AnnotationReader(source, builder).read_coco();
  } else {
    return false;
  }
  return true;
}

}  // namespace lockstep::detail
