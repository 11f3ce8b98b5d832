// Steps 3.3 and 3.5: leave each red rank in few intervals, and then ask each red for those.
#pragma once

#include <bit>
#include <cstddef>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/first_last/rank_intervals.hpp>
#include <lockstep/algorithms/interval_tree.hpp>
#include <lockstep/algorithms/scan.hpp>

namespace lockstep::detail {

/// A rank interval at its node of the interval trees.
struct PlacedInterval {
  Index node = 0;
  Index interval = 0;
  LOCKSTEP_FIELDS(node, interval)
};

/// Step 3.3 (1): groups the intervals by node, each node's in the order in which they cross its
/// reference curve.
template <Machine M, class Curves, class Sort>
Array<PlacedInterval> sort_along_references(M& machine, const CurveOrder<Curves>& order,
                                            const Array<RankInterval>& intervals,
                                            const IntervalNodes<Index>& nodes, const Sort& sort) {
  const auto crossings =
      tabulate(machine, {"reference crossings", 16}, intervals.size(), [=](auto& cpu, Index i) {
        const RankInterval interval = cpu.read(intervals, i);
        const Index rank = cpu.read(nodes.references, cpu.read(nodes.node_of_interval, i)).key;
        const Range reds = cpu.read(order.tree.red.cover_of_node, interval.tree);
        const Index red = cpu.read(order.tree.red.covers, reds.begin + rank).curve;
        return point_of(cpu, order, {red, interval.blue, no_index, interval.direction});
      });
  auto placed =
      tabulate(machine, layer("placed intervals"), intervals.size(), [=](auto& cpu, Index i) {
        return PlacedInterval{cpu.read(nodes.node_of_interval, i), i};
      });
  sort(machine, placed, [=](auto& cpu, const PlacedInterval& a, const PlacedInterval& b) {
    if (a.node != b.node) return a.node < b.node;
    const RankInterval of_a = cpu.read(intervals, a.interval);
    const RankInterval of_b = cpu.read(intervals, b.interval);
    // The only tie there can be: two pieces of a curve that touches the reference.
    if (of_a.blue == of_b.blue) return of_a.piece < of_b.piece;
    const auto at_a = cpu.read(crossings, a.interval);
    return order.curves.compare(cpu, at_a, cpu.read(crossings, b.interval)) == Sign::negative;
  });
  return placed;
}

/// Step 3.3 (2) to (4): takes from each interval the ranks of those before it in its node, for the
/// first crossings (`End::left`), or of those after it, for the last.
template <Machine M>
Array<RankInterval> narrow_rank_intervals(M& machine, const Array<RankInterval>& intervals,
                                          const Array<PlacedInterval>& placed, End end) {
  const std::size_t n = placed.size();
  const auto placed_at = [=](auto& cpu, std::size_t i) {
    return cpu.read(placed, end == End::left ? i : n - 1 - i);
  };
  const auto interval_at = [=](auto& cpu, std::size_t i) {
    return cpu.read(intervals, placed_at(cpu, i).interval);
  };
  const auto opens_node = tabulate(machine, "opens node", n, [=](auto& cpu, Index i) {
    if (i == 0) return true;
    const Index previous = placed_at(cpu, i - 1).node;
    return previous != placed_at(cpu, i).node;
  });
  const auto minima = tabulate(machine, "prefix minima", n,
                               [=](auto& cpu, Index i) { return interval_at(cpu, i).low; });
  const auto maxima = tabulate(machine, "prefix maxima", n,
                               [=](auto& cpu, Index i) { return interval_at(cpu, i).high; });
  segmented_prefix_min(machine, minima, opens_node);
  segmented_prefix_max(machine, maxima, opens_node);

  return collect<RankInterval>(
      machine, end == End::left ? "narrowed for first" : "narrowed for last", n,
      [=](auto& cpu, std::size_t i, const auto& emit) {
        const RankInterval whole = interval_at(cpu, i);
        const auto emit_part = [&](Index low, Index high) {
          emit({whole.tree, low, high, whole.blue, whole.direction, whole.piece});
        };
        if (cpu.read(opens_node, i)) return emit_part(whole.low, whole.high);
        const Index taken_from = cpu.read(minima, i - 1);
        const Index taken_to = cpu.read(maxima, i - 1);
        if (whole.low < taken_from) emit_part(whole.low, taken_from - 1);
        if (whole.high > taken_to) emit_part(taken_to + 1, whole.high);
      });
}

/// Step 3.5: for each entry of a red cover-list, the outermost crossing among the O(log n) narrowed
/// intervals that hold its rank.
template <Machine M, class Curves>
Array<Candidate> stab_rank_intervals(M& machine, const CurveOrder<Curves>& order,
                                     const Array<RankInterval>& narrowed,
                                     const IntervalTrees<Index>& trees, End end) {
  const TreeLists reds = order.tree.red;
  const proof::List entries(machine, few_covers, reds.covers.size(), reds.most_entries());
  const std::size_t old_depth = std::bit_width(2 * most_rank_intervals(order.tree));
  return collect<Candidate>(
      machine, {"candidates from rank intervals", 8}, reds.covers.size(),
      [=](auto& cpu, Index i, const auto& emit) {
        const Cover cover = cpu.read(reds.covers, i);
        const Index rank = i - cpu.read(reds.cover_of_node, cover.node).begin;
        Outermost outermost(order, end);
        const proof::Loop turns(
            cpu,
            {"a query meets at most one interval for each level of the old tree", bounds::log_n,
             "Step 3.3: the narrowed intervals of one node are disjoint"},
            trees.depth() + old_depth);
        trees.stab_by_turns(cpu, cover.node, rank, [&](Index found) {
          const RankInterval interval = cpu.read(narrowed, found);
          outermost.offer(cpu, {cover.curve, interval.blue, no_index, interval.direction});
        });
        if (outermost.best().red != no_index) emit(outermost.best());
      });
}

}  // namespace lockstep::detail
