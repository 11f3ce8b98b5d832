// Step 2 in O(log n) time on n processors, as the paper's conclusion proposes, given an index that
// takes O(log² n) time to build. CREW, O(n log n) memory.
//
// Step 2 locates a red curve in a blue cover-list at the point where it enters the node's slab, or
// leaves it. Where that is the curve's own end, the point is the same on all levels, and a cascade
// finds it. Where it is the slab's border, the point differs from node to node, and no cascade can
// carry one answer to the next. But the reds that pass a border do not cross each other, so the
// index keeps them in order of y, and one merge with the cover-lists locates them all.
#pragma once

#include <array>
#include <cstddef>

#include <lockstep/algorithms/cascade.hpp>
#include <lockstep/algorithms/first_last/blue_covers.hpp>
#include <lockstep/algorithms/merge.hpp>

namespace lockstep::detail {

/// On each level a curve is in at most two cover-lists and two end-lists.
inline constexpr Index places_per_level = 4;

inline Index node_of_place(const Slabs& slabs, Span span, Index place) {
  const Index level = place / places_per_level;
  const auto end = static_cast<End>(place % 2);
  return place % places_per_level < 2 ? slabs.covered_node(span, level, end)
                                      : slabs.end_node(span, level, end);
}

/// Whether a curve that is listed at `node` reaches beyond the slab at that end.
inline bool passes_border(const Slabs& slabs, Span span, Index node, End end) {
  const Span slab = slabs.slab(node);
  return end == End::left ? span.left < slab.left : span.right > slab.right;
}

/// A curve at one border of a node's slab.
struct AtBorder {
  Index list = 0;  ///< Where the node's blue cover-list begins.
  Index node = 0;
  Index curve = 0;
  Index number =
      0;  ///< In the index, a red curve's place; in the merge, its position in the index.
  LOCKSTEP_FIELDS(list, node, curve, number)
};

struct SearchIndex {
  Cascade red;
  Cascade blue;
  /// For the left and for the right borders, the reds that pass them, by list and then by y.
  std::array<Array<AtBorder>, 2> passing;
};

inline constexpr proof::Lemma few_at_borders(
    "r reds pass at most 4 r (⌈log n⌉ + 1) borders on each side", bounds::n_log_n,
    "a curve has four places on each level");

/// The order by list and then by y, next to one border of each node's slab.
template <class Curves>
auto border_order(const CurveOrder<Curves>& order, End end) {
  return [=](auto& cpu, const AtBorder& a, const AtBorder& b) {
    if (a.list != b.list) return a.list < b.list;
    const bool a_is_red = a.curve < order.curves.red_count;
    if (a_is_red == (b.curve < order.curves.red_count)) {
      return order.side_of_curve(cpu, a.curve, b.curve) == Sign::positive;
    }
    const Index border = event_at(order.tree.slabs.slab(a.node), end);
    const Sign side_of_blue =
        order.side_near(cpu, std::min(a.curve, b.curve), std::max(a.curve, b.curve), border);
    return (side_of_blue == Sign::positive) == a_is_red;
  };
}

template <Machine M, class Curves, class Sort = MergeSort>
SearchIndex build_search_index(M& machine, const CurveOrder<Curves>& order, const Sort& sort = {}) {
  const proof::Section part(machine, "search index", size_of_curves(order.curves));
  const Slabs slabs = order.tree.slabs;
  const auto passing = [&](End end) {
    const auto phase = machine.phase("reds at borders");
    auto reds = collect<AtBorder>(
        machine, {"reds at borders", 64}, order.curves.red_count,
        [=](auto& cpu, Index red, const auto& emit) {
          const Span span = cpu.read(order.tree.spans, red);
          const proof::Loop places(
              cpu, {"a curve has at most 4 (⌈log n⌉ + 1) places", bounds::log_n, "Section 2"},
              places_per_level * slabs.levels());
          for (Index place = 0; span.left < span.right && place < places_per_level * slabs.levels();
               ++place) {
            proof::turn(cpu);
            cpu.charge();
            const Index node = node_of_place(slabs, span, place);
            if (node == no_index || !passes_border(slabs, span, node, end)) continue;
            const Range blues = cpu.read(order.tree.blue.cover_of_node, node);
            if (!blues.empty()) emit({blues.begin, node, red, place});
          }
        });
    const proof::List list(machine, few_at_borders, reds, 2 * order.tree.red.most_entries());
    sort(machine, reds, border_order(order, end));
    return reds;
  };
  const auto cascade = [&](const TreeLists& lists) {
    const auto phase = machine.phase("cascades");
    return build_cascade(machine, order, lists);
  };
  return {
      cascade(order.tree.red), cascade(order.tree.blue), {passing(End::left), passing(End::right)}};
}

/// For each red curve and each place at which it passes a border, the position in the blue covers
/// of the first curve that is not below it. Other cells stay unwritten.
template <Machine M, class Curves>
Array<Index> locate_at_borders(M& machine, const CurveOrder<Curves>& order,
                               const Array<AtBorder>& passing, End end) {
  const proof::List list(
      machine,
      {"the merge has at most 4 (⌈log n⌉ + 1) entries for each red, and half as many for each blue",
       bounds::n_log_n, "the reds at borders, and the blue cover-lists"},
      passing.size() + order.tree.blue.covers.size(),
      2 * order.tree.red.most_entries() + order.tree.blue.most_entries());
  const auto reds = tabulate(machine, "reds to merge", passing.size(), [=](auto& cpu, Index i) {
    const AtBorder red = cpu.read(passing, i);
    return AtBorder{red.list, red.node, red.curve, i};
  });
  const Array<Cover> covers = order.tree.blue.covers;
  const Array<Range> lists = order.tree.blue.cover_of_node;
  const auto blues = tabulate(machine, "blues to merge", covers.size(), [=](auto& cpu, Index i) {
    const Cover blue = cpu.read(covers, i);
    return AtBorder{cpu.read(lists, blue.node).begin, blue.node, blue.curve, no_index};
  });
  const auto merged = merge(machine, reds, blues, border_order(order, end));
  const std::size_t places = std::size_t{places_per_level} * order.tree.slabs.levels();
  auto strips =
      machine.template allocate<Index>("strips at borders", order.curves.red_count * places);
  machine.step("hand out the strips", merged.size(), [=](auto& cpu) {
    const AtBorder item = cpu.read(merged, cpu.id());
    if (item.number == no_index) return;
    cpu.write(strips, item.curve * places + cpu.read(passing, item.number).number,
              static_cast<Index>(cpu.id() - item.number));
  });
  return strips;
}

/// Each red curve's first (`End::left`) or last crossing with the blue cover-lists of the nodes at
/// which it is listed.
template <Machine M, class Curves>
Array<Candidate> cross_blue_covers(M& machine, const CurveOrder<Curves>& order,
                                   const SearchIndex& index, End end) {
  const proof::Section part(machine, "step 2 by cascading", size_of_curves(order.curves));
  const auto strips =
      locate_at_borders(machine, order, index.passing[static_cast<Index>(end)], end);
  const Slabs slabs = order.tree.slabs;
  const std::size_t places = std::size_t{places_per_level} * slabs.levels();
  return tabulate(
      machine, {"outermost in blue covers", 8 * places}, order.curves.red_count,
      [=](auto& cpu, Index red) {
        const Span span = cpu.read(order.tree.spans, red);
        if (span.left == span.right) return Candidate{};
        Outermost outermost(order, end);
        const auto is_below = [&](Index blue) {
          return order.side_near(cpu, red, blue, event_at(span, end)) == Sign::negative;
        };
        const auto visit = [&](Index level, Index rank) {
          const proof::Loop here(
              cpu, {"a curve has at most 4 places on a level", bounds::constant, "Section 2"},
              places_per_level);
          for (Index place = places_per_level * level; place < places_per_level * (level + 1);
               ++place) {
            proof::turn(cpu);
            cpu.charge();
            const Index node = node_of_place(slabs, span, place);
            const Range blues =
                node == no_index ? Range{} : cpu.read(order.tree.blue.cover_of_node, node);
            if (blues.empty()) continue;
            const Index strip = passes_border(slabs, span, node, end)
                                    ? cpu.read(strips, red * places + place)
                                    : blues.begin + rank;
            cross_strip_bounds(cpu, order, red, blues, strip, common_span(span, slabs.slab(node)),
                               end, outermost);
          }
        };
        index.blue.locate(cpu, end == End::left ? span.left : span.right - 1, is_below, visit);
        return outermost.best();
      });
}

/// For each event at which just one colour ends, the curve of the other that passes through it.
template <Machine M, class Curves>
Array<Index> find_passing_curves(M& machine, const CurveOrder<Curves>& order,
                                 const SearchIndex& index) {
  const proof::Section part(machine, "events by cascading", size_of_curves(order.curves));
  const Label label("curve through event", 8 * std::size_t{order.tree.slabs.levels()});
  return tabulate(machine, label, order.tree.events.size(), [=](auto& cpu, Index event) {
    const auto& tree = order.tree;
    Index passing = no_index;
    const bool red_ends = tree.red.curve_ending_at(cpu, event) != no_index;
    if (red_ends == (tree.blue.curve_ending_at(cpu, event) != no_index)) return passing;
    const TreeLists& lists = red_ends ? tree.blue : tree.red;
    const auto is_below = [&](Index curve) {
      return order.side_of_event(cpu, event, curve) == Sign::positive;
    };
    (red_ends ? index.blue : index.red).locate(cpu, event, is_below, [&](Index level, Index rank) {
      const Range list = cpu.read(lists.cover_of_node, tree.slabs.node_over(event, level));
      if (rank == list.size()) return;
      const Index curve = cpu.read(lists.covers, list.begin + rank).curve;
      if (order.side_of_event(cpu, event, curve) == Sign::zero) passing = curve;
    });
    return passing;
  });
}

}  // namespace lockstep::detail
