// Interval trees, any number built at once (Alt and Scharf, Lemma 3), and stabbing queries.
// CREW, O(n) memory. On n processors it takes O(log n) time beside two sorts of O(n) items.
//
// A tree's nodes are its sorted ends: the middle one is the root, and so on in each half.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

#include <lockstep/algorithms/groups.hpp>
#include <lockstep/algorithms/sort.hpp>

namespace lockstep {

/// The closed interval from `low` to `high` ≥ `low`, in the tree with the number `tree`.
template <Cell Key>
struct Interval {
  Index tree = 0;
  Key low{};
  Key high{};
  LOCKSTEP_FIELDS(tree, low, high)
};

template <Cell Key>
struct IntervalEnd {
  Index group = 0;  ///< A tree among the references, a node in the lists.
  Key key{};
  Index interval = 0;
  LOCKSTEP_FIELDS(group, key, interval)
};

/// The search trees with the node of each interval, before the nodes' lists are sorted.
template <Cell Key>
struct IntervalNodes {
  Array<IntervalEnd<Key>> references;  ///< For each node, its reference value as `key`.
  Array<Range> nodes_of_tree;
  Array<Index> node_of_interval;  ///< The highest node whose reference the interval contains.
};

template <Cell Key>
struct IntervalTrees {
  IntervalNodes<Key> nodes;
  /// For each node, its intervals in order of their low ends, and then in order of their high ends.
  Array<IntervalEnd<Key>> lists;
  Array<Range> lists_of_node;  ///< Positions in `lists`.

  /// Calls `visit(interval)` for the k intervals of a tree that contain `key`, in O(log n + k)
  /// time.
  template <class Cpu, class Visit>
  void stab(Cpu& cpu, Index tree, const Key& key, const Visit& visit) const {
    const proof::Loop turns(cpu,
                            {"a query takes at most ⌈log 2n⌉ + 1 + n turns", bounds::n,
                             "one for each level and each interval"},
                            depth() + lists.size() / 2);
    stab_by_turns(cpu, tree, key, visit);
  }

  [[nodiscard]] std::size_t depth() const { return std::bit_width(nodes.references.size()); }

  /// `stab` for a caller with a lemma on k. It takes at most `depth()` + k turns.
  template <class Cpu, class Visit>
  void stab_by_turns(Cpu& cpu, Index tree, const Key& key, const Visit& visit) const {
    for (Range subtree = cpu.read(nodes.nodes_of_tree, tree); !subtree.empty();) {
      proof::turn(cpu);
      const Index node = subtree.begin + subtree.size() / 2;
      const bool go_left = key < cpu.read(nodes.references, node).key;
      const Range both = cpu.read(lists_of_node, node);
      for (Index i = 0; i < both.size() / 2; ++i) {
        const IntervalEnd<Key> end = cpu.read(lists, go_left ? both.begin + i : both.end - 1 - i);
        if (go_left ? key < end.key : end.key < key) break;
        proof::turn(cpu);
        visit(end.interval);
      }
      subtree = go_left ? Range{subtree.begin, node} : Range{node + 1, subtree.end};
    }
  }
};

namespace detail {

struct ByGroupAndKey {
  template <Cell Key>
  bool operator()(const IntervalEnd<Key>& a, const IntervalEnd<Key>& b) const {
    return a.group != b.group ? a.group < b.group : a.key < b.key;
  }
};

}  // namespace detail

/// `intervals` holds cells with the members of `Interval`, for trees numbered below `trees`.
template <Machine M, Cell Item, class Sort = MergeSort>
auto place_intervals(M& machine, const Array<Item>& intervals, std::size_t trees,
                     const Sort& sort = {}) {
  using Key = decltype(Item::low);
  const proof::Section part(machine, "Lemma 3, the nodes", 2 * intervals.size() + trees);
  const auto references =
      tabulate(machine, detail::layer("references"), 2 * intervals.size(), [=](auto& cpu, Index i) {
        const Item interval = cpu.read(intervals, i / 2);
        return IntervalEnd<Key>{interval.tree, i % 2 == 0 ? interval.low : interval.high, i / 2};
      });
  sort(machine, references, detail::ByGroupAndKey());
  const auto nodes_of_tree =
      group_ranges(machine, "nodes of tree", trees, references.size(),
                   [=](auto& cpu, Index i) { return cpu.read(references, i).group; });
  const auto node_of_interval = tabulate(
      machine, detail::layer("node of interval"), intervals.size(), [=](auto& cpu, Index i) {
        const Item interval = cpu.read(intervals, i);
        const proof::Loop descent(cpu,
                                  {"a descent passes at most ⌊log n⌋ + 1 nodes", bounds::log_n,
                                   "each halves the references"},
                                  std::bit_width(references.size()));
        // The interval's own ends are references, so the descent stops at a node.
        for (Range subtree = cpu.read(nodes_of_tree, interval.tree);;) {
          proof::turn(cpu);
          const Index node = subtree.begin + subtree.size() / 2;
          const Key reference = cpu.read(references, node).key;
          if (interval.high < reference) {
            subtree.end = node;
          } else if (reference < interval.low) {
            subtree.begin = node + 1;
          } else {
            return node;
          }
        }
      });
  return IntervalNodes<Key>{references, nodes_of_tree, node_of_interval};
}

/// Takes the arguments of `place_intervals`.
template <Machine M, Cell Item, class Sort = MergeSort>
auto build_interval_trees(M& machine, const Array<Item>& intervals, std::size_t trees,
                          const Sort& sort = {}) {
  using Key = decltype(Item::low);
  const IntervalNodes<Key> nodes = place_intervals(machine, intervals, trees, sort);
  // No low end lies above its node's reference and no high end below it, and ties keep the low
  // ends first. So one sort of all ends yields both lists of every node.
  const std::size_t n = intervals.size();
  const proof::Section part(machine, "Lemma 3, the lists", 2 * n);
  const auto lists = tabulate(machine, "interval lists", 2 * n, [=](auto& cpu, Index i) {
    const auto number = static_cast<Index>(i < n ? i : i - n);
    const Item interval = cpu.read(intervals, number);
    return IntervalEnd<Key>{cpu.read(nodes.node_of_interval, number),
                            i < n ? interval.low : interval.high, number};
  });
  sort(machine, lists, detail::ByGroupAndKey());
  const auto lists_of_node =
      group_ranges(machine, "lists of node", nodes.references.size(), lists.size(),
                   [=](auto& cpu, Index i) { return cpu.read(lists, i).group; });
  return IntervalTrees<Key>{nodes, lists, lists_of_node};
}

}  // namespace lockstep
