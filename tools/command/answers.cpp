#include "command/answers.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <stdexcept>

#include <fmt/core.h>

#include "command/command_line.hpp"
#include "command/isolated_runs.hpp"
#include "command/registry.hpp"

namespace lockstep::tools {
namespace {

constexpr std::size_t largest_small_n = 64;
/// Beside powers of two and squares, and far from both. Two are even, and so halve unevenly later.
constexpr std::array<std::size_t, 14> odd_sizes = {65,  81,  100, 127,  129,  191,  255,
                                                   257, 363, 513, 1000, 1023, 1025, 2731};
/// So few keys have few patterns of order and sign, and some seeds meet most of them.
constexpr std::size_t largest_tiny_n = 5;
constexpr std::size_t tiny_seeds = 4;
/// It is counted in ticks, so that the same inputs are run on every computer.
constexpr std::uint64_t usual_effort = std::uint64_t{1} << 22U;

/// By size. The families take turns in coming first.
std::vector<Input> inputs_for(const std::vector<std::string>& families, std::uint64_t seed) {
  std::vector<Input> inputs;
  const auto add = [&](std::size_t n) {
    for (std::size_t i = 0; i < families.size() * (n <= largest_tiny_n ? tiny_seeds : 1); ++i) {
      inputs.emplace_back(n, families[(n - 1 + i) % families.size()], seed + i / families.size());
    }
  };
  for (std::size_t n = 1; n <= largest_small_n; ++n) add(n);
  std::ranges::for_each(odd_sizes, add);
  return inputs;
}

/// A dear program goes on with one family at each size, and then stops.
IsolatedRuns run_within_effort(const Program& program, const std::vector<Input>& inputs) {
  // The built-in programs are many, and are verified together.
  const std::uint64_t most = this_command.has_own_programs ? 4 * usual_effort : usual_effort;
  return run_isolated(program, inputs, [&](std::size_t i, std::uint64_t effort) {
    return effort < most || (effort < 2 * most && inputs[i].n > inputs[i - 1].n);
  });
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("/._+-").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? R"('\'')" : std::string(1, letter);
  return quoted + "'";
}

std::string command_that_runs(const Program& program, const Input& input) {
  std::string line =
      fmt::format("{} run {} ", shell_word(this_command.path), shell_word(program.name));
  line += input.given.empty() ? fmt::format("--n {} --input {}", input.n, shell_word(input.family))
                              : "--values=" + input.given[0].text();
  if (input.seed != 1) line += fmt::format(" --seed {}", input.seed);
  line += fmt::format(" --machine {}", name_of(program.claim.model));
  // The claim under test need not be the program's own.
  const std::size_t processors = machine_size(program.claim, input.n);
  if (processors != machine_size(find_program(program.name).claim, input.n))
    line += fmt::format(" --processors {}", processors);
  return line;
}

void reject(const Program& program, const Fault& first, Verification& result) {
  const Fault fault = shrunk(program, first);
  const Input& input = fault.input;
  result.verdict = fault.kind == FaultKind::conflict          ? Verdict::conflict
                   : fault.kind == FaultKind::forbidden_write ? Verdict::uncounted
                                                              : Verdict::wrong_answer;
  result.reason =
      input.given.empty()
          ? fmt::format("on {} input with n = {} and seed {}: {}", input.family, input.n,
                        input.seed, fault.problem)
          : fmt::format("on the keys {}, shrunk from {} input with n = {}: {}",
                        input.given[0].text(), first.input.family, first.input.n, fault.problem);
  result.repeat_with = command_that_runs(program, input);
}

/// A program that throws at the first doubling size too cannot be run at all, which is no verdict.
void pass_on_general_exception(const Program& program, const Input& input) {
  const Input usual{largest_small_n, program.families.front(), input.seed};
  const auto fault = run_isolated(program, {usual}).fault;
  if (fault && fault->kind == FaultKind::exception) throw std::runtime_error(fault->problem);
}

}  // namespace

Verification with_answers_checked(const Program& program, const std::vector<std::string>& families,
                                  std::uint64_t seed,
                                  const std::function<Verification()>& judge_growth) {
  const std::vector<Input> inputs = inputs_for(families, seed);
  const IsolatedRuns runs = run_within_effort(program, inputs);
  if (runs.fault) {
    if (runs.fault->kind == FaultKind::exception)
      pass_on_general_exception(program, runs.fault->input);
    Verification result{.name = program.name,
                        .claim = program.claim,
                        .audited = Simulator(1).audit_record() != nullptr};
    reject(program, *runs.fault, result);
    return result;
  }

  Verification result = judge_growth();
  const std::size_t largest = inputs[runs.last].n;
  result.notes.push_back(fmt::format(
      "the answer was right in {} further runs, at every n up to {}{}", runs.count,
      std::min(largest, largest_small_n),
      largest > largest_small_n ? fmt::format(" and at odd sizes up to {}", largest) : ""));
  if (const auto& trial = result.failed_trial) {
    // `run` has no second size, so a fault that needs one is repeated by `verify`.
    if (const auto fault = run_isolated(program, {{trial->n, trial->family, trial->seed}}).fault;
        fault && fault->kind != FaultKind::endless) {
      reject(program, *fault, result);
    } else {
      result.repeat_with =
          fmt::format("{} verify {} --input {} --seed {} --max-n {}", shell_word(this_command.path),
                      shell_word(program.name), shell_word(trial->family), trial->seed,
                      std::max(trial->n, least_max_n_for(program.claim)));
    }
  }
  return result;
}

}  // namespace lockstep::tools
