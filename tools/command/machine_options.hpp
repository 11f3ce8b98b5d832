// The options that choose a machine, and the running of a program on it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>

#include <lockstep/pram/cost.hpp>

#include "command/arguments.hpp"
#include "command/registry.hpp"
#include "command/report.hpp"
#include "command/trace_options.hpp"

namespace lockstep::tools {

/// What a command is about to run.
struct Job {
  std::string program;
  std::size_t n = 0;
  std::size_t processors = 1;  ///< The program's stated bound at this n.
  Model model = Model::crew;   ///< The weakest on which it is free of conflicts.
};

class MachineOptions {
 public:
  /// An empty name leaves the default to `with_default`.
  explicit MachineOptions(std::string default_machine) : machine_(std::move(default_machine)) {}

  void declare(Arguments& arguments);
  [[nodiscard]] MachineOptions with_default(Model model) const;
  [[nodiscard]] bool is_native() const { return machine_ == "native"; }
  /// 0 for one on each core.
  [[nodiscard]] std::size_t threads() const { return threads_; }

  /// Runs `work` on the chosen machine, showing progress. Returns the cost if it was simulated.
  std::optional<Cost> run(const Job& job, const std::function<void(AnyMachine)>& work) const;

  /// As `run`, with the milliseconds of `work` too.
  std::pair<double, std::optional<Cost>> timed(const Job& job,
                                               const std::function<void(AnyMachine)>& work) const {
    double compute_ms = 0;
    const std::optional<Cost> cost = run(job, [&](AnyMachine any) {
      const Stopwatch watch;
      work(any);
      compute_ms = watch.milliseconds();
    });
    return {compute_ms, cost};
  }

  /// Adds the machine, the time and any cost to a report.
  void describe(Report& report, double compute_ms, const std::optional<Cost>& cost) const;

 private:
  std::string machine_;
  std::uint64_t processors_ = 0;
  std::uint64_t threads_ = 0;
  bool like_native_ = false;
  RecordingOptions recording_;
};

}  // namespace lockstep::tools
