// The command around a user's own programs.
#include <cstdio>
#include <filesystem>
#include <stdexcept>

#include "command/command_line.hpp"
#include "command/registry.hpp"

namespace lockstep::tools {

int run_command(int argc, char** argv, const std::vector<Program>& programs) noexcept try {
  if (programs.empty()) throw std::invalid_argument("run_command needs a program");
  for (const Program& program : programs) const AddProgram added(program);
  this_command.has_own_programs = true;
  const std::string name = std::filesystem::path(argc > 0 ? argv[0] : "program").filename();
  const std::string run = name + " run " + (programs.size() == 1 ? "" : programs[0].name + " ");
  return run_command_line(
      argc, argv,
      {name,
       "Step programs on a checked PRAM, or on all cores.",
       {{"run",
         {run + "--n 16", run + "--n 16 --html run.html", run + "--n 1000000 --machine native"}},
        {"verify", {name + " verify --strict --json"}},
        {"race", {name + " race --n 1000000 --plot race.svg"}},
        {"list", {name + " list"}},
        {"trace", {name + " trace run.jsonl --step 0:2"}}}});
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return static_cast<int>(ExitStatus::bad_input);
}

}  // namespace lockstep::tools
