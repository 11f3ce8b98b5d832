// KML up to 2.3. Its layers are its documents, folders and links, each with all that it contains.
#include <cmath>
#include <filesystem>
#include <set>
#include <vector>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/layers.hpp>
#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/common/xml.hpp>
#include <lockstep/geometry/formats/xml/readers.hpp>

namespace lockstep::detail {
namespace {

/// What the readers of all linked files share.
struct Reading {
  ShapeBuilder& builder;
  const LinkedFiles& linked;
  std::set<std::string> files;
  std::set<std::string> layers;  ///< Those that have placemarks of their own.
  bool found_layer = false;
  std::size_t depth_of_links = 0;
};

class KmlReader final : XmlHandler {
 public:
  KmlReader(const Source& source, std::string path, Reading& reading)
      : source_(source), path_(std::move(path)), reading_(reading), builder_(reading.builder) {}

  /// A file is a layer too, for the placemarks that stand in no named folder.
  void read(const std::string& name, bool is_wanted) {
    open_.push_back({.layer = name, .is_wanted = is_wanted || names_layer(name)});
    parse_xml(source_, *this);
  }

 private:
  struct Element {
    std::string tag;
    Place place;
    std::string layer;
    bool is_wanted = false;
    bool is_in_placemark = false;
    bool is_ignored = false;
  };

  bool names_layer(std::string_view name) {
    const bool matches = name == builder_.options().layer;
    reading_.found_layer |= matches;
    return matches;
  }

  void open(const XmlElement& opened) override {
    const Element& parent = open_.back();
    Element element{std::string(opened.local_name()), opened.place,     {}, parent.is_wanted,
                    parent.is_in_placemark,           parent.is_ignored};
    const std::string& tag = element.tag;
    text_.clear();
    element.is_ignored |= tag == "description" || tag == "ExtendedData" || tag == "Update";
    if (tag == "Placemark") {
      element.is_ignored |= parent.is_in_placemark;
      element.is_in_placemark = true;
      if (!element.is_ignored) {
        first_ = builder_.size();
        name_.clear();
      }
    }
    if (element.is_wanted && !element.is_ignored &&
        is_one_of(tag, "model groundoverlay photooverlay")) {
      builder_.warn(fmt::format("<{}> is skipped", tag));
    }
    open_.push_back(std::move(element));
  }

  void characters(std::string_view text) override {
    if (!open_.back().is_ignored) text_ += text;
  }

  void close() override {
    const Element element = std::move(open_.back());
    open_.pop_back();
    Element& parent = open_.back();
    if (element.is_ignored) return;
    const std::string& tag = element.tag;
    if (tag == "name" && parent.tag == "Placemark") name_ = text_;
    if (tag == "name" && is_one_of(parent.tag, "document folder networklink")) {
      parent.layer = trim(text_);
      parent.is_wanted |= !parent.layer.empty() && names_layer(parent.layer);
    }
    if (tag == "Placemark") reading_.layers.insert(current_layer());
    if (tag == "href" && open_.size() > 1 && open_[open_.size() - 2].tag == "NetworkLink") {
      follow(std::string(trim(text_)), element);
    }
    if (element.is_wanted && element.is_in_placemark) close_in_placemark(element, parent.tag);
    text_.clear();
  }

  void close_in_placemark(const Element& element, std::string_view parent) {
    const std::string& tag = element.tag;
    if (tag == "coordinates") {
      read_coordinates(element.place);
      const bool is_hole = open_.size() > 1 && open_[open_.size() - 2].tag == "innerBoundaryIs";
      builder_.know_polygons();
      builder_.end_path(parent != "LinearRing" ? Path::line : is_hole ? Path::hole : Path::ring);
    } else if (tag == "coord") {
      read_coord(element.place);
    } else if (tag == "Track" || tag == "Placemark") {
      builder_.end_path();
    }
    if (tag == "Placemark" && builder_.size() > first_) {
      builder_.add_feature(first_, element.place.line, name_);
    }
  }

  [[nodiscard]] const std::string& current_layer() const {
    auto element = open_.rbegin();
    while (element->layer.empty() && element + 1 != open_.rend()) ++element;
    return element->layer;
  }

  void follow(const std::string& link, const Element& element) {
    const std::string path = (std::filesystem::path(path_).parent_path() / link).lexically_normal();
    if (reading_.files.contains(path)) return;
    const std::optional<std::string> text = reading_.linked ? reading_.linked(path) : std::nullopt;
    if (!text) {
      if (!element.is_wanted) return;
      return builder_.warn(fmt::format("the network link to {} is not followed", quote(link)));
    }
    if (++reading_.depth_of_links > max_nesting / 10)
      source_.fail(element.place, "links are nested too deeply");
    reading_.files.insert(path);
    const std::string name = fmt::format("{}, {}", source_.name, printable(path));
    KmlReader({name, *text}, path, reading_)
        .read(std::filesystem::path(path).stem(), element.is_wanted);
    --reading_.depth_of_links;
  }

  double take_value(std::string_view& text, Place place, std::string_view what, double most) const {
    std::string_view after = text;
    const std::optional<double> value = take_number(after);
    if (!value || !(std::abs(*value) <= most) ||
        !(after.empty() || after.front() == ',' || is_blank(after.front()))) {
      source_.fail(place, mismatch(text, what));
    }
    text = after;
    return *value;
  }

  Point take_position(std::string_view& text, Place place, bool needs_comma) const {
    const double east = take_value(text, place, "a longitude", 360);
    skip_blanks(text);
    if (!take(text, ",") && needs_comma) source_.fail(place, mismatch(text, "',' and a latitude"));
    skip_blanks(text);
    return {east, take_value(text, place, "a latitude within ±90", 90)};
  }

  void take_height(std::string_view& text, Place place) {
    if (take_value(text, place, "a height", max_coordinate) != 0) builder_.note_heights();
  }

  /// Blanks belong between the tuples, but people also write them after commas, and commas between.
  void read_coordinates(Place place) {
    for (std::string_view rest = trim(text_); !rest.empty();) {
      const std::string_view start = rest;
      builder_.add_vertex(take_position(rest, place, true));
      const bool is_tight = !contains(start.substr(0, start.size() - rest.size()), " ");
      skip_blanks(rest);
      if (take(rest, ",")) {
        const bool has_blank = !take_while(rest, is_blank).empty();
        std::string_view next = rest;
        const bool starts_tuple =
            is_tight && has_blank && take_number(next) && take(next, ",") && take_number(next);
        if (!rest.empty() && !starts_tuple) take_height(rest, place);
      }
      take_while(rest, [](char c) { return is_blank(c) || c == ','; });
    }
  }

  /// An empty one stands for a time at which the place is not known.
  void read_coord(Place place) {
    std::string_view rest = trim(text_);
    if (rest.empty()) return;
    if (builder_.options().rows == Rows::time)
      builder_.warn("a track in KML is not sorted by time, and keeps the order of the file");
    builder_.add_vertex(take_position(rest, place, false));
    take_while(rest, [](char c) { return is_blank(c) || c == ','; });
    if (!rest.empty()) take_height(rest, place);
    if (!rest.empty()) source_.fail(place, mismatch(trim(rest), "one position"));
  }

  const Source& source_;
  std::string path_;  ///< Within the archive.
  Reading& reading_;
  ShapeBuilder& builder_;
  std::vector<Element> open_;
  std::string text_;
  /// Of the current placemark.
  std::string name_;
  std::size_t first_ = 0;
};

}  // namespace

void read_kml(const Source& source, ShapeBuilder& builder, const LinkedFiles& linked) {
  const std::string& wanted = builder.options().layer;
  builder.declare_crs("EPSG:4326");
  builder.call_features("line");
  Reading reading{builder, linked};
  KmlReader(source, "", reading).read(std::filesystem::path(source.name).stem(), wanted.empty());
  if (!wanted.empty()) {
    if (!reading.found_layer) source.fail(printable(no_such_layer(wanted, reading.layers)));
    builder.set_layer(wanted);
  } else if (reading.layers.size() > 1) {
    builder.warn(layers_read_together(listed(reading.layers)));
  }
}

}  // namespace lockstep::detail
