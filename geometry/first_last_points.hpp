// First-last intersection with its result as plain points.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <lockstep/algorithms/first_last.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep {

/// For each red curve: nothing if it misses the blue set, and otherwise its first point on it as
/// `from` and its last as `to`.
using FirstLastPoints = std::vector<std::optional<Segment>>;

/// Runs `first_last` on curves that can round their points, and unloads the result.
template <Machine M, WellBehavedCurves Curves, class Sort = MergeSort>
FirstLastPoints first_last_points(M& machine, const Curves& curves,
                                  const FirstLastPlan<Sort>& plan = {}) {
  const auto found = first_last(machine, curves, plan);
  const auto phase = machine.phase("4 select");
  const auto rounded = tabulate(machine, {"answers", 32}, found.size(), [=](auto& cpu, Index i) {
    const auto entry = cpu.read(found, i);
    return FirstLast<Point>{entry.red, curves.rounded(cpu, entry.first),
                            curves.rounded(cpu, entry.last)};
  });
  FirstLastPoints points(curves.red_count);
  for (const auto& [red, first, last] : machine.unload(rounded)) points[red] = Segment{first, last};
  return points;
}

}  // namespace lockstep
