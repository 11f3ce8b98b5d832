// The course's programs on lists, trees and graphs, against twins that follow the definitions.
#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

#include <lockstep/algorithms/biconnected_components.hpp>
#include <lockstep/algorithms/independent_set.hpp>
#include <lockstep/algorithms/lowest_common_ancestors.hpp>
#include <lockstep/algorithms/spanning_forest.hpp>
#include <lockstep/algorithms/three_colouring.hpp>
#include <lockstep/algorithms/tree_contraction.hpp>

#include "support/seeds.hpp"

namespace lockstep {
namespace {

using testing::for_each_seed;
using Indices = std::vector<Index>;
using Edges = std::vector<GraphEdge>;

Indices shuffled(std::mt19937& random, std::size_t n) {
  Indices order(n);
  std::iota(order.begin(), order.end(), 0);
  if (random() % 3 > 0) std::shuffle(order.begin(), order.end(), random);
  return order;
}

/// With loops, repeated edges and lone vertices.
Edges random_graph(std::mt19937& random, std::size_t n) {
  Edges edges(n == 0 ? 0 : random() % (2 * n));
  const std::size_t spread = random() % 2 == 0 ? n : 3;
  for (GraphEdge& edge : edges) {
    edge.from = static_cast<Index>(random() % n);
    edge.to = static_cast<Index>((edge.from + random() % spread) % n);
  }
  return edges;
}

/// A label for each vertex's component, under the edges that `counts`.
template <class Counts>
Indices components(std::size_t n, const Edges& edges, const Counts& counts) {
  Indices labels(n);
  std::iota(labels.begin(), labels.end(), 0);
  for (Index e = 0; e < edges.size(); ++e) {
    const Index from = labels[edges[e].from];
    const Index to = labels[edges[e].to];
    if (counts(e)) std::ranges::replace(labels, from, to);
  }
  return labels;
}

TEST(OptimalListRanking, CountsTheNodesThatFollow) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t n) {
    const Indices order = shuffled(random, n);
    const std::size_t cuts = 1 + random() % (2 * n + 1);
    Indices next(n, no_index);
    Indices expected(n, 0);
    for (std::size_t i = 1; i < n; ++i) {
      if (random() % cuts == 0) continue;
      next[order[i]] = order[i - 1];
      expected[order[i]] = expected[order[i - 1]] + 1;
    }
    ASSERT_EQ(machine.unload(rank_lists_optimally(machine, machine.load("next", next))), expected);
  });
}

TEST(OptimalListRanking, KeepsItsBoundsWhereAllBiddersAreNeighbours) {
  for (const std::size_t levels : {8, 11, 14}) {
    const std::size_t block = levels + 1;
    const std::size_t tasks = (std::size_t{1} << levels) / block;
    // The list goes through the first nodes of all blocks, then through the second, and so on.
    Indices next(tasks * block, no_index);
    const auto node = [&](std::size_t i) {
      return static_cast<Index>(i % tasks * block + i / tasks);
    };
    for (std::size_t i = 1; i < next.size(); ++i) next[node(i - 1)] = node(i);
    Simulator machine(tasks);
    EXPECT_EQ(machine.unload(rank_lists_optimally(machine, machine.load("next", next)))[0],
              next.size() - 1);
    EXPECT_LT(machine.cost().time, 130 * levels);
    EXPECT_LT(machine.cost().work, 75 * next.size());
  }
}

TEST(ThreeColouring, PartsNeighboursInListsAndCycles) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t n) {
    Indices next = shuffled(random, n);
    for (Index v = 0; v < n; ++v) {
      if (next[v] == v || random() % 20 == 0) next[v] = no_index;
    }
    const Indices colours = machine.unload(three_colouring(machine, machine.load("next", next)));
    for (Index v = 0; v < n; ++v) {
      ASSERT_LT(colours[v], 3);
      ASSERT_TRUE(next[v] == no_index || colours[v] != colours[next[v]]);
    }
  });
}

TEST(TreeContraction, GivesTheValueOfAnyShape) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t n) {
    const Indices names = shuffled(random, 2 * n + 1);
    std::vector<ExpressionNode<std::uint64_t>> nodes(names.size());
    std::vector<std::pair<Index, std::uint64_t>> open;
    for (std::size_t i = 0; i <= n; ++i)
      open.emplace_back(names[i], nodes[names[i]].value = 1 + random() % 9);
    const std::size_t shape = random() % 3;
    for (std::size_t i = n + 1; i < names.size(); ++i) {
      const std::size_t at = shape == 0   ? 0
                             : shape == 1 ? open.size() - 2
                                          : random() % (open.size() - 1);
      const auto [left, a] = open[at];
      const auto [right, b] = open[at + 1];
      const std::size_t kind = random() % 3;
      nodes[names[i]] = {static_cast<Operator>(1 + kind), left, right};
      open[at + 1] = {names[i], kind == 0 ? a + b : kind == 1 ? a - b : a * b};
      open.erase(open.begin() + static_cast<std::ptrdiff_t>(at));
    }
    ASSERT_EQ(evaluate_expression(machine, machine.load("nodes", nodes), open[0].first),
              open[0].second);
  });
}

TEST(LowestCommonAncestors, AreWhereThePathsToTheRootMeet) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t n) {
    const Indices names = shuffled(random, n + 1);
    const std::size_t reach = 1 + random() % (n + 1);
    Indices parents(n + 1, 0);  // Each is below its child.
    Edges edges;
    for (Index v = 1; v <= n; ++v) {
      parents[v] = static_cast<Index>(v - 1 - random() % std::min<std::size_t>(v, reach));
      edges.push_back({names[v], names[parents[v]]});
      if (random() % 2 == 0) std::swap(edges.back().from, edges.back().to);
    }
    Edges queries;
    Indices expected;
    while (queries.size() < 2 * n + 1) {
      auto u = static_cast<Index>(random() % (n + 1));
      auto v = static_cast<Index>(random() % (n + 1));
      queries.push_back({names[u], names[v]});
      while (u != v) u > v ? u = parents[u] : v = parents[v];
      expected.push_back(names[u]);
    }
    const auto tree = machine.load("edges", edges);
    ASSERT_EQ(machine.unload(lowest_common_ancestors(machine, tree, names[0],
                                                     machine.load("queries", queries))),
              expected);
  });
}

TEST(SpanningForest, HoldsEachEdgeWhoseEndsNoLighterPathJoins) {
  for_each_seed(Model::crcw_priority, [](auto& machine, auto& random, std::size_t size) {
    const std::size_t n = size % 70;
    const Edges edges = random_graph(random, n);
    const std::size_t range = 1 + random() % 20;
    std::vector<WeightedEdge<int>> weighted;
    for (const auto [from, to] : edges)
      weighted.push_back({from, to, static_cast<int>(random() % range) - 3});
    std::vector<bool> expected;
    for (Index e = 0; e < edges.size(); ++e) {
      const Indices labels = components(n, edges, [&](Index other) {
        return std::pair(weighted[other].weight, other) < std::pair(weighted[e].weight, e);
      });
      expected.push_back(labels[edges[e].from] != labels[edges[e].to]);
    }
    ASSERT_EQ(machine.unload(minimum_spanning_forest(machine, n, machine.load("edges", weighted))),
              expected);
  });
}

TEST(IndependentSet, IsIndependentAndMaximal) {
  for_each_seed(Model::crcw_common, [](auto& machine, auto& random, std::size_t n) {
    const Edges edges = random_graph(random, n);
    const std::vector<bool> set =
        machine.unload(maximal_independent_set(machine, n, machine.load("edges", edges)));
    std::vector<bool> has_no_neighbour_in_it(n, true);
    for (const auto [u, v] : edges) {
      if (u != v && set[u]) has_no_neighbour_in_it[v] = false;
      if (u != v && set[v]) has_no_neighbour_in_it[u] = false;
    }
    ASSERT_EQ(set, has_no_neighbour_in_it);
  });
}

TEST(BiconnectedComponents, JoinTheEdgesThatNoVertexParts) {
  for_each_seed(Model::crcw_arbitrary, [](auto& machine, auto& random, std::size_t size) {
    const std::size_t n = size % 45;
    const Edges edges = random_graph(random, n);
    // For each edge, where it lies once each vertex in turn is gone, and with all of them there.
    std::vector<Indices> places(edges.size());
    for (Index gone = 0; gone <= n; ++gone) {
      const Indices labels = components(
          n, edges, [&](Index e) { return edges[e].from != gone && edges[e].to != gone; });
      for (Index e = 0; e < edges.size(); ++e)
        places[e].push_back(labels[edges[e].from == gone ? edges[e].to : edges[e].from]);
    }
    const Indices blocks =
        machine.unload(biconnected_components(machine, n, machine.load("edges", edges)));
    for (Index e = 0; e < edges.size(); ++e) {
      ASSERT_EQ(blocks[e] == no_index, edges[e].from == edges[e].to);
      for (Index other = 0; other < e && blocks[e] != no_index; ++other) {
        ASSERT_TRUE(blocks[other] == no_index ||
                    (blocks[e] == blocks[other]) == (places[e] == places[other]));
      }
    }
  });
}

}  // namespace
}  // namespace lockstep
