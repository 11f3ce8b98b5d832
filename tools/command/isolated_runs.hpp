// Runs a program in a child process, so that a crash or an endless loop is one more kind of fault.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/tools/command.hpp>

namespace lockstep::tools {

enum class FaultKind { wrong_answer, conflict, forbidden_write, exception, crash, endless };

struct Fault {
  Input input;
  FaultKind kind;
  std::string problem;
};

struct IsolatedRuns {
  std::size_t count = 0;
  std::size_t last = 0;      ///< The position of the last input that ran.
  std::uint64_t effort = 0;  ///< Ticks, and what the steps themselves cost to simulate.
  std::optional<Fault> fault{};
};

/// Whether to run the input at a position, after the effort so far.
using InputFilter = std::function<bool(std::size_t position, std::uint64_t effort)>;

/// Simulates each input in turn on the claimed machine, up to the first fault.
IsolatedRuns run_isolated(const Program& program, const std::vector<Input>& inputs,
                          const InputFilter& is_wanted = {});

/// A smaller input on which the program fails in the same way.
/// Lowers n within the family. If the program takes any keys, it then drops keys and simplifies the
/// rest, and the result has them as `given` values.
Fault shrunk(const Program& program, Fault fault);

}  // namespace lockstep::tools
