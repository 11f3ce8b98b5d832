// Completes what pruning left undecided, with the Voronoi engine.
#pragma once

#include <lockstep/geometry/hausdorff/pruning_engine/engine.hpp>
#include <lockstep/geometry/hausdorff/voronoi_engine/engine.hpp>

namespace lockstep::detail {

/// Whole segments go over, since the ends of pieces would be rounded.
template <Machine M>
DirectedDistance hand_over(M& machine, const BoxTree& source, const BoxTree& target,
                           const Pruned& pruned) {
  if (pruned.undecided.empty()) return pruned.farthest;
  const auto phase = machine.phase("handed over");
  const auto segments =
      tabulate(machine, "undecided segments", pruned.undecided.size(),
               [all = source.segments, chosen = pruned.undecided](auto& cpu, Index i) {
                 return cpu.read(all, cpu.read(chosen, i));
               });
  DirectedDistance found = voronoi_distance(machine, segments, target.segments);
  found.from_segment =
      source.input_position(machine, machine.read(pruned.undecided, found.from_segment));
  found.to_segment = target.input_position(machine, found.to_segment);
  return found.distance > pruned.farthest.distance ? found : pruned.farthest;
}

}  // namespace lockstep::detail
