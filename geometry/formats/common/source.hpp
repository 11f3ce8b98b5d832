// A text under its name, and the errors that point into it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <lockstep/geometry/diagnostic.hpp>

namespace lockstep::detail {

/// Lines and columns count from 1, and columns count characters.
struct Place {
  std::size_t line = 1;
  std::size_t column = 1;
};

/// Finds the places of increasing positions in a text, in linear time altogether.
class Locator {
 public:
  explicit Locator(std::string_view text) : rest_(text) {}

  Place place_of(const char* position);

 private:
  std::string_view rest_;
  Place place_;
};

struct Source {
  std::string_view name;
  std::string_view text;

  /// Each throws `InputError`. Positions point into `text`.
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail(Place place, std::string_view cause) const;
  [[noreturn]] void fail(const char* position, std::string_view cause) const;
  [[noreturn]] void fail(Diagnostic cause, const char* position = nullptr) const;
  /// Says that `wanted` should stand at the start of `rest`, and what stands there.
  [[noreturn]] void expected(std::string_view rest, std::string_view wanted) const;
};

/// "expected `wanted`, but found ...".
std::string mismatch(std::string_view rest, std::string_view wanted);

}  // namespace lockstep::detail
