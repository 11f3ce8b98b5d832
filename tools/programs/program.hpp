// The programs that the command can run by name, on generated input of any size.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <lockstep/pram/bound.hpp>
#include <lockstep/pram/machine.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep::tools {

using AnyMachine = std::variant<Native*, Simulator*>;

using Input = Trial;

struct Outcome {
  bool correct = false;    ///< Against a sequential answer.
  double compute_ms = 0;   ///< The program alone, without making the input or checking the answer.
  std::size_t rounds = 0;  ///< Of a program whose number of rounds is random.
};

struct Program {
  std::string name;
  std::string summary;
  Claim claim;
  std::vector<std::string> families;  ///< The first is the default.
  std::function<Outcome(AnyMachine, const Input&)> run;
  /// The largest size in a default run of `verify`, which must stay short.
  std::size_t verify_up_to = std::size_t{1} << 13U;

  /// The family of this name, or the first if `wanted` is empty. Throws `std::invalid_argument`
  /// with the known names.
  [[nodiscard]] const std::string& family(const std::string& wanted) const;
  /// Such a program shows what a conflict looks like, and `verify` runs it only by name.
  [[nodiscard]] bool is_wrong_on_purpose() const { return name.starts_with("racy-"); }
};

/// `verify_up_to` for a program that is cheap to simulate.
inline constexpr std::size_t large_n = std::size_t{1} << 15U;

/// Makes `Program::run` from a generic `run(machine, input)`.
template <class Run>
auto on_any_machine(Run run) {
  return [run](AnyMachine machine, const Input& input) {
    return std::visit([&](auto* chosen) -> Outcome { return run(*chosen, input); }, machine);
  };
}

/// A global of this type adds its program to `programs()`.
struct AddProgram {
  explicit AddProgram(Program program);
};

/// In order of name.
const std::vector<Program>& programs();
/// Throws `std::invalid_argument` with the known names.
const Program& find_program(std::string_view name);

/// Times a program alone.
class Stopwatch {
 public:
  Stopwatch();
  [[nodiscard]] double milliseconds() const;

 private:
  std::chrono::steady_clock::time_point start_;
};

}  // namespace lockstep::tools
