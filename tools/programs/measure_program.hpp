// Built-in programs for measures between two sets of segments. Their claims are on work and memory,
// and generous: one search can take O(n) ticks.
#pragma once

#include <vector>

#include <lockstep/pram/proof.hpp>

#include "programs/inputs/shapes.hpp"
#include "programs/program.hpp"

namespace lockstep::tools {

struct MeasureSetting {
  const char* name;
  const char* summary;
  Bound work = bounds::n_squared * bounds::log_n;
  /// To the Voronoi engine, whose bounds are expected ones and have a further logarithm.
  bool may_hand_over = false;
  bool a_is_points = false;         ///< Of a generated first set, only the first ends are taken.
  std::size_t items_a_segment = 1;  ///< What arrays may hold, if that is more than the input.
};

/// `solve(machine, a, b)` returns a result, `check(result, a, b)` whether it is right, and
/// `shown(result)` what the report holds of it.
template <class Solve, class Check, class Shown>
Program measure_program(const MeasureSetting& setting, Solve solve, Check check, Shown shown) {
  const auto run = [=](auto& machine, const Input& input) {
    auto [a, b] = make_segment_sets(input);
    if (input.given.empty() && setting.a_is_points) {
      for (Segment& segment : a) segment.to = segment.from;
    }
    const proof::Section whole(machine, setting.name, setting.items_a_segment * input.n);
    const Stopwatch watch;
    const auto result = solve(machine, a, b);
    const double elapsed = watch.milliseconds();
    machine.answer_is_ready();
    return Outcome{check(result, a, b), elapsed}.showing(input, members("a", a, "b", b),
                                                         shown(result));
  };
  Claim claim{.model = Model::crew,
              .time = setting.work,
              .processors = bounds::constant,
              .memory = bounds::n,
              .work = setting.work};
  if (setting.may_hand_over) {
    claim.work = claim.time = setting.work * bounds::log_n;
    claim.memory = bounds::n_log_n;
    claim.guarantee = Guarantee::expected;
    claim.leaves_out =
        "Memory grows with the crossings within a set, if the Voronoi engine takes over.";
  }
  return {setting.name,
          setting.summary,
          claim,
          segment_families(),
          on_any_machine(run),
          setting.work.n_power > 1 ? 4096U : 16384U,
          segment_intake(Crossings::allowed),
          1};
}

}  // namespace lockstep::tools
