// lockstep run: one program on generated or given input, checked against a sequential answer.
#include <algorithm>
#include <limits>
#include <memory>
#include <stdexcept>

#include <fmt/format.h>

#include <lockstep/pram/json.hpp>

#include "command/command_line.hpp"
#include "command/machine_options.hpp"
#include "command/memory_forecast.hpp"
#include "command/registry.hpp"
#include "command/report.hpp"

namespace lockstep::tools {
namespace {

constexpr std::uint64_t largest_n = std::uint64_t{1} << 30U;
constexpr std::uint64_t largest_shown_n = 32;

struct RunOptions {
  std::vector<std::string> program;
  std::vector<std::string> values;
  std::uint64_t n = 0;
  std::string family;
  std::uint64_t seed = 1;
  MachineOptions machine{""};
};

const Program& program_of(const RunOptions& options) {
  if (options.program.empty() && programs().size() == 1) return programs().front();
  if (options.program.size() > 1) {
    throw std::invalid_argument(
        fmt::format("'{}' is one word too many: put values with blanks in quotes, and give "
                    "--values before each list",
                    options.program[1]));
  }
  if (options.program.empty())
    throw std::invalid_argument("name one of the programs that 'list' shows");
  return find_program(options.program.front());
}

Input input_of(const Program& program, const RunOptions& options) {
  Input input{options.n, program.family(options.family), options.seed};
  input.is_shown = input.n <= largest_shown_n;
  if (options.values.empty()) {
    if (input.n == 0)
      throw std::invalid_argument("give the input's size with --n, or the input with --values");
    return input;
  }
  if (input.n > 0 || !options.family.empty()) {
    throw std::invalid_argument("--n and --input generate the input, and do not go with --values");
  }
  const Intake& intake = program.intake;
  if (!intake.size) throw std::invalid_argument(program.name + " takes no --values");
  if (options.values.size() != intake.lists) {
    throw std::invalid_argument(fmt::format(
        "{} takes --values {}: {}", program.name,
        intake.lists == 1 ? "once" : fmt::format("{} times", intake.lists), intake.what));
  }
  for (const std::string& values : options.values)
    input.given.push_back(Values::of_argument(values));
  input.n = input.m = intake.size(input);
  return input;
}

/// Long values are cut short for a reader. JSON has them whole.
void add_shown(Report& report, const char* key, const char* title, const std::string& json) {
  constexpr std::size_t longest = 2000;
  if (json.empty()) return;
  report.field(key, json);
  report.line(json.size() <= longest
                  ? title + json
                  : title + json.substr(0, json.rfind(',', longest) + 1) + " … (all with --json)");
}

ExitStatus run(const RunOptions& options, Output output) {
  const Program& program = program_of(options);
  const Input input = input_of(program, options);
  const std::string family = input.given.empty() ? input.family : "given";
  const MachineOptions chosen =
      options.machine.with_default(std::max(program.claim.model, Model::crew));
  Outcome outcome;
  const auto cost =
      chosen.run({program.name, input.n, machine_size(program.claim, input.n), program.claim.model},
                 [&](AnyMachine machine) {
                   require_memory(program, input, machine);
                   outcome = program.run(machine, input);
                 });
  Report report;
  report.field("program", json_string(program.name));
  report.field("n", std::to_string(input.n));
  report.field("input", json_string(family));
  report.field("seed", std::to_string(input.seed));
  report.field("correct", outcome.correct ? "true" : "false");
  report.line(fmt::format("{} on {} input, n = {}, seed {}: the answer is {}.", program.name,
                          family, input.n, input.seed, outcome.correct ? "correct" : "WRONG"));
  add_shown(report, "values", "Values: ", outcome.values);
  add_shown(report, "result", "Result: ", outcome.result);
  if (outcome.rounds > 0) {
    report.field("rounds", std::to_string(outcome.rounds));
    report.line(fmt::format("Rounds: {}", outcome.rounds));
  }
  chosen.describe(report, outcome.compute_ms, cost);
  report.print(output);
  return outcome.correct ? ExitStatus::success : ExitStatus::check_failed;
}

}  // namespace

Action declare_run(Arguments& arguments) {
  const auto options = std::make_shared<RunOptions>();
  arguments.texts("PROGRAM", options->program, "One of those that 'list' shows");
  arguments.integer("--n", options->n, 1, largest_n, "The size of the input");
  arguments.texts("--values", options->values,
                  "Your own input, as 3,1,4,1 or a file. 'list' says what each program takes");
  arguments.text("--input", options->family, "The input family (default: the program's first)");
  arguments.integer("--seed", options->seed, 0, std::numeric_limits<std::uint64_t>::max(),
                    "The seed of the input, and of any random choices (default: 1)");
  options->machine.declare(arguments);
  return [options](Output output) { return run(*options, output); };
}

}  // namespace lockstep::tools
