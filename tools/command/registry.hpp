// The programs that this command knows.
#pragma once

#include <string_view>
#include <vector>

#include <lockstep/tools/command.hpp>

namespace lockstep::tools {

/// A global of this type adds its program to `programs()`.
struct AddProgram {
  explicit AddProgram(Program program);
  AddProgram(Program program, Intake intake);
};

/// In order of name.
const std::vector<Program>& programs();
/// Throws `std::invalid_argument` with the known names.
const Program& find_program(std::string_view name);

}  // namespace lockstep::tools
