// lockstep run: one program on generated input, checked against a sequential answer.
#include <limits>
#include <memory>

#include <fmt/format.h>

#include <lockstep/pram/json.hpp>

#include "cli/command.hpp"
#include "cli/machine_options.hpp"
#include "cli/memory_forecast.hpp"
#include "cli/report.hpp"
#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

constexpr std::uint64_t largest_n = std::uint64_t{1} << 30U;

struct RunOptions {
  std::string program;
  std::uint64_t n = 0;
  std::string family;
  std::uint64_t seed = 1;
  MachineOptions machine{"crew"};
};

ExitStatus run(const RunOptions& options, Output output) {
  const Program& program = find_program(options.program);
  const Input input{options.n, program.family(options.family), options.seed};
  Outcome outcome;
  const auto cost = options.machine.run(
      {program.name, input.n, program.claim.processors_at(input.n), program.claim.model},
      [&](AnyMachine machine) {
        require_memory(program, input, machine);
        outcome = program.run(machine, input);
      });
  Report report;
  report.field("program", json_string(program.name));
  report.field("n", std::to_string(input.n));
  report.field("input", json_string(input.family));
  report.field("seed", std::to_string(input.seed));
  report.field("correct", outcome.correct ? "true" : "false");
  report.line(fmt::format("{} on {} input, n = {}, seed {}: the answer is {}.", program.name,
                          input.family, input.n, input.seed,
                          outcome.correct ? "correct" : "WRONG"));
  if (outcome.rounds > 0) {
    report.field("rounds", std::to_string(outcome.rounds));
    report.line(fmt::format("Rounds: {}", outcome.rounds));
  }
  options.machine.describe(report, outcome.compute_ms, cost);
  report.print(output);
  return outcome.correct ? ExitStatus::success : ExitStatus::check_failed;
}

Action declare(Arguments& arguments) {
  const auto options = std::make_shared<RunOptions>();
  arguments.text("PROGRAM", options->program, "One of those that 'lockstep list' shows");
  arguments.integer("--n", options->n, 1, largest_n, "The size of the input");
  arguments.require("--n");
  arguments.text("--input", options->family, "The input family (default: the program's first)");
  arguments.integer("--seed", options->seed, 0, std::numeric_limits<std::uint64_t>::max(),
                    "The seed of the input, and of any random choices (default: 1)");
  options->machine.declare(arguments);
  return [options](Output output) { return run(*options, output); };
}

const AddCommand command({"run",
                          "Run a program on generated input and count its cost",
                          {"lockstep run first-last --n 4096 --input grid",
                           "lockstep run sort --n 1000 --processors 16",
                           "lockstep run racy-histogram --n 64"},
                          declare});

}  // namespace
}  // namespace lockstep::tools
