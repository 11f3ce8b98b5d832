#include "command/registry.hpp"

#include <algorithm>
#include <stdexcept>

namespace lockstep::tools {
namespace {

std::vector<Program>& registry() {
  static std::vector<Program> all;
  return all;
}

}  // namespace

const std::string& Program::family(const std::string& wanted) const {
  std::string known;
  for (const std::string& one : families) {
    if (wanted.empty() || one == wanted) return one;
    known += (known.empty() ? "" : ", ") + one;
  }
  throw std::invalid_argument(name + " has no input family '" + wanted + "'; it has " + known);
}

AddProgram::AddProgram(Program program, Intake intake) {
  program.intake = std::move(intake);
  const AddProgram added(std::move(program));
}

AddProgram::AddProgram(Program program) {
  const auto is_namesake = [&](const Program& other) { return other.name == program.name; };
  if (program.families.empty() || !program.run || std::ranges::any_of(registry(), is_namesake)) {
    throw std::invalid_argument("the program '" + program.name +
                                "' needs an input family, a way to run and a name of its own");
  }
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

Stopwatch::Stopwatch() : start_(std::chrono::steady_clock::now()) {}

double Stopwatch::milliseconds() const {
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start_)
      .count();
}

}  // namespace lockstep::tools
