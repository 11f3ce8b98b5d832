// Built-in programs for measures between two sets of segments. Their claims are on work and memory,
// and generous: one search can take O(n) ticks.
#pragma once

#include <vector>

#include <lockstep/pram/proof.hpp>

#include "programs/inputs/shapes.hpp"
#include "programs/program.hpp"

namespace lockstep::tools {

struct MeasureSetting {
  using Thin = void (*)(std::vector<Segment>&);

  const char* name;
  const char* summary;
  Bound work = bounds::n_squared * bounds::log_n;
  /// They change the generated sets, so that large sizes are quick.
  Thin thin_a = nullptr;
  Thin thin_b = nullptr;
  std::size_t items_a_segment = 1;  ///< What arrays may hold, if that is more than the input.
  Guarantee guarantee = Guarantee::worst_case;
};

/// `solve(machine, a, b)` returns a result, `check(result, a, b)` whether it is right, and
/// `shown(result)` what the report holds of it.
template <class Solve, class Check, class Shown>
Program measure_program(const MeasureSetting& setting, Solve solve, Check check, Shown shown) {
  const auto run = [=](auto& machine, const Input& input) {
    auto [a, b] = make_segment_sets(input);
    if (input.given.empty() && setting.thin_a) setting.thin_a(a);
    if (input.given.empty() && setting.thin_b) setting.thin_b(b);
    const proof::Section whole(machine, setting.name, setting.items_a_segment * input.n);
    const Stopwatch watch;
    const auto result = solve(machine, a, b);
    const double elapsed = watch.milliseconds();
    machine.answer_is_ready();
    return Outcome{check(result, a, b), elapsed}.showing(input, members("a", a, "b", b),
                                                         shown(result));
  };
  const Claim claim{.model = Model::crew,
                    .time = setting.work,
                    .processors = bounds::constant,
                    .memory = bounds::n,
                    .guarantee = setting.guarantee,
                    .work = setting.work};
  return {setting.name,
          setting.summary,
          claim,
          segment_families(),
          on_any_machine(run),
          16384,
          segment_intake(Crossings::allowed),
          1};
}

}  // namespace lockstep::tools
