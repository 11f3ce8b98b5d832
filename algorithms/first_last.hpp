// First-last intersection (Alt and Scharf, Theorem 1): for each red curve, its first and its last
// point on the blue set. No step lists all crossings, of which there may be n².
// CREW, O(n log² n) work, O(n log n) memory, O(log² n) time on n processors.
// docs/paper.md maps the paper's steps to the functions.
#pragma once

#include <array>
#include <cstddef>

#include <lockstep/algorithms/curve_order.hpp>
#include <lockstep/algorithms/first_last/blue_covers.hpp>
#include <lockstep/algorithms/first_last/narrowing.hpp>
#include <lockstep/algorithms/first_last/rank_intervals.hpp>
#include <lockstep/algorithms/first_last/sweeps.hpp>

namespace lockstep {

template <Cell Point>
struct FirstLast {
  Index red = 0;
  Point first{};
  Point last{};
  LOCKSTEP_FIELDS(red, first, last)
};

template <class Sort = MergeSort>
struct FirstLastPlan {
  Sort sort{};
  /// How many levels of the tree one task walks for its curve. By default all of them.
  Index levels_per_task = no_index;
};

namespace detail {

template <Cell Point>
struct PointOnRed {
  Index red;
  Point point;
  LOCKSTEP_FIELDS(red, point)
};

/// Step 3: each red curve's first and last crossings with the blue end-lists of the nodes it
/// covers.
template <Machine M, class Curves, class Sort>
std::array<Array<Candidate>, 2> cross_blue_ends(M& machine, const CurveOrder<Curves>& order,
                                                LevelTasks tasks, const Sort& sort) {
  const std::size_t trees = order.tree.slabs.nodes();
  const auto intervals = machine.in_phase("3.1 rank intervals", [&] {
    const auto walks = find_walks(machine, order, tasks);
    const proof::List list(machine, few_walks, walks.size(), order.tree.blue.most_entries());
    return split_walks(machine, walks);
  });
  const proof::List list(machine, few_rank_intervals, intervals, most_rank_intervals(order.tree));
  const auto nodes = machine.in_phase(
      "3.2 interval trees", [&] { return place_intervals(machine, intervals, trees, sort); });
  const auto placed = machine.in_phase("3.3 narrow intervals", [&] {
    return sort_along_references(machine, order, intervals, nodes, sort);
  });
  const auto outermost = [&](End end) {
    const auto narrowed = machine.in_phase("3.3 narrow intervals", [&] {
      return narrow_rank_intervals(machine, intervals, placed, end);
    });
    const auto rebuilt = machine.in_phase(
        "3.4 rebuild trees", [&] { return build_interval_trees(machine, narrowed, trees, sort); });
    const auto phase = machine.phase("3.5 stabbing queries");
    return stab_rank_intervals(machine, order, narrowed, rebuilt, end);
  };
  return {outermost(End::left), outermost(End::right)};
}

/// Step 4.
template <Machine M, class Curves, class Sort>
Array<FirstLast<typename Curves::Point>> select_outermost(
    M& machine, const CurveOrder<Curves>& order, const std::array<Array<Candidate>, 4>& lists,
    LevelTasks tasks, const Sort& sort) {
  using Located = PointOnRed<typename Curves::Point>;
  std::size_t n = 0;
  for (const auto& list : lists) n += list.size();
  const std::size_t reds = order.curves.red_count;
  const std::size_t most =
      2 * (tasks.count(reds) + order.tree.red.most_entries() + reds) + order.tree.events.size();
  const proof::List candidates(
      machine,
      {"at most 2 candidates for each task of step 2, cover and red, and 1 for each event",
       bounds::n_log_n, "Step 4: only the first and the last are kept"},
      n, most);
  const auto points =
      tabulate(machine, layer({"candidate points", 16}), n, [=](auto& cpu, std::size_t i) {
        std::size_t list = 0;
        for (; i >= lists[list].size(); ++list) i -= lists[list].size();
        const Candidate candidate = cpu.read(lists[list], i);
        return Located{candidate.red, point_of(cpu, order, candidate)};
      });
  sort(machine, points, [curves = order.curves](auto& cpu, const Located& a, const Located& b) {
    return a.red != b.red ? a.red < b.red : curves.compare(cpu, a.point, b.point) == Sign::negative;
  });
  const auto of_red = group_ranges(machine, "candidates of red", order.curves.red_count, n,
                                   [=](auto& cpu, Index i) { return cpu.read(points, i).red; });
  return collect<FirstLast<typename Curves::Point>>(
      machine, layer("first and last"), of_red.size(), [=](auto& cpu, Index red, const auto& emit) {
        const Range range = cpu.read(of_red, red);
        if (range.empty()) return;
        emit({red, cpu.read(points, range.begin).point, cpu.read(points, range.end - 1).point});
      });
}

}  // namespace detail

/// Steps 2 to 4, on a tree from `order_curves`. The result has an entry for each red curve that
/// meets the blue set, in order.
template <Machine M, WellBehavedCurves Curves, class Sort = MergeSort>
Array<FirstLast<typename Curves::Point>> first_last(M& machine, const CurveOrder<Curves>& order,
                                                    const FirstLastPlan<Sort>& plan = {}) {
  const proof::Section part(machine, "Theorem 1, steps 2 to 4",
                            detail::size_of_curves(order.curves));
  const detail::LevelTasks tasks(order.tree.slabs, plan.levels_per_task);
  const auto in_covers = machine.in_phase(
      "2 blue cover-lists", [&] { return detail::cross_blue_covers(machine, order, tasks); });
  const auto at_events = machine.in_phase(
      "2 ends on curves", [&] { return detail::touch_at_events(machine, order, tasks); });
  const auto in_ends = detail::cross_blue_ends(machine, order, tasks, plan.sort);
  const auto phase = machine.phase("4 select");
  return detail::select_outermost(machine, order, {in_covers, at_events, in_ends[0], in_ends[1]},
                                  tasks, plan.sort);
}

/// All four steps.
template <Machine M, WellBehavedCurves Curves, class Sort = MergeSort>
Array<FirstLast<typename Curves::Point>> first_last(M& machine, const Curves& curves,
                                                    const FirstLastPlan<Sort>& plan) {
  return first_last(machine, order_curves(machine, curves, plan.sort), plan);
}

/// The same answer by plane sweeps, in O(n log n) time on up to log n processors.
template <Machine M, WellBehavedCurves Curves>
Array<FirstLast<typename Curves::Point>> first_last_by_sweeps(M& machine, const Curves& curves) {
  using Point = typename Curves::Point;
  const auto phase = machine.phase("first and last by sweeps");
  const proof::Call call(machine, detail::sweeping, detail::size_of_curves(curves));
  const detail::Sweeps sweeps(machine, curves, 2);
  const auto hits = detail::sweep_for_hits(machine, sweeps);
  const auto forth = static_cast<Index>(sweeps.stretches);
  return collect<FirstLast<Point>>(
      machine, detail::layer("first and last"), curves.red_count,
      [=](auto& cpu, Index red, const auto& emit) {
        const auto first = hits.earliest(cpu, {0, forth}, red);
        if (first) emit({red, *first, hits.earliest(cpu, {forth, 2 * forth}, red).value()});
      });
}

/// By the paper's steps, or on few processors by sweeps.
template <Machine M, WellBehavedCurves Curves, class Sort = MergeSort>
Array<FirstLast<typename Curves::Point>> first_last(M& machine, const Curves& curves) {
  return detail::sweeps_keep_up(machine, curves)
             ? first_last_by_sweeps(machine, curves)
             : first_last(machine, curves, FirstLastPlan<Sort>{});
}

}  // namespace lockstep
