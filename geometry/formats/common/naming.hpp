#pragma once

#include <string>
#include <string_view>

namespace lockstep::detail {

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
    if (!field.empty()) return name.empty() && field == "id" ? id : name;
    if (id.empty() || id == name) return name;
    if (!name.empty()) return name + " (id " + id + ")";
    return id.find_first_not_of("0123456789") == std::string::npos ? "id " + id : id;
  }
};

}  // namespace lockstep::detail
