// A command's result, built once in both of its forms.
#pragma once

#include <string>
#include <string_view>

#include "command/arguments.hpp"

namespace lockstep::tools {

class Report {
 public:
  /// A member of the JSON object; `json` is its value, already encoded.
  void field(std::string_view key, std::string_view json);
  /// A line of the readable form.
  void line(std::string_view text);

  void print(Output output) const;
  /// The table on standard output, and the readable form on standard error.
  void print_beside(std::string_view table) const;

 private:
  std::string fields_;

  std::string text_;
};

}  // namespace lockstep::tools
