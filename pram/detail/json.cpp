#include <lockstep/pram/json.hpp>

#include <cstddef>

#include <fmt/core.h>

namespace lockstep {
namespace {

/// The length of the well-formed multi-byte UTF-8 character that opens `text`, or 0.
std::size_t utf8_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const unsigned lead = byte(0);
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  unsigned code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xC0U) != 0x80) return 0;
    code = (code << 6U) | (byte(i) & 0x3FU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return overlong || surrogate || code > 0x10FFFF ? 0 : length;
}

}  // namespace

std::string json_number(double value) {
  // The linker may take `std::isnan` from a file that was compiled with -ffast-math.
  if (__builtin_isnan(value)) return "\"nan\"";
  return __builtin_isinf(value) ? fmt::format("\"{}\"", value) : fmt::format("{}", value);
}

std::string json_string(std::string_view text) {
  std::string out = "\"";
  while (!text.empty()) {
    const auto byte = static_cast<unsigned char>(text.front());
    std::size_t length = 1;
    if (byte == '"' || byte == '\\') {
      out += {'\\', text.front()};
    } else if (byte < 0x20 || byte == '<') {
      out += fmt::format("\\u{:04x}", byte);
    } else if (byte < 0x80) {
      out += text.front();
    } else if (const std::size_t valid = utf8_length(text); valid > 0) {
      length = valid;
      out += text.substr(0, length);
    } else {
      out += "\\ufffd";
    }
    text.remove_prefix(length);
  }
  return out + '"';
}

}  // namespace lockstep
