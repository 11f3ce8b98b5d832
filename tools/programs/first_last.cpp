// The two forms of Theorem 1, which run the same steps with different plans, and the sweeps that
// take their place on few processors.
#include "programs/first_last.hpp"

#include <type_traits>

#include <lockstep/geometry/segment_curves.hpp>

#include "programs/inputs/curve_sets.hpp"
#include "programs/log_time_sort.hpp"
#include "programs/program.hpp"
#include "programs/twins/brute_force.hpp"
#include "programs/twins/sweeps_and_trees.hpp"

namespace lockstep::tools {
namespace {

/// The narrow form has one task for each curve, and the merge sort. The wide one has a task for
/// each curve and level of the tree, and Cole's sort. A machine has one type of plan for both,
/// since each type takes long to compile.
struct Form {
  template <Machine M, class Curve>
  FirstLastPoints operator()(M& machine, const Array<Curve>& red, const Array<Curve>& blue) const {
    const auto curves =
        machine.in_phase("1 segment tree", [&] { return curves_of(machine, red, blue); });
    if constexpr (std::is_same_v<M, Native>) {
      return first_last_points(machine, curves, {.levels_per_task = levels_per_task});
    } else {
      return first_last_points(machine, curves,
                               FirstLastPlan<LogTimeSort>{{is_wide}, levels_per_task});
    }
  }

  bool is_wide = false;
  Index levels_per_task = is_wide ? 1 : no_index;
};

struct BySweeps {
  template <Machine M, class Curve>
  FirstLastPoints operator()(M& machine, const Array<Curve>& red, const Array<Curve>& blue) const {
    const auto curves = machine.in_phase("curves", [&] { return curves_of(machine, red, blue); });
    return detail::unload_rounded(machine, curves, first_last_by_sweeps(machine, curves));
  }
};

auto run_form(const auto& form) {
  return on_any_machine([=](auto& machine, const Input& input) {
    return with_curve_sets(input, [&](const auto& sets) {
      const auto red = machine.load("red", sets[0]);
      const auto blue = machine.load("blue", sets[1]);
      const Stopwatch watch;
      const FirstLastPoints found = form(machine, red, blue);
      const double elapsed = watch.milliseconds();
      Outcome outcome{is_first_last(found, sets[0], sets[1]), elapsed};
      if constexpr (requires { sequential_first_last(sets[0], sets[1]); })
        outcome = outcome.against(input, sequential_first_last, sets[0], sets[1]);
      return outcome.showing(input, sets, found);
    });
  });
}

const AddProgram narrow({"first-last", "Each red curve's first and last point on the blue set",
                         Claim{Model::crew, bounds::log2_n, bounds::n, bounds::n_log_n,
                               "Theorem 1, second form"}
                             .with_work(bounds::n_log2_n, bounds::n_log_n),
                         curve_families(), run_form(Form{}), large_n / 4},
                        segment_intake(Crossings::refused));

const AddProgram wide({"first-last-wide", "The same on n log n processors, with Cole's sort",
                       Claim{Model::crew, bounds::log_n, bounds::n_log_n, bounds::n_log_n,
                             "Theorem 1, first form"}
                           .with_work(bounds::n_log2_n, bounds::n_log_n),
                       curve_families(), run_form(Form{.is_wide = true}), large_n / 8},
                      segment_intake(Crossings::refused));

const AddProgram swept(
    {"first-last-sweeps", "The same on few processors, as first_last finds it there",
     Claim{Model::crew, bounds::n_log_n, bounds::constant, bounds::n}.with_work(bounds::n_log_n,
                                                                                bounds::n_log_n),
     curve_families(), run_form(BySweeps{})},
    segment_intake(Crossings::refused));

}  // namespace

Outcome run_first_last_wide(AnyMachine machine, const Input& input, Index levels_per_task) {
  return run_form(Form{true, levels_per_task})(machine, input);
}

}  // namespace lockstep::tools
