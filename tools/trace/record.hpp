// One line of a trace as a JSON object. Only record.cpp includes the parser, which compiles slowly.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

#include <fmt/core.h>

#include "trace/outline.hpp"

namespace lockstep::trace {

/// What is wrong with the current line. The reader adds the place.
class BadRecord : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

template <class... Arguments>
void expect(bool holds, std::string_view cause, const Arguments&... arguments) {
  if (!holds) throw BadRecord(fmt::vformat(cause, fmt::make_format_args(arguments...)));
}

/// Every member throws `BadRecord` for a key that is missing or has the wrong type.
/// Views last until the next `parse`.
class Record {
 public:
  Record();
  ~Record();

  void parse(std::string_view line);

  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] std::string_view text(std::string_view key) const;
  [[nodiscard]] bool flag(std::string_view key) const;
  /// A whole number from 0 to 2^53, which every JSON reader holds exactly.
  [[nodiscard]] std::uint64_t count(std::string_view key) const;
  /// A count, or −1 for the control code.
  [[nodiscard]] std::int64_t processor(std::string_view key) const;
  /// Any value, as compact JSON.
  [[nodiscard]] std::string json(std::string_view key) const;
  void for_each_json(std::string_view key, const std::function<void(std::string_view)>& use) const;

  [[nodiscard]] Header header() const;
  [[nodiscard]] Conflict conflict() const;
  [[nodiscard]] Operation operation() const;

 private:
  struct Parsed;
  std::unique_ptr<Parsed> parsed_;
};

}  // namespace lockstep::trace
