// Small tools for text, none of which depends on the locale.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace lockstep::detail {

constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_line_end(char c) { return c == '\n' || c == '\r'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
constexpr bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }

/// Removes the longest prefix whose characters all pass `test`, and returns it.
template <class Test>
constexpr std::string_view take_while(std::string_view& text, Test test) {
  std::size_t length = 0;
  while (length < text.size() && test(text[length])) ++length;
  const std::string_view prefix(text.data(), length);
  text.remove_prefix(length);
  return prefix;
}

constexpr void skip_blanks(std::string_view& text) { take_while(text, is_blank); }

/// Stops before the line's end.
constexpr std::string_view take_line(std::string_view& text) {
  return take_while(text, [](char c) { return !is_line_end(c); });
}

/// Removes `prefix`, which must be in lower case, if `text` starts with it in any case.
constexpr bool take(std::string_view& text, std::string_view prefix) {
  if (text.size() < prefix.size()) return false;
  for (std::size_t i = 0; i < prefix.size(); ++i) {
    if (to_lower(text[i]) != prefix[i]) return false;
  }
  text.remove_prefix(prefix.size());
  return true;
}

constexpr std::string_view trim(std::string_view text) {
  skip_blanks(text);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

constexpr bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// Whether `word`, in any case, is one of `words`, which are in lower case with blanks between.
bool is_one_of(std::string_view word, std::string_view words);

std::string lower_case(std::string_view text);

/// `std::count`, in a form that compilers turn into vector instructions.
std::size_t count_of(std::string_view text, char c);

/// Removes and returns a leading decimal number, which may be infinite or NaN.
std::optional<double> take_number(std::string_view& text);

/// The number that all of `text` is.
std::optional<double> to_number(std::string_view text);

/// `text` with blanks for its control characters, which a terminal would obey.
std::string printable(std::string_view text);

/// The start of `text` in quotes, fit for a message on a terminal.
std::string quote(std::string_view text);

}  // namespace lockstep::detail
