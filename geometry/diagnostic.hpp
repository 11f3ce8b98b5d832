// Named values, of which options, results and the facts of a diagnostic are made; and diagnostics,
// which leave it to each front end how an option is spelt.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lockstep/geometry/segment.hpp>

namespace lockstep::requests {

struct Field;
using Fields = std::vector<Field>;

/// A value of JSON's kinds, with its name. One that has no value counts as absent.
struct Field {
  /// `encoded` is a text that is JSON already, for lists too long to keep as fields.
  enum class Kind { none, flag, count, number, text, list, object, encoded };

  Field() = default;
  Field(std::string_view called, std::string_view value, Kind as = Kind::text);
  Field(std::string_view called, Fields members, Kind as = Kind::object);
  Field(std::string_view called, double value);
  Field(std::string_view called, Point value);
  template <std::integral T>
  Field(std::string_view called, T value) : Field(called, static_cast<double>(value)) {
    kind = std::same_as<T, bool> ? Kind::flag : Kind::count;
    count = static_cast<std::uint64_t>(value);
  }
  template <class T>
  Field(std::string_view called, const std::optional<T>& value)
      : Field(value ? Field(called, *value) : Field()) {}

  explicit operator bool() const { return kind != Kind::none; }
  /// The member of that name, or else one without a value.
  const Field& operator[](std::string_view member) const;
  [[nodiscard]] bool is_true() const { return count != 0; }
  [[nodiscard]] Point point() const { return {items.at(0).number, items.at(1).number}; }
  [[nodiscard]] std::optional<double> if_given() const {
    return *this ? std::optional(number) : std::nullopt;
  }

  std::string name;
  Kind kind = Kind::none;
  double number = 0;
  std::uint64_t count = 0;
  std::string text;
  Fields items;
};

/// Numbers have the fewest digits that read back exactly.
std::string json_of(const Field& field);

/// How a front end writes an option, whose value may be empty.
using Spelling = std::string (*)(std::string_view option, std::string_view value);

/// As in `crs="auto"`. It is the spelling of `InputError::what` and `Shape::warnings`.
std::string as_keyword(std::string_view option, std::string_view value);

/// Replaces {name} or {name:.3g} by that field, and `option` or `option=value` by its spelling.
/// What the fields hold is never taken for such a mark.
std::string filled(std::string_view pattern, const Fields& fields, Spelling spelling = as_keyword);

/// A warning, or the reason for a refusal.
struct Diagnostic {
  std::string code;      ///< Such as "degrees". It stays when the wording changes.
  std::string sentence;  ///< A pattern for `filled`.
  Fields facts{};        ///< "shape", "line" and "column" give the place, and open the message.
  std::string remedy{};  ///< A pattern too, which a front end without its options may replace.
  std::vector<Diagnostic> causes{};

  [[nodiscard]] std::string worded(Spelling spelling = as_keyword) const;
  /// The code, the message and the facts.
  [[nodiscard]] Field described(Spelling spelling) const;
};

}  // namespace lockstep::requests

namespace lockstep::detail {
using requests::Diagnostic;
}
