// Parses the command line, and turns each kind of failure into its message and exit status.
#include "command/command_line.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <filesystem>
#include <new>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>
#include <CLI/CLI.hpp>

#include <lockstep/pram/conflict.hpp>
#include <lockstep/pram/json.hpp>

#include "command/drafts.hpp"
#include "command/output_file.hpp"

namespace lockstep::tools {
namespace {

std::map<std::string, Command>& commands() {
  static std::map<std::string, Command> all;
  return all;
}

ExitStatus refuse(const About& about, const char* message) noexcept {
  std::fprintf(stderr, "%s: %s\n", about.name.c_str(), message);
  return ExitStatus::bad_input;
}

constexpr const char* output_type = "FILE";

/// Before any input is read, so that no work is done in vain.
void require_usable_outputs(const CLI::App& command) {
  namespace fs = std::filesystem;
  const auto given =
      command.get_options([](const CLI::Option* option) { return !option->empty(); });
  for (const CLI::Option* output : given) {
    if (output->get_type_name() != output_type) continue;
    const fs::path path = output->results().back();
    for (const CLI::Option* other : given) {
      if (other == output) continue;
      const fs::path other_path = other->results().back();
      std::error_code ignored;
      const auto is_output = [&](const std::string& input) {
        return fs::equivalent(path, input, ignored);
      };
      if ((other->get_positional() || other->check_name("--values")) &&
          std::ranges::any_of(other->results(), is_output)) {
        throw std::invalid_argument(path.string() + ": the output would replace the input");
      }
      if (other->get_type_name() == output_type &&
          OutputFile::destination_of(path) == OutputFile::destination_of(other_path)) {
        throw std::invalid_argument(output->get_name() + " and " + other->get_name() +
                                    " name the same file");
      }
    }
    OutputFile::require_writable(path);
  }
}

ExitStatus perform(const Action& action, Output output) {
  try {
    return action(output);
  } catch (const ConflictError& error) {
    if (output == Output::json) {
      fmt::print("{{\"conflict\":{}}}\n", to_json(error.conflict()));
    } else {
      fmt::print("{}\n", error.what());
    }
  } catch (const AuditError& error) {
    if (output == Output::json) {
      fmt::print("{{\"uncounted\":{}}}\n", json_string(error.what()));
    } else {
      fmt::print("{}\n", error.what());
    }
  }
  return ExitStatus::check_failed;
}

void add_common_commands(const About& about) {
  for (Command command :
       {Command{"run",
                "Run a program on generated input or your own, and count its cost",
                {},
                declare_run},
        Command{"verify",
                "Test each program's claimed bounds against its simulated counts",
                {},
                declare_verify},
        Command{
            "race", "Time programs on 1, 2, 4, … threads beside sequential ones", {}, declare_race},
        Command{"list", "Show the programs that 'run' knows", {}, declare_list},
        Command{"trace", "Summarise, query, check or watch a recorded run", {}, declare_trace}}) {
    command.examples = about.examples.at(command.name);
    const AddCommand added(std::move(command));
  }
}

ExitStatus run(int argc, char** argv, const About& about) {
  this_command.path = argc > 0 ? argv[0] : about.name;
  add_common_commands(about);
  CLI::App app(about.summary, about.name);
  app.set_version_flag("--version", "lockstep " LOCKSTEP_VERSION);
  app.require_subcommand(0, 1);
  bool json = false;
  std::map<std::string, Action> actions;
  std::string first_examples;
  for (const auto& [name, command] : commands()) {
    CLI::App& subcommand = *app.add_subcommand(name, command.summary);
    Arguments arguments(subcommand);
    actions[name] = command.declare(arguments);
    arguments.flag("--json", json, "Print the result as JSON");
    std::string examples = "Examples:";
    for (const std::string& example : command.examples) examples += "\n  " + example;
    subcommand.footer(examples);
    first_examples += "\n  " + command.examples.at(0);
  }
  app.footer("Examples:" + first_examples +
             "\n\nExit status: 0 success, 1 a check failed, 2 wrong usage, bad input or "
             "failed output.");
  const std::string first = argc > 1 ? argv[1] : "";
  if (!first.starts_with('-') && !commands().contains(first)) {
    const std::string cause =
        first.empty() ? "name a command" : "there is no command '" + first + "'";
    throw std::invalid_argument(cause + "\n\n" + app.help());
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return ExitStatus::success;
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(fmt::format("{}; see --help", error.what()));
  }
  if (app.get_subcommands().empty()) throw std::invalid_argument("name a command; see --help");
  const CLI::App& command = *app.get_subcommands().front();
  require_usable_outputs(command);
  return perform(actions.at(command.get_name()), json ? Output::json : Output::text);
}

std::atomic<bool> has_finished = false;

/// OpenMP exits with 1 if it runs out of threads or memory after all, and 1 would be an answer.
void correct_early_exit() {
  if (has_finished) return;
  remove_drafts();
  std::_Exit(static_cast<int>(ExitStatus::bad_input));
}

/// A write that cannot succeed must fail, and not end the process or land in another file.
void let_writes_fail() {
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // The next file to be opened would get a closed stream's number.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

/// A flush forgets what it could not write, so only the stream's flag tells of an earlier one.
bool has_lost_output() { return std::fflush(stdout) != 0 || std::ferror(stdout) != 0; }

ExitStatus run_guarded(int argc, char** argv, const About& about) noexcept {
  constexpr const char* lost_output = "cannot write to standard output";
  try {
    const ExitStatus status = run(argc, argv, about);
    return has_lost_output() ? refuse(about, lost_output) : status;
  } catch (const std::bad_alloc&) {
    return refuse(about, "there is not enough memory for this input");
  } catch (const std::exception& error) {
    return refuse(about, has_lost_output() ? lost_output : error.what());
  }
}

}  // namespace

AddCommand::AddCommand(Command command) {
  const std::string name = command.name;
  commands().emplace(name, std::move(command));
}

Arguments Arguments::group(const std::string& heading) {
  Arguments grouped(app_);
  grouped.heading_ = heading;
  return grouped;
}

void Arguments::flag(const std::string& name, bool& value, const std::string& help) {
  app_.add_flag(name, value, help)->group(heading_);
}

void Arguments::text(const std::string& name, std::string& value, const std::string& help) {
  app_.add_option(name, value, help)->group(heading_)->required(!name.starts_with('-'));
}

void Arguments::output_file(const std::string& name, std::string& path, const std::string& help) {
  app_.add_option(name, path, help)->group(heading_)->type_name(output_type);
}

void Arguments::texts(const std::string& name, std::vector<std::string>& values,
                      const std::string& help) {
  app_.add_option(name, values, help)->group(heading_)->allow_extra_args(!name.starts_with('-'));
}

void Arguments::choice(const std::string& name, std::string& value,
                       const std::vector<std::string>& choices, const std::string& help) {
  app_.add_option(name, value, help)
      ->group(heading_)
      ->check(CLI::IsMember(choices))
      ->capture_default_str();
}

void Arguments::integer(const std::string& name, std::uint64_t& value, std::uint64_t least,
                        std::uint64_t most, const std::string& help) {
  const auto store = [=, &value](const std::string& text) {
    const auto number = parse_number<std::uint64_t>(text);
    if (!number || *number < least || *number > most) {
      throw CLI::ValidationError(
          name, fmt::format("'{}' is not a whole number from {} to {}", text, least, most));
    }
    value = *number;
  };
  app_.add_option_function<std::string>(name, store, help)->group(heading_)->type_name("N");
}

void Arguments::length(const std::string& name, std::optional<double>& value,
                       const std::string& help) {
  const auto store = [=, &value](const std::string& text) {
    value = parse_number<double>(text);
    if (!value || !std::isfinite(*value) || *value < 0) {
      throw CLI::ValidationError(name, fmt::format("'{}' is not a finite number ≥ 0", text));
    }
  };
  app_.add_option_function<std::string>(name, store, help)->group(heading_)->type_name("NUMBER");
}

int run_command_line(int argc, char** argv, const About& about) noexcept {
  std::atexit(correct_early_exit);
  let_writes_fail();
  const ExitStatus status = run_guarded(argc, argv, about);
  has_finished = true;
  return static_cast<int>(status);
}

}  // namespace lockstep::tools
