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

namespace detail {

template <Machine M, class Curves>
FirstLastPoints unload_rounded(M& machine, const Curves& curves,
                               const Array<FirstLast<typename Curves::Point>>& found) {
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

}  // namespace detail

/// Runs `first_last` on curves that can round their points, and unloads the result.
template <Machine M, WellBehavedCurves Curves, class Sort = MergeSort>
FirstLastPoints first_last_points(M& machine, const Curves& curves) {
  return detail::unload_rounded(machine, curves, first_last<M, Curves, Sort>(machine, curves));
}

/// With a plan, it takes the paper's steps on any number of processors.
template <Machine M, WellBehavedCurves Curves, class Sort = MergeSort>
FirstLastPoints first_last_points(M& machine, const Curves& curves,
                                  const FirstLastPlan<Sort>& plan) {
  return detail::unload_rounded(machine, curves, first_last(machine, curves, plan));
}

}  // namespace lockstep
