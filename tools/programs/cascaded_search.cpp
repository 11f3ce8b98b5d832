#include "programs/cascaded_search.hpp"

#include <lockstep/algorithms/first_last/cascaded_search.hpp>

#include "programs/inputs/curve_sets.hpp"

namespace lockstep::tools {
namespace {

using detail::Candidate;

struct Findings {
  std::vector<Candidate> first;  ///< For each red curve.
  std::vector<Candidate> last;
  std::vector<Index> passing;  ///< For each event.

  friend bool operator==(const Findings&, const Findings&) = default;
};

template <Machine M, class Curve>
auto step_1(M& machine, const std::array<std::vector<Curve>, 2>& sets) {
  const auto red = machine.load("red", sets[0]);
  const auto blue = machine.load("blue", sets[1]);
  return order_curves(
      machine, machine.in_phase("1 segment tree", [&] { return curves_of(machine, red, blue); }));
}

template <class Curve>
Findings by_binary_search(const std::array<std::vector<Curve>, 2>& sets) {
  Native host(1);
  const auto order = step_1(host, sets);
  const detail::LevelTasks tasks(order.tree.slabs, no_index);
  const std::vector<Candidate> none(sets[0].size());
  Findings findings{none, none, host.unload(detail::find_passing_curves(host, order, tasks))};
  for (const Candidate& found : host.unload(detail::cross_blue_covers(host, order, tasks))) {
    (findings.first[found.red] == Candidate{} ? findings.first : findings.last)[found.red] = found;
  }
  return findings;
}

template <Machine M, class Curve>
Outcome run(M& machine, const Input& input, const std::array<std::vector<Curve>, 2>& sets) {
  const Stopwatch watch;
  const auto order = step_1(machine, sets);
  const auto index =
      machine.in_phase("build", [&] { return detail::build_search_index(machine, order); });
  const auto phase = machine.phase("search");
  const Findings findings{
      machine.unload(detail::cross_blue_covers(machine, order, index, End::left)),
      machine.unload(detail::cross_blue_covers(machine, order, index, End::right)),
      machine.unload(detail::find_passing_curves(machine, order, index))};
  const double elapsed = watch.milliseconds();
  return Outcome{findings == by_binary_search(sets), elapsed}.showing(
      input, sets,
      members("first", findings.first, "last", findings.last, "passing", findings.passing));
}

const Claim claim{.model = Model::crew,
                  .time = bounds::log2_n,
                  .processors = bounds::n,
                  .memory = bounds::n_log_n,
                  .source = "Conclusion",
                  .phases = {{"search", bounds::log_n}, {"build", bounds::log2_n}},
                  .work = bounds::n_log2_n,
                  .sequential = bounds::n_log_n};

const AddProgram program({"cascaded-search", "Step 2 of first-last by fractional cascading", claim,
                          curve_families(), on_any_machine([](auto& machine, const Input& input) {
                            return with_curve_sets(
                                input, [&](const auto& sets) { return run(machine, input, sets); });
                          }),
                          large_n / 4},
                         segment_intake(Crossings::refused));

}  // namespace

Outcome run_cascaded_search(AnyMachine machine, const std::array<std::vector<Segment>, 2>& sets) {
  return std::visit([&](auto* chosen) { return run(*chosen, {0, ""}, sets); }, machine);
}

}  // namespace lockstep::tools
