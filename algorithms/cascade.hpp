// Fractional cascading (Chazelle and Guibas) on one colour's cover-lists: a point is located in all
// lists above its leaf in O(log n) time, where a binary search in each takes O(log² n).
// Building takes, on CREW, O(log² n) time on n processors and O(n log n) memory.
//
// A node's *catalogue* is its cover-list merged with every fourth curve of its parent's catalogue.
// Samples pass downwards, since a parent's curves span its children's slabs but not the reverse.
// They at most double the total size, and a rank in a catalogue leaves four possible ranks in the
// parent's.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

#include <lockstep/algorithms/curve_order.hpp>
#include <lockstep/algorithms/scan.hpp>

namespace lockstep {

struct CatalogueEntry {
  Index curve = 0;
  Index own = 0;  ///< How many entries up to this one are of the node's own cover-list.
  LOCKSTEP_FIELDS(curve, own)
};

struct Cascade {
  static constexpr Index stride = 4;

  Slabs slabs;
  Array<Index> ends;  ///< Node v has the entries from `ends[v − 1]` to before `ends[v]`.
  Array<CatalogueEntry> entries;

  template <class Cpu>
  Range catalogue(Cpu& cpu, Index node) const {
    const Index begin = cpu.read(ends, node - 1);
    return {begin, cpu.read(ends, node)};
  }

  /// Calls `visit(level, rank)` for each node from `leaf` up to the root, with the number of curves
  /// in its cover-list for which `is_below(curve)` holds. That must describe one point over the
  /// leaf.
  template <class Cpu, class IsBelow, class Visit>
  void locate(Cpu& cpu, Index leaf, const IsBelow& is_below, const Visit& visit) const {
    Index samples_below = 0;
    const proof::Loop turns(cpu,
                            {"locating takes at most 3 turns on each level, and one binary search",
                             bounds::log_n, "a rank leaves four ranks in the parent's catalogue"},
                            std::size_t{3} * slabs.levels() + std::bit_width(entries.size()));
    for (Index level = 0; level < slabs.levels(); ++level) {
      proof::turn(cpu);
      const Range list = catalogue(cpu, slabs.node_over(leaf, level));
      const Index from = list.begin + stride * samples_below;
      const Index to = level == 0 ? list.end : std::min(list.end, from + stride - 1);
      const Index found = detail::halve_until(
          cpu, from, to, [&](Index i) { return is_below(cpu.read(entries, i).curve); });
      const Index own_below = found == list.begin ? 0 : cpu.read(entries, found - 1).own;
      samples_below = found - list.begin - own_below;
      visit(level, own_below);
    }
  }
};

namespace detail {

/// Entry `position` of a node's catalogue, by a binary search for where it cuts the two lists.
template <class Cpu, class Curves>
CatalogueEntry catalogue_entry(Cpu& cpu, const CurveOrder<Curves>& order, const TreeLists& lists,
                               const Cascade& cascade, Index node, Index position) {
  const Range covers = cpu.read(lists.cover_of_node, node);
  const Range parent = node == 1 ? Range{} : cascade.catalogue(cpu, node / 2);
  const Index samples = parent.size() / Cascade::stride;
  const auto own = [&](Index i) { return cpu.read(lists.covers, covers.begin + i).curve; };
  const auto sample = [&](Index i) {
    return cpu.read(cascade.entries, parent.begin + Cascade::stride * (i + 1) - 1).curve;
  };
  const auto own_is_lower = [&](Index i, Index j) {
    const Index curve = own(i);
    return order.side_of_curve(cpu, curve, sample(j)) == Sign::positive;
  };
  const Index i = partition_point(cpu, position - std::min(position, samples),
                                  std::min(position, covers.size()),
                                  [&](Index k) { return own_is_lower(k, position - k - 1); });
  const Index j = position - i;
  if (i < covers.size() && (j == samples || own_is_lower(i, j))) return {own(i), i + 1};
  return {sample(j), i};
}

}  // namespace detail

/// `lists` is `order.tree.red` or `order.tree.blue`.
template <Machine M, WellBehavedCurves Curves>
Cascade build_cascade(M& machine, const CurveOrder<Curves>& order, const TreeLists& lists) {
  const std::size_t nodes = order.tree.slabs.nodes();
  const proof::Section part(machine, "cascade", detail::size_of_curves(order.curves));
  const auto for_each_level = [&](const auto& visit) {
    const proof::Sweep levels(
        machine,
        {"at most ⌈log n⌉ + 1 levels", bounds::log_n, "the tree has fewer than 2 n leaves"},
        log2_up(order.tree.events.size()) + 1);
    for (std::size_t first = 1; first < nodes; first *= 2) {
      proof::turn(machine);
      visit(first);
    }
  };
  const auto ends = machine.template allocate<Index>("catalogue ends", nodes);
  machine.write(ends, 0, 0);
  for_each_level([&](std::size_t first) {
    machine.step("size the catalogues", first, [=](auto& cpu) {
      const std::size_t node = first + cpu.id();
      const Index samples = cpu.read(ends, node / 2) / Cascade::stride;
      cpu.write(ends, node, samples + cpu.read(lists.cover_of_node, node).size());
    });
  });
  prefix_sum(machine, ends);

  Cascade cascade{
      order.tree.slabs, ends,
      machine.template allocate<CatalogueEntry>("catalogues", machine.read(ends, nodes - 1))};
  const proof::List entries(machine,
                            {"the catalogues of k curves have at most 4 k (⌈log n⌉ + 1) entries",
                             bounds::n_log_n, "samples at most double the cover-lists"},
                            cascade.entries, 2 * lists.most_entries());
  for_each_level([&](std::size_t first) {
    const Index begin = machine.read(ends, first - 1);
    const Index end = machine.read(ends, 2 * first - 1);
    machine.step({"merge covers and samples", 32}, end - begin, [=](auto& cpu) {
      const auto i = static_cast<Index>(begin + cpu.id());
      const Index node = partition_point(cpu, first, 2 * first - 1,
                                         [&](Index v) { return cpu.read(ends, v) <= i; });
      const Index position = i - cpu.read(ends, node - 1);
      cpu.write(cascade.entries, i,
                detail::catalogue_entry(cpu, order, lists, cascade, node, position));
    });
  });
  return cascade;
}

}  // namespace lockstep
