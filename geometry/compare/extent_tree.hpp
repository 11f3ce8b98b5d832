// A tree over boxes as points of four dimensions, so that a node's boxes are alike on every side,
// and one group's descent of it. CREW, O(n log n) work and O(n) memory.
#pragma once

#include <array>
#include <cstddef>

#include <lockstep/geometry/compare/diagonals.hpp>
#include <lockstep/geometry/index/corridor.hpp>
#include <lockstep/geometry/index/end_splits.hpp>

namespace lockstep::detail {

struct ExtentTree {
  [[nodiscard]] bool empty() const { return entries.empty(); }

  Array<PlacedSite> entries;  ///< The diagonal of each box in a frame, with its feature.
  Array<Branch> branches;
  Array<BoxNode> hulls;  ///< Around all boxes of each child.
  Array<BoxNode> cores;  ///< Each of those reaches at least as far on every side. May be inverted.
  /// Empty unless the boxes of straight features lie many deep.
  Array<Strays> strays_of_features{};
  Array<Strays> strays_of_branches{};
};

template <Machine M>
ExtentTree build_extent_tree(M& machine, const Array<PlacedSite>& entries) {
  if (entries.empty()) return {};
  const EndSplits splits = split_by_ends(machine, entries, EqualSites::all_stay);
  const std::size_t nodes = splits.branches.size() / fan_out;
  ExtentTree tree{entries, splits.branches, allocate<BoxNode>(machine, "hulls", nodes),
                  allocate<BoxNode>(machine, "cores", nodes)};
  machine.step({"bound extents", 8 * fan_out}, nodes, [=](auto& cpu) {
    BoxNode hulls;
    BoxNode cores;
    for (std::size_t k = 0; k < fan_out; ++k) {
      const Range range = cpu.read(tree.branches, cpu.id() * fan_out + k).sites;
      EndBoxes ends;
      for (Index i = range.begin; i < range.end; ++i)
        ends = ends.with(cpu.read(entries, i).segment);
      hulls.set_child(k, {ends.from.low, ends.to.high});
      cores.set_child(k, {ends.from.high, ends.to.low});
    }
    cpu.write(tree.hulls, cpu.id(), hulls);
    cpu.write(tree.cores, cpu.id(), cores);
  });
  return tree;
}

template <Machine M>
void add_strays(M& machine, ExtentTree& tree, const Array<Strays>& of_features) {
  tree.strays_of_features = of_features;
  tree.strays_of_branches =
      tabulate(machine, {"strays of branches", 16}, tree.branches.size(), [=](auto& cpu, Index k) {
        const Range range = cpu.read(tree.branches, k).sites;
        Strays all;
        for (Index i = range.begin; i < range.end; ++i)
          all = all | cpu.read(of_features, cpu.read(tree.entries, i).position);
        return all;
      });
}

/// Squared lower bounds on the distance of one feature from others, by their boxes. Each is less
/// the error of a distance, so that a search gives what trying every pair would. No node's bound is
/// above that of a box in it.
struct ExtentBound {
  enum Kind {
    touches,  ///< It comes within the distance of a part of the other.
    inside,   ///< On every side, the other reaches to within the distance of its box.
    alike,    ///< And the other way round.
    along,    ///< As `inside`, and its `probes` come within the distance of the other's diagonal.
  };

  template <Kind kind>
  [[nodiscard, gnu::always_inline]] double squared(const Box& hull, const Box& core) const {
    const auto most = [](double a, double b) { return greater_of(greater_of(a, b), 0); };
    Point apart{most(hull.low.x - own.high.x, own.low.x - hull.high.x),
                most(hull.low.y - own.high.y, own.low.y - hull.high.y)};
    Point beyond = apart;
    if (kind != touches) {
      beyond = {most(hull.low.x - own.low.x, own.high.x - hull.high.x),
                most(hull.low.y - own.low.y, own.high.y - hull.high.y)};
    }
    if (kind == alike) {
      beyond = {greater_of(beyond.x, most(own.low.x - core.low.x, core.high.x - own.high.x)),
                greater_of(beyond.y, most(own.low.y - core.low.y, core.high.y - own.high.y))};
    }
    const double side =
        greater_of(greater_of(hull.high.x, own.high.x) - lesser_of(hull.low.x, own.low.x),
                   greater_of(hull.high.y, own.high.y) - lesser_of(hull.low.y, own.low.y));
    // The outermost point on one axis is at least the boxes' gap away on the other.
    return greater_of(beyond.x * beyond.x + apart.y * apart.y,
                      beyond.y * beyond.y + apart.x * apart.x) -
           (0x1p-42 * side * (side + widest) + 0x1p-1000);
  }

  template <Kind kind>
  [[nodiscard]] Lanes squared(const BoxNode& hulls, const BoxNode& cores) const {
    Lanes found;
#pragma GCC unroll 1  // Or the loop is gone before it can become vector instructions.
    for (std::size_t k = 0; k < fan_out; ++k)
      found[k] = squared<kind>(hulls.child(k), cores.child(k));
    return found;
  }

  /// Raises the bounds by the diagonals, and to that of their node, which may be the better one.
  [[nodiscard]] Lanes raised(Lanes bounds, const BoxNode& hulls, const BoxNode& cores,
                             const std::array<Strays, fan_out>& strays, double of_node) const {
#pragma GCC unroll 1
    for (std::size_t k = 0; k < fan_out; ++k) {
      const double gap = beyond_diagonals(probes, hulls.child(k), cores.child(k), strays[k]);
      bounds[k] = greater_of(gap * std::abs(gap), greater_of(of_node, bounds[k]));
    }
    return bounds;
  }

  Box own;
  double widest = 0;  ///< By which a feature may be larger than its box in the tree.
  Segment probes{};   ///< Any two points of the feature.
};

/// Calls `visit(feature, bound)` for the entries whose bound is at most `limit`, which is finite
/// and which visits may lower. It goes depth first, and the least bound first.
template <ExtentBound::Kind kind, Machine M, class Visit>
void descend(M& machine, const ExtentTree& tree, const ExtentBound& bound, const double& limit,
             const Visit& visit) {
  with_best_kernels<typename M::Cpu>([&](auto kernels) {
    const auto read_strays = [&](const Array<Strays>& all, const auto& place) {
      std::array<Strays, fan_out> strays;
      for (Index k = 0; k < fan_out; ++k) strays[k] = machine.read(all, place(k));
      return strays;
    };
    const auto visit_leaf = [&](Range leaf, double of_leaf) {
      BoxNode boxes;
      std::array<Index, fan_out> features;
      for (Index k = 0; k < fan_out; ++k) {
        const PlacedSite entry = machine.read(tree.entries, std::min(leaf.begin + k, leaf.end - 1));
        boxes.set_child(k, {entry.segment.from, entry.segment.to});
        features[k] = entry.position;
      }
      Lanes squared = bound.squared<kind>(boxes, boxes);
      if constexpr (kind == ExtentBound::along) {
        const auto strays =
            read_strays(tree.strays_of_features, [&](Index k) { return features[k]; });
        squared = bound.raised(squared, boxes, boxes, strays, of_leaf);
      }
      visit_lanes(kernels, squared, leaf.size(), limit, [&](unsigned k) {
        visit(features[k], squared[k]);
        return true;
      });
    };
    struct Level {
      Lanes squared;
      Index node;
      unsigned open;
    };
    std::array<Level, most_levels> path;
    std::size_t depth = 0;
    const auto enter = [&](Index node, double of_node) {
      constexpr bool needs_cores = kind == ExtentBound::alike || kind == ExtentBound::along;
      const BoxNode hulls = machine.read(tree.hulls, node);
      const BoxNode cores = needs_cores ? machine.read(tree.cores, node) : hulls;
      Level& level = path[depth++] = {bound.squared<kind>(hulls, cores), node, ~0U};
      if constexpr (kind == ExtentBound::along) {
        const auto strays =
            read_strays(tree.strays_of_branches, [&](Index k) { return node * fan_out + k; });
        level.squared = bound.raised(level.squared, hulls, cores, strays, of_node);
      }
    };
    for (enter(0, -unbounded); depth > 0;) {
      Level& level = path[depth - 1];
      level.open &= kernels.at_most(level.squared, limit);
      const unsigned k = level.open == 0 ? 0 : kernels.least(level.squared, level.open);
      // Before the way back too, since control code pays for its turns by reads.
      const Branch branch = machine.read(tree.branches, level.node * fan_out + k);
      if (level.open == 0) {
        --depth;
        continue;
      }
      level.open &= ~(1U << k);
      branch.node == no_index ? visit_leaf(branch.sites, level.squared[k])
                              : enter(branch.node, level.squared[k]);
    }
  });
}

}  // namespace lockstep::detail
