// Checks the precondition of first-last intersection for straight curves: that no two share more
// than ends. If some do, then in the segment tree two of them are neighbours in a cover-list, or
// one ends in a slab next to the other (Chazelle, "Intersecting is easier than sorting").
// CREW, O(n log² n) work, O(n log n) memory, O(log² n) time on n processors.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include <lockstep/algorithms/curve_order.hpp>
#include <lockstep/algorithms/detail/sweep_line.hpp>
#include <lockstep/algorithms/reduce.hpp>

namespace lockstep {

struct CurvePair {
  Index a = no_index;
  Index b = no_index;
  LOCKSTEP_FIELDS(a, b)

  friend auto operator<=>(const CurvePair&, const CurvePair&) = default;
};

namespace detail {

inline constexpr proof::Lemma few_levels("a task visits at most 2 (⌈log n⌉ + 1) nodes",
                                         bounds::log_n, "two on each level of the tree");

inline CurvePair in_order(Index a, Index b) { return {std::min(a, b), std::max(a, b)}; }

/// The pair, if two curves that share a slab cross or overlap, or one ends inside the other.
template <class Cpu, class Curves>
CurvePair offending_pair(Cpu& cpu, const CurveOrder<Curves>& order, Index a, Index b) {
  if (order.curves.side_if_apart(cpu, a, b) != Sign::zero) return {};
  const Meeting meeting = order.meet(cpu, a, b);
  bool offends = meeting.crossings > 0 || meeting.first_side == Sign::zero;
  const Span of_a = cpu.read(order.tree.spans, a);
  const Span of_b = cpu.read(order.tree.spans, b);
  for (const End end : both_ends) {
    offends = offends || (event_at(of_a, end) != event_at(of_b, end) &&
                          order.side_at_end(cpu, a, b, meeting.common, end) == Sign::zero);
  }
  return offends ? in_order(a, b) : CurvePair{};
}

/// Tests a curve against its neighbours in the cover-lists of the nodes in which it ends.
template <class Cpu, class Curves>
CurvePair check_end_nodes(Cpu& cpu, const CurveOrder<Curves>& order, Index curve) {
  const auto& tree = order.tree;
  const auto curve_at = [&](Index i) { return cpu.read(tree.red.covers, i).curve; };
  const Span span = cpu.read(tree.spans, curve);
  CurvePair found;
  const proof::Loop nodes(cpu, few_levels, 2 * tree.slabs.levels());
  for (Index level = 0; level < tree.slabs.levels() && span.left < span.right; ++level) {
    cpu.charge();
    for (const End end : both_ends) {
      proof::turn(cpu);
      const Index node = tree.slabs.end_node(span, level, end);
      if (node == no_index) continue;
      const Range list = cpu.read(tree.red.cover_of_node, node);
      const Index entry = std::max(span.left, tree.slabs.slab(node).left);
      const Index strip = partition_point(cpu, list.begin, list.end, [&](Index i) {
        return order.side_near(cpu, curve_at(i), curve, entry) == Sign::positive;
      });
      for (Index i = std::max(strip, list.begin + 1) - 1; i <= strip && i < list.end; ++i) {
        found = std::min(found, offending_pair(cpu, order, curve_at(i), curve));
      }
    }
  }
  return found;
}

/// Looks for a curve that passes through an event. One that hides among curves which begin there
/// is a neighbour of one of them, and is found as such.
template <class Cpu, class Curves>
CurvePair check_event(Cpu& cpu, const CurveOrder<Curves>& order, Index event) {
  const auto& tree = order.tree;
  const proof::Loop nodes(cpu, few_levels, tree.slabs.levels());
  for (Index level = 0; level < tree.slabs.levels(); ++level) {
    proof::turn(cpu);
    const Index curve =
        order.lowest_not_below(cpu, tree.red, tree.slabs.node_over(event, level), event);
    if (curve != no_index && cpu.read(tree.spans, curve).left != event &&
        order.side_of_event(cpu, event, curve) == Sign::zero) {
      return in_order(curve, tree.red.curve_ending_at(cpu, event));
    }
  }
  return {};
}

/// Shamos and Hoey's test: up to the first offence the line is in order, and two that offend are
/// neighbours on it by then.
template <class Cpu, class Curves>
CurvePair sweep_for_offence(Cpu& cpu, const CurveOrder<Curves>& order,
                            SweepLine<Cpu, Curves>& line) {
  CurvePair found;
  const auto check = [&](Index a, Index b) {
    if (found.a == no_index && a != no_index && b != no_index)
      found = offending_pair(cpu, order, a, b);
  };
  line.for_each_event([&](Index event, const auto& ending, const auto& beginning) {
    line.for_each(ending, [&](Index curve, bool is_point) {
      if (!is_point) line.erase(curve);
    });
    ListPlace place = line.place_of_event(event);
    if (place.on != no_index) {
      const auto& ends = ending.range.empty() ? beginning : ending;
      found = in_order(place.on, cpu.read(ends.sorted, ends.range.begin).curve);
    }
    bool is_first = true;
    line.for_each(beginning, [&](Index curve, bool is_point) {
      if (is_point || found.a != no_index) return;
      if (!std::exchange(is_first, false)) place = line.place_of_curve(event, curve);
      if (place.on != no_index) return check(place.on, curve);
      line.insert(curve, place);
      check(place.below, curve);
      check(curve, place.above);
    });
    if (is_first) check(place.below, place.above);
    return found.a == no_index;
  });
  return found;
}

/// The leftmost stretch with an offence reports the one that a single sweep would.
template <Machine M, class Curves>
CurvePair offence_by_sweeps(M& machine, const Curves& curves) {
  const proof::Call call(machine, sweeping, size_of_curves(curves));
  const Sweeps sweeps(machine, curves, 1);
  const auto found = allocate<CurvePair>(machine, "offences", sweeps.tasks);
  sweeps.run(machine, "sweep for offences", [=, order = sweeps.order](auto& cpu, auto& line) {
    cpu.write(found, cpu.id(), sweep_for_offence(cpu, order, line));
  });
  return reduce(machine, found, {},
                [](CurvePair left, CurvePair right) { return left.a == no_index ? right : left; });
}

}  // namespace detail

/// Two curves that share more than ends, if there are any. All of `curves` are red and straight,
/// each of its points is an end, and its `crossing` takes any two curves.
template <Machine M, WellBehavedCurves Curves, class Sort = MergeSort>
std::optional<CurvePair> find_self_intersection(M& machine, const Curves& curves,
                                                const Sort& sort) {
  const proof::Section part(machine, "self-intersection", detail::size_of_curves(curves));
  const CurveOrder<Curves> order{curves, build_segment_tree(machine, curves, sort)};
  const Array<Cover> covers = order.tree.red.covers;
  // Curves that cross have no order in a slab, but they do have one at its left border.
  const auto is_below = [=](auto& cpu, const Cover& a, const Cover& b) {
    const Index border = order.tree.slabs.slab(a.node).left;
    const Meeting meeting = order.meet(cpu, a.curve, b.curve);
    return meeting.first_side != Sign::zero &&
           meeting.side_after(order.crossings_until(cpu, meeting, border)) == Sign::positive;
  };
  detail::sort_cover_lists(machine, order.tree.red, is_below, sort);

  const auto least = [&](const Label& label, std::size_t n, const auto& check) {
    return reduce(machine, tabulate(machine, label, n, check), CurvePair{}, Minimum());
  };
  const CurvePair neighbours = [&] {
    const proof::List entries(machine, detail::few_covers, covers.size(),
                              order.tree.red.most_entries());
    return least({"check neighbours", 8}, covers.size(), [=](auto& cpu, Index i) {
      if (i == 0) return CurvePair{};
      const Cover lower = cpu.read(covers, i - 1);
      const Cover upper = cpu.read(covers, i);
      if (lower.node != upper.node) return CurvePair{};
      return detail::offending_pair(cpu, order, lower.curve, upper.curve);
    });
  }();
  const CurvePair ends = least({"check end-lists", 64}, curves.red_count, [=](auto& cpu, Index i) {
    return detail::check_end_nodes(cpu, order, cpu.read(order.tree.red.lefts.sorted, i).curve);
  });
  const CurvePair events =
      least({"check events", 64}, order.tree.events.size(),
            [=](auto& cpu, Index event) { return detail::check_event(cpu, order, event); });
  const CurvePair found = std::min({neighbours, ends, events});
  return found.a == no_index ? std::nullopt : std::optional(found);
}

/// The same with the merge sort, or on few processors by sweeps, which may find another pair.
template <Machine M, WellBehavedCurves Curves, class Sort = MergeSort>
std::optional<CurvePair> find_self_intersection(M& machine, const Curves& curves) {
  if (!detail::sweeps_keep_up(machine, curves))
    return find_self_intersection(machine, curves, Sort{});
  const CurvePair found = detail::offence_by_sweeps(machine, curves);
  return found.a == no_index ? std::nullopt : std::optional(found);
}

}  // namespace lockstep
