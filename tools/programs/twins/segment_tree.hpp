// The sequential twin of the segment tree: inserts each segment from the root down.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <lockstep/algorithms/segment_tree.hpp>
#include <lockstep/geometry/segment_curves.hpp>

namespace lockstep::tools {

using NodeEntries = std::vector<std::pair<Index, Index>>;  // Node and curve.

inline void insert_from_root(Index node, Span slab, Span span, Index curve, NodeEntries& covers,
                             NodeEntries& ends) {
  for (const Index event : {span.left, span.right}) {
    if (slab.left < event && event < slab.right) ends.emplace_back(node, curve);
  }
  if (span.right <= slab.left || slab.right <= span.left) return;
  if (span.left <= slab.left && slab.right <= span.right) {
    covers.emplace_back(node, curve);
    return;
  }
  const Index middle = (slab.left + slab.right) / 2;
  insert_from_root(2 * node, {slab.left, middle}, span, curve, covers, ends);
  insert_from_root(2 * node + 1, {middle, slab.right}, span, curve, covers, ends);
}

/// Whether one colour's cover-lists and end-lists hold the right segments, in any order.
template <Machine M>
bool has_right_lists(M& machine, const TreeLists& lists, const Slabs& slabs,
                     const std::vector<Point>& events, const std::vector<Segment>& segments,
                     Index first_curve) {
  const auto event_of = [&](Point point) {
    return static_cast<Index>(std::lower_bound(events.begin(), events.end(), point) -
                              events.begin());
  };
  std::array<NodeEntries, 2> expected;
  for (Index i = 0; i < segments.size(); ++i) {
    const Segment segment = segments[i].ascending();
    insert_from_root(1, slabs.slab(1), {event_of(segment.from), event_of(segment.to)},
                     first_curve + i, expected[0], expected[1]);
  }

  std::array<NodeEntries, 2> found;
  const auto covers = machine.unload(lists.covers);
  const auto cover_of_node = machine.unload(lists.cover_of_node);
  for (Index node = 1; node < slabs.nodes(); ++node) {
    for (Index i = cover_of_node[node].begin; i < cover_of_node[node].end; ++i) {
      found[0].emplace_back(node, covers[i].curve);
    }
  }
  // Reading end-lists is not part of the count, so it happens on a copy.
  Native host(1);
  Native::Cpu cpu(0);
  const std::array ends = {machine.unload(lists.lefts.sorted), machine.unload(lists.rights.sorted)};
  TreeLists copy;
  copy.lefts.before = host.load("before", machine.unload(lists.lefts.before));
  copy.rights.before = host.load("before", machine.unload(lists.rights.before));
  for (Index node = 1; node < slabs.nodes(); ++node) {
    const std::array<Range, 2> list = copy.end_list(cpu, slabs.slab(node));
    for (const std::size_t side : {0, 1}) {
      for (Index i = list[side].begin; i < list[side].end; ++i) {
        found[1].emplace_back(node, ends[side][i].curve);
      }
    }
  }
  for (const std::size_t kind : {0, 1}) {
    std::sort(expected[kind].begin(), expected[kind].end());
    std::sort(found[kind].begin(), found[kind].end());
  }
  return found == expected;
}

template <Machine M>
bool is_segment_tree(M& machine, const SegmentTree<SegmentPoint>& tree,
                     const std::vector<Segment>& red, const std::vector<Segment>& blue) {
  std::vector<Point> events;
  for (const auto* set : {&red, &blue}) {
    for (const Segment& segment : *set) events.insert(events.end(), {segment.from, segment.to});
  }
  std::sort(events.begin(), events.end());
  events.erase(std::unique(events.begin(), events.end()), events.end());
  return tree.events.size() == events.size() &&
         has_right_lists(machine, tree.red, tree.slabs, events, red, 0) &&
         has_right_lists(machine, tree.blue, tree.slabs, events, blue,
                         static_cast<Index>(red.size()));
}

}  // namespace lockstep::tools
