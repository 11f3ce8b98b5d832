#include "command/report.hpp"

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

namespace lockstep::tools {

void Report::field(std::string_view key, std::string_view json) {
  fields_.append(fields_.empty() ? "" : ",").append(json_string(key)).append(":").append(json);
}

void Report::line(std::string_view text) {
  text_.append(text).append(text.ends_with('\n') ? "" : "\n");
}

void Report::note(std::string_view text) {
  notes_.append(notes_.empty() ? "" : ",").append(json_string(text));
  line(fmt::format("Note: {}.", text));
}

void Report::print(Output output) const {
  if (output == Output::json) {
    fmt::print("{{{}{}}}\n", fields_,
               notes_.empty() ? "" : fmt::format(R"(,"notes":[{}])", notes_));
  } else {
    fmt::print("{}", text_);
  }
}

void Report::print_aside() const { fmt::print(stderr, "{}", text_); }

}  // namespace lockstep::tools
