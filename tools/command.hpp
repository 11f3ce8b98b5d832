// Turns step programs into a command with `run`, `verify`, `race`, `list` and `trace`:
//
//     int main(int argc, char** argv) { return lockstep::tools::run_command(argc, argv, {mine}); }
//
// Link `lockstep::command`. docs/your-own-command.md describes it.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include <lockstep/pram/bound.hpp>
#include <lockstep/pram/machine.hpp>
#include <lockstep/pram/verify.hpp>
#include <lockstep/tools/shown.hpp>
#include <lockstep/tools/values.hpp>

namespace lockstep::tools {

using AnyMachine = std::variant<Native*, Simulator*>;

/// A generated input, or the user's own.
struct Input : Trial {
  Input(const Trial& trial) : Trial(trial) {}
  Input(std::size_t size, std::string of_family, std::uint64_t with_seed = 1)
      : Trial{size, std::move(of_family), with_seed} {}

  std::vector<Values> given;  ///< One for each --values. Empty if the input is to be generated.
  bool is_shown = false;      ///< Whether the report holds the values and the result.
  bool is_raced = false;      ///< Whether a sequential program is to be timed too.
};

/// Times a program alone.
class Stopwatch {
 public:
  Stopwatch();
  [[nodiscard]] double milliseconds() const;

 private:
  std::chrono::steady_clock::time_point start_;
};

struct Outcome {
  bool correct = false;    ///< Against a sequential answer.
  double compute_ms = 0;   ///< The program alone, without making the input or checking the answer.
  std::size_t rounds = 0;  ///< Of a program whose number of rounds is random.
  std::string values{};    ///< As JSON, or empty.
  std::string result{};
  std::optional<double> sequential_ms{};

  /// With the time of `sequential(copies...)`, if `race` asks for it. That should be a good
  /// sequential program, and return its result. The arguments are copied outside the time.
  template <class Sequential, class... Arguments>
  [[nodiscard]] Outcome against(const Input& input, const Sequential& sequential,
                                const Arguments&... arguments) const {
    Outcome raced = *this;
    if (!input.is_raced) return raced;
    std::tuple<Arguments...> copies(arguments...);
    const Stopwatch watch;
    const auto found = std::apply(sequential, copies);
    // The compiler must take the result for used.
    asm volatile("" : : "r"(&found) : "memory");
    raced.sequential_ms = watch.milliseconds();
    return raced;
  }

  /// With the values and the result, if the report is to hold them. See `json_of` for their types.
  [[nodiscard]] Outcome showing(const Input& input, const auto& its_values,
                                const auto& its_result) const {
    if (!input.is_shown) return *this;
    return {correct, compute_ms, rounds, json_of(its_values), json_of(its_result), sequential_ms};
  }
};

/// What a program takes with --values.
struct Intake {
  std::string what;  ///< For example "whole numbers".
  /// The n of the given values. Throws if they are not what the program needs.
  std::function<std::size_t(const Input&)> size;
  std::size_t lists = 1;
};

struct Program {
  std::string name;
  std::string summary;
  Claim claim;
  std::vector<std::string> families;  ///< The first is the default.
  std::function<Outcome(AnyMachine, const Input&)> run;
  /// The largest size in a default run of `verify`, which must stay short.
  std::size_t verify_up_to = std::size_t{1} << 13U;
  Intake intake{};  ///< Without one, the program runs on generated input only.
  /// The seeds for each size in a default run of `verify`, or 0 for `VerifyOptions::repeats` to
  /// say.
  std::size_t verify_seeds = 0;

  /// The family of this name, or the first if `wanted` is empty. Throws `std::invalid_argument`
  /// with the known names.
  [[nodiscard]] const std::string& family(const std::string& wanted) const;
  /// Such a program shows what a conflict looks like, and `verify` runs it only by name.
  [[nodiscard]] bool is_wrong_on_purpose() const { return name.starts_with("racy-"); }
};

/// Makes `Program::run` from a generic `run(machine, input)`.
template <class Run>
auto on_any_machine(Run run) {
  return [run](AnyMachine machine, const Input& input) {
    return std::visit(
        [&](auto* chosen) -> Outcome {
          chosen->set_seed(input.seed);
          return run(*chosen, input);
        },
        machine);
  };
}

using Keys = std::vector<std::int64_t>;

/// "random", "sorted", "reversed", "few-values" and "organ-pipe", whose keys are from 0 to below
/// 10 n; then "equal", "zeros", "long-runs", "negative", "mixed-signs" and "wide".
std::vector<std::string> key_families();
/// The given whole numbers, or n of the input's family. Their sums fit in 64 bits.
Keys make_keys(const Input& input);
Intake key_intake();

namespace mistake {

template <class Function, class... Arguments>
inline constexpr bool gives_void =
    std::is_void_v<std::invoke_result_t<const Function&, Arguments&...>>;

template <class Sequential, class Solve>
concept ReturnsNothing =
    gives_void<Solve, Simulator, const Array<std::int64_t>> || gives_void<Sequential, const Keys>;
template <class Sequential, class Solve>
concept ReturnsResults = !ReturnsNothing<Sequential, Solve>;

class SolveOrItsTwinLacksAReturn {
  SolveOrItsTwinLacksAReturn(const auto&) {}  // Each must return its result.
};

}  // namespace mistake

/// A program on an array of whole numbers. `solve(machine, keys)` returns an array or one cell, and
/// `sequential(keys)` the same from a vector, as a vector or one value. The audit counts all that
/// `solve` does.
template <class Solve, mistake::ReturnsResults<Solve> Sequential>
Program program_on_keys(std::string name, const Claim& claim, Solve solve, Sequential sequential) {
  const auto run = [=](auto& machine, const Input& input) {
    const Keys keys = make_keys(input);
    const auto loaded = machine.load("keys", keys);
    const Stopwatch watch;
    const auto found = solve(machine, loaded);
    machine.answer_is_ready();
    const double elapsed = watch.milliseconds();
    const auto result = [&] {
      if constexpr (requires { machine.unload(found); }) {
        return machine.unload(found);
      } else {
        return found;
      }
    }();
    return Outcome{result == sequential(keys), elapsed}
        .against(input, [&] { return sequential(keys); })
        .showing(input, keys, result);
  };
  Program program{std::move(name), "A program on whole numbers", claim, key_families(),
                  on_any_machine(run)};
  program.intake = key_intake();
  return program;
}

/// Turns a forgotten return into one error, at the line of the call. A `static_assert` would be
/// reported in this file, and a deleted function would draw further errors after it.
template <class Solve, mistake::ReturnsNothing<Solve> Sequential>
Program program_on_keys(mistake::SolveOrItsTwinLacksAReturn, const Claim&, Solve, Sequential) {
  return {};
}

/// Does what the arguments ask, and returns the exit status: 0 for success, 1 if the program is at
/// fault, and 2 for wrong usage or bad input. Call it once.
int run_command(int argc, char** argv, const std::vector<Program>& programs) noexcept;

}  // namespace lockstep::tools
