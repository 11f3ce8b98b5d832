#include "command/machine_options.hpp"

#include <algorithm>
#include <cstdio>
#include <stdexcept>
#include <vector>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

#include "command/progress.hpp"

namespace lockstep::tools {
namespace {

constexpr std::uint64_t most_processors = std::uint64_t{1} << 62U;
constexpr std::uint64_t most_threads = 1024;

Model model_named(std::string_view name) {
  return static_cast<Model>(std::find(model_names.begin(), model_names.end(), name) -
                            model_names.begin());
}

template <Machine M>
void run_with_progress(M& machine, const std::function<void(AnyMachine)>& work) {
  Progress progress;
  machine.on_phase([&](const std::string& name) { progress.show(name); });
  machine.on_progress([&](const std::string& count) { progress.show_count(count); });
  work(&machine);
  machine.on_phase(nullptr);
  machine.on_progress(nullptr);
}

}  // namespace

void MachineOptions::declare(Arguments& arguments) {
  std::vector<std::string> machines = {"native"};
  machines.insert(machines.end(), model_names.begin(), model_names.end());
  arguments.choice("--machine", machine_, machines,
                   std::string("All cores under OpenMP, or a simulated PRAM") +
                       (machine_.empty() ? " (default: crew, or the program's CRCW model)" : ""));
  arguments.integer("--processors", processors_, 1, most_processors,
                    "Processors of the PRAM (default: the program's bound at the input's size)");
  arguments.integer("--threads", threads_, 1, most_threads,
                    "Threads of the native machine and the readers (default: one for each core)");
  arguments.flag("--like-native", like_native_,
                 "Simulate the native machine's steps: its grain, and a processor for each thread");
  recording_.declare(arguments);
}

MachineOptions MachineOptions::with_default(Model model) const {
  MachineOptions chosen = *this;
  if (machine_.empty()) chosen.machine_ = name_of(model);
  return chosen;
}

std::optional<Cost> MachineOptions::run(const Job& job,
                                        const std::function<void(AnyMachine)>& work) const {
  if (is_native()) {
    if (recording_.wanted()) {
      throw std::invalid_argument("--trace and --html record a simulated run: add --machine crew");
    }
    if (like_native_) {
      throw std::invalid_argument("--like-native shapes a simulated run: add --machine crew");
    }
    if (processors_ > 0) fmt::print(stderr, "warning: a native run ignores --processors\n");
    Native machine(threads_);
    run_with_progress(machine, work);
    return std::nullopt;
  }
  if (model_named(machine_) < job.model) {
    fmt::print(stderr, "warning: {} is written for --machine {}, so expect a conflict\n",
               job.program, name_of(job.model));
  }
  if (threads_ > 1 && (!like_native_ || processors_ > 0)) {
    fmt::print(stderr, "warning: a simulated run ignores --threads\n");
  }
  const std::size_t usual = like_native_ ? Native(threads_).processors() : job.processors;
  const std::size_t processors = processors_ > 0 ? processors_ : usual;
  const auto simulate = [&](Simulator& machine) {
    if (like_native_) machine.set_task_grain(Native::grain());
    run_with_progress(machine, work);
  };
  if (recording_.wanted()) {
    return recording_.record(processors, model_named(machine_), {job.program, job.n}, simulate);
  }
  Simulator machine(processors, model_named(machine_));
  simulate(machine);
  return machine.cost();
}

void MachineOptions::describe(Report& report, double compute_ms,
                              const std::optional<Cost>& cost) const {
  report.field("machine", json_string(machine_));
  report.field("compute_ms", fmt::format("{:.3f}", compute_ms));
  if (!cost) {
    report.line(fmt::format("Computed natively in {:.1f} ms.", compute_ms));
    return;
  }
  report.field("cost", to_json(*cost));
  report.line(
      fmt::format("\nSimulated on {} with {} processors in {:.1f} ms. Time and work in ticks, "
                  "memory in cells:\n",
                  machine_, cost->processors, compute_ms));
  report.line(to_text(*cost));
}

}  // namespace lockstep::tools
