#include <lockstep/geometry/formats/common/text.hpp>

#include <cstdint>

#include <fast_float/fast_float.h>
#include <fmt/core.h>

namespace lockstep::detail {

bool is_one_of(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    const std::string_view candidate = take_while(words, [](char c) { return c != ' '; });
    if (candidate.size() == word.size() && take(word, candidate)) return true;
    skip_blanks(words);
  }
  return false;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = to_lower(c);
  return lower;
}

std::size_t count_of(std::string_view text, char c) {
  constexpr std::size_t block = 192;  // Its count fits in a byte.
  std::size_t count = 0;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, block);
    std::uint8_t in_part = 0;
    for (const char each : part) in_part += each == c ? 1 : 0;
    count += in_part;
    text.remove_prefix(part.size());
  }
  return count;
}

std::optional<double> take_number(std::string_view& text) {
  const bool plus = text.size() > 1 && text[0] == '+' && text[1] != '-';
  double value = 0;
  const auto [stop, error] =
      fast_float::from_chars(text.data() + (plus ? 1 : 0), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument) return std::nullopt;
  text.remove_prefix(static_cast<std::size_t>(stop - text.data()));
  return value;
}

std::optional<double> to_number(std::string_view text) {
  const std::optional<double> value = take_number(text);
  return text.empty() ? value : std::nullopt;
}

std::string printable(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<unsigned char>(c) < 0x20 || c == 0x7F ? ' ' : c;
  return result;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 40;
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  std::string quoted = "'";
  for (std::size_t i = 0, end = 0; i < text.size(); i = end) {
    if (i >= longest) return quoted + "...'";
    for (end = i + 1;
         end < text.size() && end < i + 4 && byte(i) >= 0xC0 && byte(end) >> 6U == 2;) {
      ++end;
    }
    // Letters of other scripts stay. Escapes show up look-alikes, such as a no-break space.
    const bool is_plain = (byte(i) >= 0x20 && byte(i) < 0x7F) ||
                          (end == i + 2 && byte(i) > 0xC2 && byte(i) < 0xE0) ||
                          (end == i + 3 && byte(i) > 0xE2 && byte(i) < 0xED);
    for (std::size_t j = i; j < end; ++j) {
      quoted += is_plain          ? std::string(1, text[j])
                : text[j] == '\t' ? "\\t"
                                  : fmt::format("\\x{:02X}", byte(j));
    }
  }
  return quoted + "'";
}

}  // namespace lockstep::detail
