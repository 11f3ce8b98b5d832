#include "programs/program.hpp"

#include <algorithm>
#include <stdexcept>

namespace lockstep::tools {
namespace {

std::vector<Program>& registry() {
  static std::vector<Program> all;
  return all;
}

}  // namespace

AddProgram::AddProgram(Program program) {
  const auto later = std::find_if(registry().begin(), registry().end(),
                                  [&](const Program& other) { return other.name > program.name; });
  registry().insert(later, std::move(program));
}

const std::vector<Program>& programs() { return registry(); }

const Program& find_program(std::string_view name) {
  std::string known;
  for (const Program& program : programs()) {
    if (program.name == name) return program;
    known += (known.empty() ? "" : ", ") + program.name;
  }
  throw std::invalid_argument("there is no program '" + std::string(name) + "'; the programs are " +
                              known);
}

}  // namespace lockstep::tools
