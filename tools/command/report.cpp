#include "command/report.hpp"

#include <cstdio>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

namespace lockstep::tools {

void Report::field(std::string_view key, std::string_view json) {
  fields_.append(fields_.empty() ? "" : ",").append(json_string(key)).append(":").append(json);
}

void Report::line(std::string_view text) {
  text_.append(text).append(text.ends_with('\n') ? "" : "\n");
}

void Report::print(Output output) const {
  output == Output::json ? fmt::print("{{{}}}\n", fields_) : fmt::print("{}", text_);
}

void Report::print_beside(std::string_view table) const {
  fmt::print("{}", table);
  std::fflush(stdout);
  fmt::print(stderr, "{}", text_);
}

}  // namespace lockstep::tools
