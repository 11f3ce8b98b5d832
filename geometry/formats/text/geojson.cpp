// GeoJSON (RFC 7946, and the `crs` member that came before it), and sequences of such texts.
#include <optional>
#include <string>

#include <fmt/core.h>
#include <simdjson.h>

#include <lockstep/geometry/formats/common/crs.hpp>
#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/naming.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>

namespace lockstep::detail {
namespace {

namespace json = simdjson::ondemand;

/// Removes and returns the leading object or array. simdjson gives no place for a bad string or
/// bracket, and wants to know the size of the largest text in a sequence beforehand.
std::string_view take_document(const Source& source, std::string_view& text) {
  if (text.front() != '{' && text.front() != '[') source.expected(text, "a GeoJSON object");
  std::string closers;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') {
      const std::size_t start = i;
      for (++i; i < text.size() && text[i] != '"'; i += text[i] == '\\' ? 2 : 1) {
        if (static_cast<unsigned char>(text[i]) >= 0x20) continue;
        source.fail(&text[start],
                    "this string is not closed on its line, or has a control character");
      }
    } else if (c == '{' || c == '[') {
      closers += c == '{' ? '}' : ']';
      if (closers.size() > max_nesting) {
        source.fail(&text[i], fmt::format("the nesting exceeds the limit of {}", max_nesting));
      }
    } else if (c == '}' || c == ']') {
      if (c != closers.back()) source.expected(text.substr(i), fmt::format("'{}'", closers.back()));
      closers.pop_back();
      if (!closers.empty()) continue;
      const std::string_view document = text.substr(0, i + 1);
      text.remove_prefix(i + 1);
      return document;
    }
  }
  source.expected(text.substr(text.size()), fmt::format("'{}'", closers.back()));
}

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

class GeoJsonReader {
 public:
  GeoJsonReader(const Source& source, ShapeBuilder& builder) : source_(source), builder_(builder) {}

  bool read(std::string_view document) {
    original_ = document;
    parsed_ = document;
    const char* source_end = source_.text.data() + source_.text.size();
    auto readable = static_cast<std::size_t>(source_end - document.data());
    std::string padded;
    if (readable < document.size() + simdjson::SIMDJSON_PADDING) {
      readable = document.size() + simdjson::SIMDJSON_PADDING;
      padded.reserve(readable);
      padded.append(document).resize(readable, ' ');
      parsed_ = {padded.data(), document.size()};
    }
    at_ = parsed_.data();
    const auto error = parser_.iterate(parsed_, readable).get(document_);
    if (error == simdjson::MEMALLOC) throw std::bad_alloc();
    if (error == simdjson::CAPACITY) fail(at_, "one JSON text is larger than the limit of 4 GiB");
    if (error != simdjson::SUCCESS) fail(at_, simdjson::error_message(error));
    json::value root = valid(document_.get_value());
    if (document.front() == '{') return object(root, true);
    for_each(root, "a list", [&](json::value item) { object(item, true); });
    return true;
  }

 private:
  [[nodiscard]] std::string_view original_from(const char* position) const {
    return original_.substr(std::min<std::size_t>(position - parsed_.data(), original_.size()));
  }

  [[noreturn]] void fail(const char* position, std::string_view cause) const {
    source_.fail(original_from(position).data(), cause);
  }

  /// The value of a result that only bad syntax can spoil.
  template <class T>
  T valid(simdjson::simdjson_result<T> result) {
    if (result.error() == simdjson::SUCCESS) return std::move(result).value_unsafe();
    const char* position = at_;
    if (document_.is_alive() && document_.current_location().get(position) != simdjson::SUCCESS) {
      position = at_;
    }
    fail(position, "the JSON is malformed near here: a comma, colon or quote is missing or extra");
  }

  /// Notes `value` as the place of any error, and says whether it opens with `c`.
  bool opens_with(json::value& value, char c) {
    at_ = value.raw_json_token().data();
    return *at_ == c;
  }

  bool is_null(json::value& value) {
    return opens_with(value, 'n') && trim(value.raw_json_token()) == "null";
  }

  template <class Visit>
  void for_each(json::value value, std::string_view wanted, const Visit& visit) {
    if (!opens_with(value, '[')) source_.expected(original_from(at_), wanted);
    for (auto item : valid(value.get_array())) visit(valid(item));
  }

  template <class Visit>
  void for_each_member(json::object& members, const Visit& visit) {
    for (auto member : members) {
      json::field field = valid(std::move(member));
      // The keys that matter have no escapes, so the raw text up to the quote will do.
      const char* key = field.key().raw();
      std::string_view rest = parsed_.substr(static_cast<std::size_t>(key - parsed_.data()));
      visit(take_while(rest, [](char c) { return c != '"'; }), field.value());
    }
  }

  /// A string's content or a number's digits; empty for other values.
  std::string text_of(json::value value) {
    if (opens_with(value, '"')) {
      std::string_view text;
      const std::string_view raw = trim(value.raw_json_token());
      // In some code pages a character can end in the byte of a backslash.
      if (value.get_string().get(text) != simdjson::SUCCESS) text = raw.substr(1, raw.size() - 2);
      return std::string(text);
    }
    return std::string(is_digit(*at_) || *at_ == '-' ? trim(value.raw_json_token()) : "");
  }

  /// Returns false for an object at the top that belongs to another format.
  bool object(json::value value, bool is_feature) {
    if (is_null(value)) return true;
    if (!opens_with(value, '{')) source_.expected(original_from(at_), "a GeoJSON object");
    const char* start = at_;
    const bool is_first = start == parsed_.data() && features_ == 0;
    json::object members = valid(value.get_object());
    // The type says how to read the other members, and may come after them.
    auto type_member = members.find_field("type");
    if (type_member.error() == simdjson::NO_SUCH_FIELD) {
      if (is_first && contains(original_, "\"esriGeometry")) return false;
      fail(start, "this object has no \"type\", so it is not GeoJSON");
    }
    const std::string spelled = text_of(valid(type_member));
    const std::string type = lower_case(trim(spelled));
    if (is_first && type == "topology") return false;
    const std::string_view content = content_of(type);
    if (content.empty()) {
      fail(at_, fmt::format("the \"type\" {} is not one of GeoJSON", quote(spelled)));
    }
    valid(members.reset());

    const std::size_t first_segment = builder_.size();
    const std::size_t features_before = features_;
    Naming naming;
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
    return true;
  }

  void read_content(json::value value, std::string_view type) {
    if (is_null(value)) return;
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
      position(value, layout.path.has_value());
      if (!layout.path) builder_.end_path();
      return;
    }
    for_each(value, "a list of positions", [&](json::value item) {
      coordinates(item, {layout.depth - 1, layout.path});
    });
    if (layout.depth == 1 && layout.path) builder_.end_path(*layout.path);
  }

  void position(json::value value, bool is_required) {
    const char* start = value.raw_json_token().data();
    std::size_t count = 0;
    Point point;
    for_each(value, "a position such as [1, 2]", [&](json::value item) {
      if (count++ >= 2 && is_null(item)) return;
      const std::string_view token = trim(item.raw_json_token());
      const std::optional<double> number = to_number(token);
      if (!number || (count <= 2 && !is_coordinate(*number))) {
        source_.expected(original_from(token.data()), a_coordinate);
      }
      if (count <= 2) (count == 1 ? point.x : point.y) = *number;
    });
    if (count == 1 || count > 4 || (count == 0 && is_required)) {
      fail(start, fmt::format("a position has 2 to 4 numbers, but this one has {}", count));
    }
    if (count > 2) builder_.note_heights();
    if (count > 0) builder_.add_vertex(point);
  }

  void properties(json::value value, Naming& naming) {
    if (!opens_with(value, '{')) return;
    json::object members = valid(value.get_object());
    for_each_member(members, [&](std::string_view key, json::value member) {
      if (std::string* slot = naming.slot_for(key)) *slot = text_of(member);
    });
  }

  void crs(json::value value) {
    if (is_null(value)) return;
    const std::string code = crs_code(crs_text(value));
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

  const Source& source_;
  ShapeBuilder& builder_;
  json::parser parser_;
  json::document document_;
  std::string_view original_;
  std::string_view parsed_;  ///< `original_`, or a copy with the padding that simdjson reads.
  const char* at_ = nullptr;
  std::size_t features_ = 0;
};

}  // namespace

bool read_geojson(const Source& source, ShapeBuilder& builder) {
  GeoJsonReader reader(source, builder);
  builder.imply_longitude_and_latitude(true);
  std::string_view rest = source.text;
  while (true) {
    constexpr char record_separator = '\x1E';  // RFC 8142.
    take_while(rest, [](char c) { return is_blank(c) || c == ',' || c == record_separator; });
    if (rest.empty()) return true;
    if (rest.starts_with("//")) {
      take_line(rest);
    } else if (!reader.read(take_document(source, rest))) {
      return false;
    }
  }
}

}  // namespace lockstep::detail
