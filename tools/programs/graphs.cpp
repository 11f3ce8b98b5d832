// The textbook programs on lists, trees and graphs.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include <lockstep/algorithms/connected_components.hpp>
#include <lockstep/algorithms/euler_tour.hpp>
#include <lockstep/algorithms/list_ranking.hpp>
#include <lockstep/algorithms/pointer_jumping.hpp>

#include "programs/log_time_sort.hpp"
#include "programs/program.hpp"
#include "programs/random.hpp"

namespace lockstep::tools {
namespace {

using Indices = std::vector<Index>;

/// The names of the nodes, in the order in which a family makes them.
Indices make_order(const Input& input, Random& random) {
  Indices order(input.n);
  std::iota(order.begin(), order.end(), 0);
  if (input.family == "reversed") {
    std::reverse(order.begin(), order.end());
  } else if (input.family != "in-order" && input.family != "path") {
    for (std::size_t i = input.n; i > 1; --i) std::swap(order[i - 1], order[random.below(i)]);
  }
  return order;
}

std::vector<std::string> tree_families() {
  return {"random", "path", "shuffled-path", "star", "binary"};
}

/// A tree, with its answers known from the way it grew.
struct Tree {
  Index root;
  Indices parents;
  Indices depths;
};

Tree make_tree(const Input& input) {
  Random random(input.seed);
  const Indices order = make_order(input, random);
  const auto earlier = [&](std::size_t i) -> std::size_t {
    if (input.family == "random") return random.below(i);
    if (input.family == "star") return 0;
    return input.family == "binary" ? (i - 1) / 2 : i - 1;
  };
  Tree tree{order[0], Indices(input.n, order[0]), Indices(input.n, 0)};
  for (std::size_t i = 1; i < input.n; ++i) {
    const Index parent = order[earlier(i)];
    tree.parents[order[i]] = parent;
    tree.depths[order[i]] = tree.depths[parent] + 1;
  }
  return tree;
}

std::vector<GraphEdge> edges_of(const Tree& tree) {
  std::vector<GraphEdge> edges;
  for (Index v = 0; v < tree.parents.size(); ++v) {
    if (v != tree.root)
      edges.push_back({std::min(v, tree.parents[v]), std::max(v, tree.parents[v])});
  }
  return edges;
}

/// At most 2 n edges.
std::vector<GraphEdge> make_graph(const Input& input) {
  if (input.family != "random" && input.family != "grid") return edges_of(make_tree(input));
  Random random(input.seed);
  const Indices order = make_order(input, random);
  const auto side = static_cast<std::size_t>(std::sqrt(static_cast<double>(input.n)));
  std::vector<GraphEdge> edges;
  for (std::size_t i = 0; i < input.n; ++i) {
    if (input.family == "random") {
      edges.push_back({order[random.below(input.n)], order[random.below(input.n)]});
      continue;
    }
    if (i % side > 0) edges.push_back({order[i - 1], order[i]});
    if (i >= side) edges.push_back({order[i - side], order[i]});
  }
  return edges;
}

Index find_root(Indices& parents, Index v) {
  while (parents[v] != v) v = parents[v] = parents[parents[v]];
  return v;
}

bool labels_components(const Indices& labels, const std::vector<GraphEdge>& edges) {
  Indices parents(labels.size());
  std::iota(parents.begin(), parents.end(), 0);
  for (const GraphEdge& edge : edges) {
    if (labels[edge.from] != labels[edge.to]) return false;
    const Index root = find_root(parents, edge.from);
    parents[root] = find_root(parents, edge.to);
  }
  for (Index v = 0; v < labels.size(); ++v) {
    if (labels[v] >= labels.size() || find_root(parents, labels[v]) != find_root(parents, v))
      return false;
  }
  return true;
}

bool is_tour(const Indices& arcs, const std::vector<GraphEdge>& edges, Index root) {
  std::vector<bool> taken(2 * edges.size());
  Index here = root;
  for (const Index arc : arcs) {
    if (arc >= taken.size() || taken[arc]) return false;
    taken[arc] = true;
    const GraphEdge edge = edges[arc / 2];
    if (here != (arc % 2 == 0 ? edge.from : edge.to)) return false;
    here = arc % 2 == 0 ? edge.to : edge.from;
  }
  return arcs.size() == taken.size() && here == root;
}

const auto run_pointer_jumping = [](auto& machine, const Input& input) {
  Tree forest = make_tree(input);
  // Two more roots, so that not every node has the same answer.
  for (const std::size_t v : {input.n / 8, input.n / 16}) forest.parents[v] = static_cast<Index>(v);
  const auto parents = machine.load("parents", forest.parents);
  const auto phase = machine.phase("pointer jumping");
  const Stopwatch watch;
  jump_to_roots(machine, parents);
  const double elapsed = watch.milliseconds();
  for (Index v = 0; v < input.n; ++v) forest.parents[v] = find_root(forest.parents, v);
  return Outcome{machine.unload(parents) == forest.parents, elapsed};
};

const auto run_list_ranking = [](auto& machine, const Input& input) {
  Random random(input.seed);
  const Indices order = make_order(input, random);
  Indices next(input.n, no_index);
  Indices expected(input.n, 0);
  for (std::size_t i = 1; i < input.n; ++i) {
    if (input.family == "many-lists" && random.below(8) == 0) continue;
    next[order[i]] = order[i - 1];
    expected[order[i]] = expected[order[i - 1]] + 1;
  }
  const auto lists = machine.load("next", next);
  const auto phase = machine.phase("list ranking");
  const Stopwatch watch;
  const auto ranks = rank_lists(machine, lists);
  const double elapsed = watch.milliseconds();
  return Outcome{machine.unload(ranks) == expected, elapsed};
};

const auto run_euler_tour = [](auto& machine, const Input& input) {
  const Tree tree = make_tree(input);
  const std::vector<GraphEdge> edges = edges_of(tree);
  const auto loaded = machine.load("edges", edges);
  const Stopwatch watch;
  const EulerTour tour = euler_tour(machine, loaded, tree.root, LogTimeSort());
  const double elapsed = watch.milliseconds();
  return Outcome{is_tour(machine.unload(tour.arcs), edges, tree.root) &&
                     machine.unload(tour.parents) == tree.parents &&
                     machine.unload(tour.depths) == tree.depths,
                 elapsed};
};

const auto run_components = [](auto& machine, const Input& input) {
  const std::vector<GraphEdge> edges = make_graph(input);
  const auto loaded = machine.load("edges", edges);
  const auto phase = machine.phase("components");
  const Stopwatch watch;
  const auto labels = connected_components(machine, input.n, loaded);
  const double elapsed = watch.milliseconds();
  return Outcome{labels_components(machine.unload(labels), edges), elapsed};
};

Claim log_time(Model model, const char* source) {
  return Claim{model, bounds::log_n, bounds::n, bounds::n, source}.with_work(bounds::n_log_n,
                                                                             bounds::n);
}

const AddProgram jumping({"pointer-jumping", "The root of each node in a forest",
                          log_time(Model::crew, ""), tree_families(),
                          on_any_machine(run_pointer_jumping), large_n});

const AddProgram ranking({"list-ranking",
                          "Each node's distance from the end of its list",
                          log_time(Model::erew, "Wyllie"),
                          {"random", "in-order", "reversed", "many-lists"},
                          on_any_machine(run_list_ranking),
                          large_n});

const AddProgram touring({"euler-tour", "A walk round a tree, and its parents and depths",
                          log_time(Model::crew, "Tarjan and Vishkin"), tree_families(),
                          on_any_machine(run_euler_tour), large_n});

const AddProgram components({"connected-components",
                             "Components of n vertices and at most 2 n edges",
                             log_time(Model::crcw_arbitrary, "Awerbuch and Shiloach"),
                             {"random", "path", "shuffled-path", "star", "binary", "grid"},
                             on_any_machine(run_components),
                             large_n});

}  // namespace
}  // namespace lockstep::tools
