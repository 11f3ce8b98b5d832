#include <algorithm>
#include <cstdint>
#include <vector>

#include <lockstep/geometry/hausdorff/pruning_engine/engine.hpp>

#include "programs/inputs/shapes.hpp"
#include "programs/program.hpp"
#include "programs/twins/brute_force.hpp"

namespace lockstep::tools {
namespace {

/// The engine promises the distance from its farthest point and all that it calls decided.
bool holds_for_decided(const DirectedDistance& found, std::vector<Segment> source,
                       const std::vector<Index>& undecided, const std::vector<Segment>& target) {
  // The point is rounded, so its own segment stands for it where that is decided.
  const bool is_open = std::ranges::find(undecided, found.from_segment) != undecided.end();
  const Segment known = is_open ? Segment{found.from, found.from} : source[found.from_segment];
  for (const Index i : undecided) source[i] = known;
  return is_directed_distance(found, source, target);
}

template <Machine M>
Outcome run(M& machine, const Input& input) {
  const auto [a, b] = make_segment_sets(input);
  const auto first = machine.load("a", a);
  const auto second = machine.load("b", b);
  // Smaller than the budget of `hausdorff`, so that it runs out at sizes that are quick to
  // simulate.
  const auto budget = static_cast<std::int64_t>(32 * input.n * log2_up(input.n));
  const Stopwatch watch;
  const auto source = detail::build_box_tree(machine, first).value();
  const auto target = detail::build_box_tree(machine, second).value();
  const detail::Pruned pruned = detail::prune(machine, source, target, {.budget = budget});
  const double elapsed = watch.milliseconds();
  std::vector<Index> undecided = machine.unload(pruned.undecided);
  if (!source.positions.empty()) {
    const std::vector<Index> positions = machine.unload(source.positions);
    for (Index& segment : undecided) segment = positions[segment];
  }
  return Outcome{holds_for_decided(pruned.farthest, a, undecided, b), elapsed}.showing(
      input, members("a", a, "b", b), members("farthest", pruned.farthest, "undecided", undecided));
}

// The claim is on work. One search can take O(n) ticks, so more processors promise little.
const AddProgram program(
    {"prune", "What branch and bound decides of a directed Hausdorff distance within a budget",
     Claim{.model = Model::crew,
           .time = bounds::n_log_n,
           .processors = bounds::constant,
           .memory = bounds::n,
           .work = bounds::n_log_n},
     segment_families(),
     on_any_machine([](auto& machine, const Input& input) { return run(machine, input); }),
     std::size_t{1} << 14U},
    segment_intake(Crossings::allowed));

}  // namespace
}  // namespace lockstep::tools
