// The checksum that ends a trace. It catches a changed value that no later read would reveal.
#pragma once

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace lockstep::detail {

/// A sum of the numbers' bits, not a hash of their text, so that it survives a tool that rewrites
/// the JSON with other spacing, digits or order of keys.
class TraceChecksum {
 public:
  void add(std::uint64_t index, std::string_view value_json) {
    add_number(static_cast<double>(index));
    const char* const end = value_json.data() + value_json.size();
    bool in_string = false;
    for (const char* at = value_json.data(); at < end; ++at) {
      if (*at == '"') {
        in_string = !in_string;
      } else if (in_string) {
        if (*at == '\\' && at + 1 < end) ++at;
      } else if (*at == 't') {
        add_number(1);
      } else if (*at == '-' || (*at >= '0' && *at <= '9')) {
        double number = 0;
        at = std::max(std::from_chars(at, end, number).ptr - 1, at);
        add_number(number);
      }
    }
  }

  [[nodiscard]] std::uint64_t sum() const { return sum_; }

 private:
  void add_number(double number) {
    if (number != 0) sum_ += std::bit_cast<std::uint64_t>(number);  // Many tools read -0 as 0.
  }

  std::uint64_t sum_ = 0;
};

}  // namespace lockstep::detail
