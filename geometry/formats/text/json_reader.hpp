// What the readers of JSON share: simdjson's cursor, with errors that name the place.
#pragma once

#include <optional>
#include <string>

#include <simdjson.h>

#include <lockstep/geometry/formats/common/naming.hpp>
#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/common/source.hpp>
#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {

namespace json = simdjson::ondemand;

/// Removes and returns the next object or array of a sequence, or nothing at its end.
std::optional<std::string_view> take_document(const Source& source, std::string_view& text);

class JsonReader {
 protected:
  JsonReader(const Source& source, ShapeBuilder& builder) : source_(source), builder_(builder) {}

  /// Begins to read a result of `take_document`, and returns its root.
  json::value start(std::string_view document);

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

  /// simdjson takes a stray comma or bracket for a value, and loses its place when it skips that.
  json::value present(json::value value) {
    const char* first = value.raw_json_token().data();
    if (contains(",:]}", {first, 1})) source_.expected(original_from(first), "a value");
    return value;
  }

  bool is_null(json::value& value) {
    return opens_with(value, 'n') && trim(value.raw_json_token()) == "null";
  }

  template <class Visit>
  void for_each(json::value value, std::string_view wanted, const Visit& visit) {
    if (!opens_with(value, '[')) source_.expected(original_from(at_), wanted);
    for (auto item : valid(value.get_array())) visit(present(valid(item)));
  }

  template <class Visit>
  void for_each_member(json::object& members, const Visit& visit) {
    for (auto member : members) {
      json::field field = valid(std::move(member));
      // The keys that matter have no escapes, so the raw text up to the quote will do.
      const char* key = field.key().raw();
      std::string_view rest = parsed_.substr(static_cast<std::size_t>(key - parsed_.data()));
      visit(take_while(rest, [](char c) { return c != '"'; }), present(field.value()));
    }
  }

  template <class Visit>
  void for_members(json::value value, const Visit& visit) {
    json::object members = members_of(value);
    for_each_member(members, visit);
  }

  json::object members_of(json::value& value) {
    if (!opens_with(value, '{')) source_.expected(original_from(at_), "an object");
    return valid(value.get_object());
  }

  /// Members may come in any order, so a reader that needs one first reads the text again for each.
  template <class Visit>
  void with_member(std::string_view document, std::string_view wanted, const Visit& visit) {
    for_members(start(document), [&](std::string_view key, json::value value) {
      if (key == wanted && !is_null(value)) visit(value);
    });
  }

  /// A string's content or a number's digits; empty for other values.
  std::string text_of(json::value value);
  double coordinate(json::value value);
  /// Nothing for an empty list, unless a position `is_required`.
  std::optional<Point> position(json::value value, bool is_required);
  void properties(json::value value, Naming& naming);

  const Source& source_;
  ShapeBuilder& builder_;
  std::string_view original_;
  std::string_view parsed_;  ///< `original_`, or a copy with the padding that simdjson reads.
  const char* at_ = nullptr;

 private:
  json::parser parser_;
  json::document document_;
  std::string padded_;
};

}  // namespace lockstep::detail
