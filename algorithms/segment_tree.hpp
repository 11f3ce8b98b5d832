// The segment tree of red and blue curves, with cover-lists and end-lists (Alt and Scharf, §2).
// CREW, O(n log n) work and memory. On n processors it takes O(log n) time beside a constant number
// of sorts of O(n) items. curve_order.hpp puts the cover-lists in order of y.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <functional>
#include <stdexcept>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/curves.hpp>
#include <lockstep/algorithms/detail/sort_in_groups.hpp>
#include <lockstep/algorithms/groups.hpp>
#include <lockstep/algorithms/slabs.hpp>
#include <lockstep/algorithms/sort.hpp>

namespace lockstep {

/// A curve that ends at an event.
struct Endpoint {
  Index event = 0;
  Index curve = 0;
  LOCKSTEP_FIELDS(event, curve)
};

/// A curve in the cover-list of a node.
struct Cover {
  Index node = 0;
  Index curve = 0;
  LOCKSTEP_FIELDS(node, curve)
};

/// The left ends, or the right ends, of one colour in sweep order.
struct Endpoints {
  Array<Endpoint> sorted;
  Array<Index> before;  ///< For each event and one past the last: how many lie before it.

  /// The positions in `sorted` of those at the events `first` to `past` − 1.
  template <class Cpu>
  Range at_events(Cpu& cpu, Index first, Index past) const {
    const auto last = static_cast<Index>(before.size() - 1);
    const Index begin = cpu.read(before, std::min(first, last));
    return {begin, cpu.read(before, std::min(past, last))};
  }
};

/// One colour's lists at all nodes.
struct TreeLists {
  Array<Cover> covers;         ///< All cover-lists, one after another.
  Array<Range> cover_of_node;  ///< Positions in `covers`.
  Endpoints lefts;
  Endpoints rights;

  /// Of all cover-lists, and likewise of all end-lists: a curve is in two of each on a level.
  [[nodiscard]] std::size_t most_entries() const {
    return 2 * lefts.sorted.size() * std::bit_width(cover_of_node.size() / 2);
  }

  /// The end-list of the node with this slab: one stretch of `lefts` and one of `rights`.
  template <class Cpu>
  std::array<Range, 2> end_list(Cpu& cpu, Span slab) const {
    return {lefts.at_events(cpu, slab.left + 1, slab.right),
            rights.at_events(cpu, slab.left + 1, slab.right)};
  }

  /// Some curve that ends at the event, or `no_index`.
  template <class Cpu>
  Index curve_ending_at(Cpu& cpu, Index event) const {
    for (const Endpoints* ends : {&lefts, &rights}) {
      const Range here = ends->at_events(cpu, event, event + 1);
      if (!here.empty()) return cpu.read(ends->sorted, here.begin).curve;
    }
    return no_index;
  }
};

template <Cell Point>
struct SegmentTree {
  Array<Point> events;          ///< The distinct points in sweep order.
  Array<Index> event_of_point;  ///< For each of the curves' `points`.
  Array<Span> spans;            ///< For each curve.
  Slabs slabs;
  TreeLists red;
  TreeLists blue;
};

namespace detail {

inline constexpr proof::Lemma few_covers(
    "k curves have at most 2 k (⌈log n⌉ + 1) entries in cover-lists", bounds::n_log_n,
    "Section 2: two on each level");

/// The n of the lemmas on a set of curves.
template <class Curves>
std::size_t size_of_curves(const Curves& curves) {
  return std::max(curves.points.size(), curves.ends.size());
}

template <Cell Point>
struct NumberedPoint {
  Point point;
  Index number;
  LOCKSTEP_FIELDS(point, number)
};

template <Machine M, WellBehavedCurves Curves, class Sort>
void find_events(M& machine, const Curves& curves, const Sort& sort,
                 SegmentTree<typename Curves::Point>& tree) {
  using Numbered = NumberedPoint<typename Curves::Point>;
  const std::size_t n = curves.points.size();
  const auto sorted = tabulate(machine, "sorted points", n, [=](auto& cpu, Index i) {
    return Numbered{cpu.read(curves.points, i), i};
  });
  sort(machine, sorted, [=](auto& cpu, const Numbered& a, const Numbered& b) {
    return curves.compare(cpu, a.point, b.point) == Sign::negative;
  });
  const auto ranks = tabulate(machine, "event ranks", n, [=](auto& cpu, Index i) -> Index {
    if (i == 0) return 0;
    const Numbered previous = cpu.read(sorted, i - 1);
    return curves.compare(cpu, previous.point, cpu.read(sorted, i).point) == Sign::zero ? 0 : 1;
  });
  prefix_sum(machine, ranks);

  const std::size_t count = n == 0 ? 0 : machine.read(ranks, n - 1) + 1;
  const auto events = machine.template allocate<typename Curves::Point>("events", count);
  machine.show(events, ShownAs::layer);
  const auto event_of_point = machine.template allocate<Index>("event of point", n);
  machine.step("number the events", n, [=](auto& cpu) {
    const std::size_t i = cpu.id();
    const Numbered numbered = cpu.read(sorted, i);
    const Index event = cpu.read(ranks, i);
    cpu.write(event_of_point, numbered.number, event);
    if (i == 0 || cpu.read(ranks, i - 1) != event) cpu.write(events, event, numbered.point);
  });
  tree.events = events;
  tree.event_of_point = event_of_point;
}

template <Machine M, WellBehavedCurves Curves, class Sort>
SegmentTree<typename Curves::Point> tree_without_lists(M& machine, const Curves& curves,
                                                       const Sort& sort) {
  if (curves.points.size() > std::size_t{1} << 30U) {
    throw std::length_error("a segment tree holds at most 2^30 points");
  }
  SegmentTree<typename Curves::Point> tree;
  find_events(machine, curves, sort, tree);
  tree.slabs = Slabs(tree.events.size());
  tree.spans = tabulate(machine, layer("spans"), curves.ends.size(),
                        [ends = curves.ends, events = tree.event_of_point](auto& cpu, Index curve) {
                          const CurveEnds points = cpu.read(ends, curve);
                          const Index from = cpu.read(events, points.from);
                          const Index to = cpu.read(events, points.to);
                          return Span{std::min(from, to), std::max(from, to)};
                        });
  return tree;
}

template <Machine M, class Sort>
Endpoints sort_endpoints(M& machine, const Label& label, const Array<Span>& spans, Range curves,
                         End end, std::size_t events, const Sort& sort) {
  const auto sorted = tabulate(machine, label, curves.size(), [=](auto& cpu, Index i) {
    return Endpoint{event_at(cpu.read(spans, curves.begin + i), end), curves.begin + i};
  });
  sort(machine, sorted, [](const Endpoint& a, const Endpoint& b) { return a.event < b.event; });
  const auto before =
      tabulate(machine, "ends before event", events + 1, [](auto&, Index) { return Index{0}; });
  machine.step("count ends up to each event", sorted.size(), [=](auto& cpu) {
    const auto next = static_cast<Index>(cpu.id() + 1);
    const Index event = cpu.read(sorted, cpu.id()).event;
    if (next == sorted.size() || cpu.read(sorted, next).event != event) {
      cpu.write(before, event + 1, next);
    }
  });
  prefix_max(machine, before);
  return {sorted, before};
}

struct ListNames {
  const char* lefts;
  const char* rights;
  const char* covers;
  const char* cover_of_node;
};

// The nodes that curves cover on their left side rise with their left ends, and likewise on the
// right. So going through the sorted ends once for each level yields the n log n entries already
// grouped by node, which a sort could not do in O(log n) time on n processors.
template <Machine M, Cell Point, class Sort>
TreeLists build_lists(M& machine, const SegmentTree<Point>& tree, Range curves,
                      const ListNames& names, const Sort& sort) {
  const std::size_t events = tree.events.size();
  const Index n = curves.size();
  TreeLists lists;
  lists.lefts = sort_endpoints(machine, names.lefts, tree.spans, curves, End::left, events, sort);
  machine.show(lists.lefts.sorted, ShownAs::layer);
  lists.rights =
      sort_endpoints(machine, names.rights, tree.spans, curves, End::right, events, sort);

  struct SpannedCurve {
    Span span;
    Index curve;
    LOCKSTEP_FIELDS(span, curve)
  };
  const auto by_end = tabulate(
      machine, "spans by end", 2 * std::size_t{n}, [=, spans = tree.spans](auto& cpu, Index i) {
        const Index curve = cpu.read(i < n ? lists.lefts.sorted : lists.rights.sorted, i % n).curve;
        return SpannedCurve{cpu.read(spans, curve), curve};
      });
  const Slabs slabs = tree.slabs;
  const std::size_t slots = by_end.size() * slabs.levels();
  const proof::List all_slots(machine,
                              {"k curves have at most 2 k (⌈log n⌉ + 1) slots", bounds::n_log_n,
                               "one for each end and level"},
                              slots, by_end.size() * (log2_up(events) + 1));
  lists.covers = collect<Cover>(
      machine, layer(names.covers), slots, [=](auto& cpu, std::size_t slot, const auto& emit) {
        const std::size_t i = slot % by_end.size();
        const auto level = static_cast<Index>(slot / by_end.size());
        const SpannedCurve item = cpu.read(by_end, i);
        const Index node = slabs.covered_node(item.span, level, i < n ? End::left : End::right);
        if (node != no_index) emit(Cover{node, item.curve});
      });
  lists.cover_of_node = group_ranges(
      machine, names.cover_of_node, slabs.nodes(), lists.covers.size(),
      [covers = lists.covers](auto& cpu, Index i) { return cpu.read(covers, i).node; });
  return lists;
}

/// The order in which `build_lists` yields the nodes: levels upwards, and right children first.
inline bool listed_before(Index a, Index b) {
  if ((a ^ b) > (a & b)) return a > b;  // Their highest bits, and so their levels, differ.
  return a % 2 == b % 2 ? a < b : a % 2 == 1;
}

/// Sorts within each cover-list by `is_below(cpu, a, b)`.
template <Machine M, class IsBelow, class Sort>
void sort_cover_lists(M& machine, const TreeLists& lists, const IsBelow& is_below,
                      const Sort& sort) {
  const auto less = [=](auto& cpu, const Cover& a, const Cover& b) {
    return a.node != b.node ? listed_before(a.node, b.node) : is_below(cpu, a, b);
  };
  const proof::List entries(machine, few_covers, lists.covers.size(), lists.most_entries());
  sort_in_groups(
      machine, lists.covers, lists.cover_of_node, [](const Cover& cover) { return cover.node; },
      machine.task_grain(), less, sort);
}

}  // namespace detail

/// The tree, with its cover-lists not yet in order of y.
template <Machine M, WellBehavedCurves Curves, class Sort = MergeSort>
SegmentTree<typename Curves::Point> build_segment_tree(M& machine, const Curves& curves,
                                                       const Sort& sort = {}) {
  const proof::Section part(machine, "segment tree", detail::size_of_curves(curves));
  auto tree = detail::tree_without_lists(machine, curves, sort);
  tree.red = detail::build_lists(
      machine, tree, {0, curves.red_count},
      {"red left ends", "red right ends", "red covers", "red cover of node"}, sort);
  tree.blue = detail::build_lists(
      machine, tree, {curves.red_count, static_cast<Index>(curves.ends.size())},
      {"blue left ends", "blue right ends", "blue covers", "blue cover of node"}, sort);
  return tree;
}

}  // namespace lockstep
