#include "programs/inputs/graphs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "command/random.hpp"

namespace lockstep::tools {
namespace {

constexpr auto most_vertices = static_cast<std::int64_t>(Values::most_numbers);

/// The names of the nodes, in the order in which a family makes them.
Indices make_order(const Input& input, Random& random) {
  Indices order = singletons(input.n);
  if (input.family == "reversed") {
    std::reverse(order.begin(), order.end());
  } else if (input.family == "across-blocks") {
    // The worst for splicing: every task's first node borders those of two other tasks.
    std::ranges::stable_sort(order, {}, [&](Index v) { return v % (log2_up(input.n) + 1); });
  } else if (input.family != "in-order" && input.family != "path") {
    for (std::size_t i = input.n; i > 1; --i) std::swap(order[i - 1], order[random.below(i)]);
  }
  return order;
}

/// One position or −1 for each node.
Indices given_positions(const Values& values, std::int64_t least) {
  const auto n = static_cast<std::int64_t>(values.integers().size());
  Indices positions;
  for (const std::int64_t position : values.integers(1, least, n - 1)) {
    positions.push_back(static_cast<Index>(position));
  }
  return positions;
}

Tree given_tree(const Input& input) {
  const Graph graph = make_graph(input);
  const Values& values = input.given[0];
  Indices sets = singletons(graph.vertices);
  std::vector<Indices> neighbours(graph.vertices);
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    const auto [u, v] = graph.edges[e];
    const Index root = find_root(sets, u);
    if (root == find_root(sets, v))
      values.refuse_at(2 * e, "this edge closes a cycle, and a tree has none");
    sets[root] = find_root(sets, v);
    neighbours[u].push_back(v);
    neighbours[v].push_back(u);
  }
  Tree tree{0, graph.edges, Indices(graph.vertices, no_index), Indices(graph.vertices, 0)};
  tree.parents[0] = 0;
  for (Indices open = {0}; !open.empty();) {
    const Index u = open.back();
    open.pop_back();
    for (const Index v : neighbours[u]) {
      if (tree.parents[v] != no_index) continue;
      tree.parents[v] = u;
      tree.depths[v] = tree.depths[u] + 1;
      open.push_back(v);
    }
  }
  if (const auto apart = std::ranges::find(tree.parents, no_index); apart != tree.parents.end()) {
    values.refuse(fmt::format("this is no tree: no path leads from vertex 0 to vertex {}",
                              apart - tree.parents.begin()));
  }
  return tree;
}

}  // namespace

Indices singletons(std::size_t n) {
  Indices all(n);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

Index find_root(Indices& parents, Index v) {
  while (parents[v] != v) v = parents[v] = parents[parents[v]];
  return v;
}

std::vector<std::string> list_families() {
  return {"random", "in-order", "reversed", "many-lists", "across-blocks"};
}

Indices make_lists(const Input& input) {
  if (!input.given.empty()) return given_positions(input.given[0], -1);
  Random random(input.seed);
  const Indices order = make_order(input, random);
  Indices next(input.n, no_index);
  for (std::size_t i = 1; i < input.n; ++i) {
    if (input.family == "many-lists" && random.below(8) == 0) continue;
    next[order[i]] = order[i - 1];
  }
  return next;
}

Indices sequential_ranks(const Indices& next) {
  Indices previous(next.size(), no_index);
  for (Index v = 0; v < next.size(); ++v) {
    if (next[v] != no_index) previous[next[v]] = v;
  }
  Indices ranks(next.size(), no_index);
  for (Index last = 0; last < next.size(); ++last) {
    if (next[last] != no_index) continue;
    for (Index v = last, rank = 0; v != no_index; v = previous[v]) ranks[v] = rank++;
  }
  return ranks;
}

Intake list_intake(bool allows_cycles) {
  return {"each node's successor, and -1 for the last of a list", [=](const Input& input) {
            const Indices next = make_lists(input);
            const Indices ranks = sequential_ranks(next);
            std::vector<bool> is_taken(next.size());
            for (Index v = 0; v < next.size(); ++v) {
              if (next[v] == no_index) continue;
              if (is_taken[next[v]]) input.given[0].refuse_at(v, "two nodes have this successor");
              is_taken[next[v]] = true;
            }
            for (Index v = 0; v < next.size(); ++v) {
              if (next[v] == v || (ranks[v] == no_index && !allows_cycles)) {
                input.given[0].refuse_at(v, "this node lies on a cycle; a list ends with -1");
              }
            }
            return next.size();
          }};
}

std::vector<std::string> tree_families() {
  return {"random", "path", "shuffled-path", "star", "binary"};
}

Tree make_tree(const Input& input) {
  if (!input.given.empty()) return given_tree(input);
  Random random(input.seed);
  const Indices order = make_order(input, random);
  const auto earlier = [&](std::size_t i) -> std::size_t {
    if (input.family == "random") return random.below(i);
    if (input.family == "star") return 0;
    return input.family == "binary" ? (i - 1) / 2 : i - 1;
  };
  Tree tree{order[0], {}, Indices(input.n, order[0]), Indices(input.n, 0)};
  for (std::size_t i = 1; i < input.n; ++i) {
    const Index parent = order[earlier(i)];
    tree.parents[order[i]] = parent;
    tree.depths[order[i]] = tree.depths[parent] + 1;
  }
  for (Index v = 0; v < input.n; ++v) {
    if (v != tree.root)
      tree.edges.push_back({std::min(v, tree.parents[v]), std::max(v, tree.parents[v])});
  }
  return tree;
}

Intake tree_intake() {
  return {"the edges of a tree with the root 0, such as '0 1, 0 2, 2 3'",
          [](const Input& input) { return make_tree(input).parents.size(); }};
}

Indices make_forest(const Input& input) {
  if (!input.given.empty()) return given_positions(input.given[0], 0);
  Indices parents = make_tree(input).parents;
  // Two more roots, so that not every node has the same answer.
  for (const std::size_t v : {input.n / 8, input.n / 16}) parents[v] = static_cast<Index>(v);
  return parents;
}

Intake forest_intake() {
  return {"each node's parent, and for a root itself", [](const Input& input) {
            const Indices parents = make_forest(input);
            Indices sets = singletons(parents.size());
            for (Index v = 0; v < parents.size(); ++v) {
              const Index root = find_root(sets, parents[v]);
              if (root == v && parents[v] != v)
                input.given[0].refuse_at(v, "this parent closes a cycle");
              sets[v] = root;
            }
            return parents.size();
          }};
}

std::vector<std::string> graph_families() {
  return {"random", "path", "shuffled-path", "star", "binary", "grid"};
}

Graph make_graph(const Input& input, std::size_t width) {
  if (!input.given.empty()) {
    const std::vector<std::int64_t> numbers = input.given[0].integers(width);
    Graph graph{0, {}};
    const auto vertex = [&](std::size_t i) {
      if (numbers[i] < 0 || numbers[i] >= most_vertices) {
        input.given[0].refuse_at(
            i, fmt::format("vertices are numbered from 0 to {}", most_vertices - 1));
      }
      graph.vertices = std::max(graph.vertices, static_cast<std::size_t>(numbers[i]) + 1);
      return static_cast<Index>(numbers[i]);
    };
    for (std::size_t i = 0; i < numbers.size(); i += width)
      graph.edges.push_back({vertex(i), vertex(i + 1)});
    return graph;
  }
  if (input.family != "random" && input.family != "grid") return {input.n, make_tree(input).edges};
  Random random(input.seed);
  const Indices order = make_order(input, random);
  const auto side = static_cast<std::size_t>(std::sqrt(static_cast<double>(input.n)));
  Edges edges;
  for (std::size_t i = 0; i < input.n; ++i) {
    if (input.family == "random") {
      edges.push_back({order[random.below(input.n)], order[random.below(input.n)]});
      continue;
    }
    if (i % side > 0) edges.push_back({order[i - 1], order[i]});
    if (i >= side) edges.push_back({order[i - side], order[i]});
  }
  return {input.n, edges};
}

Intake graph_intake(std::size_t width) {
  return {
      width == 2 ? "edges, such as '0 1, 1 2, 2 0'" : "edges with weights, such as '0 1 7, 1 2 4'",
      [=](const Input& input) {
        const Graph graph = make_graph(input, width);
        return std::max(graph.vertices, divide_up(graph.edges.size(), 2));
      }};
}

}  // namespace lockstep::tools
