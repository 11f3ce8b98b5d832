#include <vector>

#include <lockstep/geometry/pruning_engine/engine.hpp>

#include "programs/brute_force.hpp"
#include "programs/program.hpp"
#include "programs/shapes.hpp"

namespace lockstep::tools {
namespace {

/// The engine promises the distance from its farthest point and all that it calls decided.
bool holds_for_decided(DirectedDistance found, const std::vector<Segment>& source,
                       const std::vector<Index>& undecided, const std::vector<Segment>& target) {
  std::vector<Segment> decided = source;
  for (const Index i : undecided) decided[i] = {found.from, found.from};
  found.from_segment = static_cast<Index>(decided.size());
  decided.push_back({found.from, found.from});
  return is_directed_distance(found, decided, target);
}

// One search can take O(n) ticks, so more processors promise no less time. The claim is the budget.
const AddProgram program(
    {"prune", "As much of a directed distance as pruning decides in its budget",
     Claim{Model::crew, bounds::n_log_n, bounds::constant, bounds::n}, segment_families(),
     on_any_machine([](auto& machine, const Input& input) {
       const auto [a, b] = make_segment_sets(input);
       const auto first = machine.load("a", a);
       const auto second = machine.load("b", b);
       const Stopwatch watch;
       const auto source = detail::build_box_tree(machine, first).value();
       const auto target = detail::build_box_tree(machine, second).value();
       const detail::Pruned pruned = detail::prune(machine, source, target);
       const double elapsed = watch.milliseconds();
       std::vector<Index> undecided = machine.unload(pruned.undecided);
       if (!source.positions.empty()) {
         const auto positions = machine.unload(source.positions);
         for (Index& i : undecided) i = positions[i];
       }
       return Outcome{holds_for_decided(pruned.farthest, a, undecided, b), elapsed};
     })});

}  // namespace
}  // namespace lockstep::tools
