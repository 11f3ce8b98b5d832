// What a cell of shared memory may hold, and how reports and traces print it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>

#include <lockstep/pram/json.hpp>

/// Makes a struct a cell by listing its members: `struct Pair { int a, b; LOCKSTEP_FIELDS(a, b) };`
#define LOCKSTEP_FIELDS(...)                                          \
  static constexpr const char* field_names() { return #__VA_ARGS__; } \
  [[nodiscard]] auto fields() const { return std::tie(__VA_ARGS__); }

namespace lockstep {

/// The usual integer for a position in an array. Half the size of `size_t`, so twice as fast to
/// move.
using Index = std::uint32_t;
inline constexpr Index no_index = ~Index{0};

/// One tick moves one cell, so a cell must not be a way to move a whole array.
inline constexpr std::size_t max_cell_bytes = 256;

namespace detail {

template <class T>
inline constexpr bool is_std_array = false;
template <class T, std::size_t N>
inline constexpr bool is_std_array<std::array<T, N>> = true;

template <class T>
concept HasFields = requires(const T& value) {
  value.fields();
};

// Every type of cell gets its own `append_json`, so all that those can share is out of line.
void append_text(std::string& out, const char* text);
void append_number(std::string& out, double number);
void append_number(std::string& out, std::int64_t number);
void append_number(std::string& out, std::uint64_t number);
/// Removes the first name from a list such as "a, b, c", and begins the member of that name.
void append_field_name(std::string& out, std::string_view& names);

}  // namespace detail

/// A number, an enum, a `std::array` of cells, or a plain struct of cells with `LOCKSTEP_FIELDS`.
template <class T>
concept Cell = std::is_trivially_copyable_v<T> && sizeof(T) <= max_cell_bytes &&
               (std::is_arithmetic_v<T> || std::is_enum_v<T> || detail::is_std_array<T> ||
                detail::HasFields<T>);

/// Appends a cell's value as JSON; a struct becomes an object with its field names.
template <Cell T>
[[gnu::noinline]] void append_json(std::string& out, const T& value) {
  if constexpr (std::is_same_v<T, bool>) {
    detail::append_text(out, value ? "true" : "false");
  } else if constexpr (std::is_enum_v<T>) {
    append_json(out, static_cast<std::underlying_type_t<T>>(value));
  } else if constexpr (std::is_floating_point_v<T>) {
    detail::append_number(out, static_cast<double>(value));
  } else if constexpr (std::is_integral_v<T>) {
    using Wide = std::conditional_t<std::is_signed_v<T>, std::int64_t, std::uint64_t>;
    static_assert(sizeof(T) <= sizeof(Wide), "an integer in a cell has at most 64 bits");
    detail::append_number(out, Wide{value});
  } else if constexpr (detail::is_std_array<T>) {
    detail::append_text(out, "[");
    for (std::size_t i = 0; i < value.size(); ++i) {
      detail::append_text(out, i == 0 ? "" : ",");
      append_json(out, value[i]);
    }
    detail::append_text(out, "]");
  } else {
    std::string_view names = T::field_names();
    const auto append_field = [&](const auto& field) {
      detail::append_field_name(out, names);
      append_json(out, field);
      detail::append_text(out, names.empty() ? "" : ",");
    };
    detail::append_text(out, "{");
    std::apply([&](const auto&... fields) { (append_field(fields), ...); }, value.fields());
    detail::append_text(out, "}");
  }
}

}  // namespace lockstep
