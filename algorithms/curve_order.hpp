// How the curves of a segment tree lie above one another, from the predicates of curves.hpp.
//
// Curves count as open here. A point that two well-behaved curves of different colours have inside
// them is no event, so such a crossing never ties with the border of a slab, nor with another
// crossing on the same curve. What happens at the events is found by point location instead.
#pragma once

#include <lockstep/algorithms/curves.hpp>
#include <lockstep/algorithms/segment_tree.hpp>

namespace lockstep {

/// How curve b runs along curve a where both exist.
struct Meeting {
  Index a;
  Index b;
  Span common;
  Sign first_side = Sign::zero;  ///< Of a, on which b begins. Zero if they overlap.
  Index crossings = 0;           ///< A touch is two crossings at one point.

  /// An overlapping b counts as lying just above a.
  [[nodiscard]] Sign side_after(Index passed) const {
    const Sign side = first_side == Sign::zero ? Sign::positive : first_side;
    return passed % 2 == 0 ? side : -side;
  }
};

/// Curves together with their tree. All members take constant time but the searches.
template <WellBehavedCurves Curves>
struct CurveOrder {
  using Point = typename Curves::Point;

  Curves curves;
  SegmentTree<Point> tree;

  /// The side of a curve on which an event within its closed span lies.
  template <class Cpu>
  Sign side_of_event(Cpu& cpu, Index event, Index curve) const {
    const Span span = cpu.read(tree.spans, curve);
    if (event == span.left || event == span.right) return Sign::zero;
    return curves.side(cpu, cpu.read(tree.events, event), curve);
  }

  /// The side of a on which b lies at one end of their common span.
  template <class Cpu>
  Sign side_at_end(Cpu& cpu, Index a, Index b, Span common, End end) const {
    const Index event = event_at(common, end);
    const bool ends_b = event_at(cpu.read(tree.spans, b), end) == event;
    return ends_b ? side_of_event(cpu, event, a) : -side_of_event(cpu, event, b);
  }

  /// The side of a on which b lies, for curves that share a slab and do not cross.
  template <class Cpu>
  Sign side_of_curve(Cpu& cpu, Index a, Index b) const {
    if (const Sign side = curves.side_if_apart(cpu, a, b); side != Sign::zero) return side;
    const Span common = span_of_both(cpu, a, b);
    for (const End end : both_ends) {
      if (const Sign side = side_at_end(cpu, a, b, common, end); side != Sign::zero) return side;
    }
    return curves.side_between_meetings(cpu, a, b);
  }

  /// For a red a and a blue b, or two straight curves, that share a slab.
  template <class Cpu>
  Meeting meet(Cpu& cpu, Index a, Index b) const {
    if (const Sign side = curves.side_if_apart(cpu, a, b); side != Sign::zero) {
      return {a, b, {}, side, 0};
    }
    return meet_nearby(cpu, a, b);
  }

  /// The point of the meeting's crossing number 0 or 1.
  template <class Cpu>
  Point crossing(Cpu& cpu, const Meeting& meeting, Index number) const {
    return curves.crossing(cpu, meeting.a, meeting.b, meeting.side_after(number + 1)).value();
  }

  /// How many of the meeting's crossings lie at or before an event.
  template <class Cpu>
  Index crossings_until(Cpu& cpu, const Meeting& meeting, Index event) const {
    if (meeting.crossings == 0 || event <= meeting.common.left) return 0;
    if (event >= meeting.common.right) return meeting.crossings;
    return count_crossings_until(cpu, meeting, event);
  }

  /// The numbers of the meeting's crossings within `window`.
  template <class Cpu>
  Range crossings_within(Cpu& cpu, const Meeting& meeting, Span window) const {
    return {crossings_until(cpu, meeting, window.left),
            crossings_until(cpu, meeting, window.right)};
  }

  /// The side of a on which b lies next to an event of their common span.
  template <class Cpu>
  Sign side_near(Cpu& cpu, Index a, Index b, Index event) const {
    const Meeting meeting = meet(cpu, a, b);
    return meeting.side_after(crossings_until(cpu, meeting, event));
  }

  /// The lowest curve of a node's sorted cover-list that is not below an event of its slab, or
  /// `no_index`. O(log n) time.
  template <class Cpu>
  Index lowest_not_below(Cpu& cpu, const TreeLists& lists, Index node, Index event) const {
    const Range list = cpu.read(lists.cover_of_node, node);
    const Index position = partition_point(cpu, list.begin, list.end, [&](Index i) {
      return side_of_event(cpu, event, cpu.read(lists.covers, i).curve) == Sign::positive;
    });
    return position == list.end ? no_index : cpu.read(lists.covers, position).curve;
  }

  /// Point location: the first curve of one colour that a ray meets which goes up from just right
  /// of the event, or else one through the event, or `no_index`. O(log² n) time.
  template <class Cpu>
  Index curve_above(Cpu& cpu, const TreeLists& lists, Index event) const {
    Index lowest = no_index;
    for (Index level = 0; level < tree.slabs.levels(); ++level) {
      const Index curve = lowest_not_below(cpu, lists, tree.slabs.node_over(event, level), event);
      if (curve == no_index) continue;
      if (lowest == no_index || side_of_curve(cpu, lowest, curve) == Sign::negative) lowest = curve;
    }
    return lowest;
  }

 private:
  template <class Cpu>
  Span span_of_both(Cpu& cpu, Index a, Index b) const {
    const Span of_a = cpu.read(tree.spans, a);
    return common_span(of_a, cpu.read(tree.spans, b));
  }

  template <class Cpu>
  [[gnu::noinline]] Meeting meet_nearby(Cpu& cpu, Index a, Index b) const {
    const Span common = span_of_both(cpu, a, b);
    const Sign first = side_at_end(cpu, a, b, common, End::left);
    const Sign last = side_at_end(cpu, a, b, common, End::right);
    if (first * last == Sign::negative) return {a, b, common, first, 1};
    if (first == Sign::zero && last == Sign::zero) {
      return {a, b, common, curves.side_between_meetings(cpu, a, b), 0};
    }
    // Now b is on one side at both ends, or on a at one of them, and may dip through a in between.
    const Sign side = first == Sign::zero ? last : first;
    const Sign direction = first == Sign::zero ? side : -side;
    if (!curves.may_meet_twice(cpu, a, b) || !passes_within(cpu, a, b, direction, common)) {
      return {a, b, common, side, 0};
    }
    return {a, b, common, -direction, first == last ? 2U : 1U};
  }

  template <class Cpu>
  bool passes_within(Cpu& cpu, Index a, Index b, Sign direction, Span span) const {
    const auto point = curves.crossing(cpu, a, b, direction);
    return point &&
           curves.compare(cpu, *point, cpu.read(tree.events, span.left)) == Sign::positive &&
           curves.compare(cpu, *point, cpu.read(tree.events, span.right)) == Sign::negative;
  }

  template <class Cpu>
  [[gnu::noinline]] Index count_crossings_until(Cpu& cpu, const Meeting& meeting,
                                                Index event) const {
    const Point border = cpu.read(tree.events, event);
    Index count = 0;
    while (count < meeting.crossings &&
           curves.compare(cpu, crossing(cpu, meeting, count), border) != Sign::positive) {
      ++count;
    }
    return count;
  }
};

/// The segment tree with each cover-list in order from the bottom up: step 1 of the paper.
/// The sort takes O(log² n) time on n processors.
template <Machine M, WellBehavedCurves Curves, class Sort = MergeSort>
CurveOrder<Curves> order_curves(M& machine, const Curves& curves, const Sort& sort = {}) {
  const proof::Section part(machine, "Theorem 1, step 1", detail::size_of_curves(curves));
  CurveOrder<Curves> order{curves, {}};
  {
    const auto phase = machine.phase("1 segment tree");
    order.tree = build_segment_tree(machine, curves, sort);
  }
  const auto phase = machine.phase("1 cover-lists by y");
  const auto is_below = [=](auto& cpu, const Cover& a, const Cover& b) {
    return order.side_of_curve(cpu, a.curve, b.curve) == Sign::positive;
  };
  detail::sort_cover_lists(machine, order.tree.red, is_below, sort);
  detail::sort_cover_lists(machine, order.tree.blue, is_below, sort);
  return order;
}

}  // namespace lockstep
