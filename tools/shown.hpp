// A program's values and result as JSON.
#pragma once

#include <optional>
#include <ranges>
#include <string>
#include <tuple>
#include <type_traits>

#include <lockstep/pram/cell.hpp>

namespace lockstep::tools {

template <class... Parts>
struct Members {
  std::tuple<const Parts&...> names_and_values;
};

/// An object for `json_of`, such as `members("parents", parents, "depths", depths)`. It holds
/// references, so use it within the same expression.
template <class... Parts>
Members<Parts...> members(const Parts&... names_and_values) {
  return {{names_and_values...}};
}

/// Takes a cell, a string, an optional, `members`, and lists of those. `no_index` is −1.
template <class T>
std::string json_of(const T& value) {
  std::string json;
  if constexpr (std::is_same_v<T, Index>) {
    json = value == no_index ? "-1" : std::to_string(value);
  } else if constexpr (std::is_convertible_v<T, std::string_view>) {
    json = json_string(value);
  } else if constexpr (std::ranges::range<T>) {
    for (const std::ranges::range_value_t<T>& item : value) {
      json.append(json.empty() ? "" : ",").append(json_of(item));
    }
    json.insert(0, 1, '[').push_back(']');
  } else if constexpr (requires { value.names_and_values; }) {
    bool is_name = false;
    const auto add = [&](const auto& part) {
      is_name = !is_name;
      json.append(json.empty() ? "{" : is_name ? "," : ":").append(json_of(part));
    };
    std::apply([&](const auto&... parts) { (add(parts), ...); }, value.names_and_values);
    json += '}';
  } else if constexpr (requires { value.has_value(); }) {
    json = value ? json_of(*value) : "null";
  } else {
    append_json(json, value);
  }
  return json;
}

}  // namespace lockstep::tools
