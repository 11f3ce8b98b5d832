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
  /// What the reader should know of the result: a line, and an item of the member `notes`.
  void note(std::string_view text);
  void print(Output output) const;
  /// The readable form on standard error, for a command whose standard output is a table.
  void print_aside() const;

 private:
  std::string fields_;
  std::string notes_;
  std::string text_;
};

}  // namespace lockstep::tools
