// A whole command line: the subcommands that all have, and those that `AddCommand` has added.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "command/arguments.hpp"

namespace lockstep::tools {

struct About {
  std::string name;
  std::string summary;
  /// By the subcommand's name.
  std::map<std::string, std::vector<std::string>> examples;
};

struct ThisCommand {
  std::string path;               ///< As the user typed it.
  bool has_own_programs = false;  ///< A user's, and not the built-in ones.
};
inline ThisCommand this_command;

/// Returns the exit status.
int run_command_line(int argc, char** argv, const About& about) noexcept;

Action declare_run(Arguments& arguments);
Action declare_verify(Arguments& arguments);
Action declare_race(Arguments& arguments);
Action declare_list(Arguments& arguments);
Action declare_trace(Arguments& arguments);

}  // namespace lockstep::tools
