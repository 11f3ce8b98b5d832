#pragma once

#include <string>
#include <string_view>

namespace lockstep::detail {

/// One missing id makes pandas write all others as 7.0, which some formats then store as 7.
inline std::string without_zero_fraction(std::string value) {
  const std::size_t mark = value.find_first_not_of("-0123456789");
  const bool is_whole = mark > 0 && mark != std::string::npos && value[mark] == '.' &&
                        value.find_first_not_of('0', mark + 1) == std::string::npos;
  if (is_whole) value.resize(mark);
  return value;
}

/// What a feature is called, by the same rule in every format that has attributes.
struct Naming {
  std::string_view field;  ///< If not empty, this attribute alone names it.
  std::string id;
  std::string name;

  /// Where the value of this attribute belongs, or null if it is not wanted.
  std::string* slot_for(std::string_view attribute) {
    if (!field.empty()) return attribute == field ? &name : nullptr;
    const auto is = [&](std::string_view lower, std::string_view title, std::string_view upper) {
      return attribute == lower || attribute == title || attribute == upper;
    };
    if (name.empty() && is("name", "Name", "NAME")) return &name;
    return id.empty() && is("id", "Id", "ID") ? &id : nullptr;
  }

  /// Empty if the feature has neither.
  [[nodiscard]] std::string label() const {
    if (!field.empty()) return without_zero_fraction(name.empty() && field == "id" ? id : name);
    if (id.empty() || id == name) return name;
    if (!name.empty()) return name + " (id " + id + ")";
    return id.find_first_not_of("0123456789") == std::string::npos ? "id " + id : id;
  }
};

}  // namespace lockstep::detail
