// Completes what pruning left undecided, with the Voronoi engine.
#pragma once

#include <cstdint>
#include <new>
#include <optional>
#include <stdexcept>

#include <lockstep/geometry/guards/room.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/engine.hpp>
#include <lockstep/geometry/hausdorff/voronoi_engine/engine.hpp>
#include <lockstep/geometry/index/effort.hpp>

namespace lockstep::detail {

struct Completed {
  DirectedDistance farthest;
  std::size_t handed_over = 0;
};

/// Whole segments go over, since the ends of pieces would be rounded.
template <Machine M>
DirectedDistance hand_over(M& machine, const BoxTree& source, const BoxTree& target,
                           const Pruned& pruned, std::uint64_t seed) {
  const auto phase = machine.phase("handed over");
  const auto segments =
      tabulate(machine, "undecided segments", pruned.undecided.size(),
               [all = source.segments, chosen = pruned.undecided](auto& cpu, Index i) {
                 return cpu.read(all, cpu.read(chosen, i));
               });
  DirectedDistance found = voronoi_distances(machine, segments, target.segments, seed, true).a_to_b;
  found.from_segment =
      source.input_position(machine, machine.read(pruned.undecided, found.from_segment));
  found.to_segment = target.input_position(machine, found.to_segment);
  return found.distance > pruned.farthest.distance ? found : pruned.farthest;
}

/// If the Voronoi engine has no room, prunes again with no budget, in linear memory. `limit` is as
/// it was for `pruned`.
template <Machine M>
Completed complete(M& machine, const BoxTree& source, const BoxTree& target, const Pruned& pruned,
                   std::uint64_t seed, std::optional<double> limit = std::nullopt) {
  if (pruned.undecided.empty()) return {pruned.farthest};
  try {
    return {hand_over(machine, source, target, pruned, seed), pruned.undecided.size()};
  } catch (const TooManyPieces&) {
  } catch (const NotEnoughMemory&) {
  } catch (const std::bad_alloc&) {
  } catch (const std::length_error&) {
  }
  return {prune(machine, source, target, {limit, endless_effort}).farthest};
}

}  // namespace lockstep::detail
