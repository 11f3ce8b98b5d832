#include <lockstep/pram/cost.hpp>

#include <algorithm>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

namespace lockstep {

bool Cost::has_host_phase() const {
  return std::any_of(phases.begin(), phases.end(),
                     [](const PhaseCost& phase) { return !phase.simulated; });
}

std::string to_json(const Cost& cost) {
  const auto counts = [](const auto& of) {
    return fmt::format(R"("processors":{},"time":{},"work":{},"steps":{},"memory":{})",
                       of.processors, of.time, of.work, of.steps, of.memory);
  };
  std::string phases;
  for (const PhaseCost& phase : cost.phases) {
    phases += fmt::format(R"({}{{"name":{},"simulated":{},{}}})", phases.empty() ? "" : ",",
                          json_string(phase.name), phase.simulated, counts(phase));
  }
  return fmt::format(R"({{{},"complete":{},"phases":[{}]}})", counts(cost), !cost.has_host_phase(),
                     phases);
}

std::string to_text(const Cost& cost) {
  const std::string total = cost.has_host_phase() ? "simulated phases only" : "total";
  std::size_t width = total.size();
  for (const PhaseCost& phase : cost.phases) width = std::max(width, phase.name.size());
  const auto row = [&](const std::string& name, const auto&... columns) {
    return fmt::format("{:<{}} {:>9} {:>13} {:>7} {:>10} {:>11}\n", name, width, columns...);
  };
  std::string text = row("phase", "time", "work", "steps", "processors", "memory");
  for (const PhaseCost& phase : cost.phases) {
    text += phase.simulated ? row(phase.name, phase.time, phase.work, phase.steps, phase.processors,
                                  phase.memory)
                            : fmt::format("{:<{}} host phase: not simulated\n", phase.name, width);
  }
  return text + row(total, cost.time, cost.work, cost.steps, cost.processors, cost.memory);
}

}  // namespace lockstep
