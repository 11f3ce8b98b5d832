// The checksum that ends a trace. It catches a changed value that no later read would reveal.
#pragma once

#include <cstdint>
#include <string_view>

namespace lockstep::detail {

/// A sum of the numbers' bits, not a hash of their text, so that it survives a tool that rewrites
/// the JSON with other spacing, digits or order of keys.
class TraceChecksum {
 public:
  void add(std::uint64_t index, std::string_view value_json);

  [[nodiscard]] std::uint64_t sum() const { return sum_; }

 private:
  void add_number(double number);

  std::uint64_t sum_ = 0;
};

}  // namespace lockstep::detail
