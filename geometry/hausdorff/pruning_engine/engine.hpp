// The directed Hausdorff distance by branch and bound, within a budget of work. CREW.
//
// 1. Down the source's tree, one sample in each node raises the lower bound, and a node goes if
//    one site has its whole box within that bound.
// 2. A sweep along the remaining chains covers each segment with sites (cover.hpp).
// 3. The segments that needed more than their small allowance are worked on in rounds, as pieces.
//
// Tasks learn of each other's results only between steps, and the tasks are the same on every
// machine. So are the result and the decision to give up.
#pragma once

#include <cstdint>
#include <optional>

#include <lockstep/geometry/directed_distance.hpp>
#include <lockstep/geometry/index/box_tree.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

struct PruningOptions {
  /// Seeks only a point that is farther than this, and stops at the first.
  std::optional<double> limit;
  /// In place of the Voronoi engine's estimated cost.
  std::optional<std::int64_t> budget;
  /// In place of the strip tree's. With 0, it is built at once.
  std::optional<std::int64_t> patience;
};

struct Pruned {
  /// The answer, unless a point of an undecided segment is farther or a limit was given.
  DirectedDistance farthest;
  Array<Index> undecided;  ///< Distinct positions in `source.segments`.
  bool exceeds_limit = false;
  bool used_strips = false;
  std::int64_t effort = 0;
};

template <Machine M>
Pruned prune(M& machine, const BoxTree& source, const BoxTree& target,
             const PruningOptions& options = {});

/// Whether a distance between shapes in this box is above a limit by more than rounding explains.
bool exceeds(double distance, double limit, const Box& box);

}  // namespace lockstep::detail
