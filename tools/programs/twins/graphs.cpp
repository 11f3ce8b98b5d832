#include "programs/twins/graphs.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

namespace lockstep::tools {

bool is_tour(const Indices& arcs, const Tree& tree) {
  std::vector<bool> taken(2 * tree.edges.size());
  Index here = tree.root;
  for (const Index arc : arcs) {
    if (arc >= taken.size() || taken[arc]) return false;
    taken[arc] = true;
    const GraphEdge edge = tree.edges[arc / 2];
    if (here != (arc % 2 == 0 ? edge.from : edge.to)) return false;
    here = arc % 2 == 0 ? edge.to : edge.from;
  }
  return arcs.size() == taken.size() && here == tree.root;
}

/// Climbs by heavy paths, of which any vertex has O(log n) above it.
Indices sequential_ancestors(const Tree& tree, const Edges& queries) {
  Indices downwards = singletons(tree.parents.size());
  std::ranges::sort(downwards, {}, [&](Index v) { return tree.depths[v]; });
  Indices sizes(downwards.size(), 1);
  for (std::size_t i = downwards.size() - 1; i > 0; --i)
    sizes[tree.parents[downwards[i]]] += sizes[downwards[i]];
  Indices heads = singletons(downwards.size());
  for (const Index v : downwards) {
    if (2 * sizes[v] > sizes[tree.parents[v]]) heads[v] = heads[tree.parents[v]];
  }
  Indices ancestors;
  for (auto [u, v] : queries) {
    while (heads[u] != heads[v]) {
      if (tree.depths[heads[u]] < tree.depths[heads[v]]) std::swap(u, v);
      u = tree.parents[heads[u]];
    }
    ancestors.push_back(tree.depths[u] < tree.depths[v] ? u : v);
  }
  return ancestors;
}

bool labels_components(const Indices& labels, const Edges& edges) {
  Indices parents = singletons(labels.size());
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

std::vector<bool> sequential_forest(const Graph& graph, const Keys& weights) {
  std::vector<std::pair<std::int64_t, Index>> order(graph.edges.size());
  for (Index e = 0; e < order.size(); ++e) order[e] = {weights[e], e};
  std::ranges::sort(order);
  Indices parents = singletons(graph.vertices);
  std::vector<bool> chosen(order.size());
  for (const auto& [weight, e] : order) {
    const Index from = find_root(parents, graph.edges[e].from);
    const Index to = find_root(parents, graph.edges[e].to);
    chosen[e] = from != to;
    parents[std::max(from, to)] = std::min(from, to);
  }
  return chosen;
}

Indices sequential_components(const Graph& graph) {
  Indices parents = singletons(graph.vertices);
  for (const GraphEdge& edge : graph.edges) {
    const Index from = find_root(parents, edge.from);
    const Index to = find_root(parents, edge.to);
    parents[std::max(from, to)] = std::min(from, to);
  }
  for (Index& parent : parents) parent = parents[parent];
  return parents;
}

std::vector<char> sequential_independent_set(const Graph& graph) {
  Indices first(graph.vertices, no_index);
  Edges upwards(graph.edges.size());  // To a vertex, and on to the next edge of the same lower end.
  for (Index e = 0; e < upwards.size(); ++e) {
    const auto [low, high] = std::minmax(graph.edges[e].from, graph.edges[e].to);
    if (low != high) upwards[e] = {high, std::exchange(first[low], e)};
  }
  std::vector<char> is_in(graph.vertices, 1);
  for (Index v = 0; v < graph.vertices; ++v) {
    for (Index e = is_in[v] != 0 ? first[v] : no_index; e != no_index; e = upwards[e].to)
      is_in[upwards[e].from] = 0;
  }
  return is_in;
}

bool is_maximal_independent(const std::vector<bool>& set, const Edges& edges) {
  std::vector<bool> is_covered = set;
  for (const auto [u, v] : edges) {
    if (u != v && set[u] && set[v]) return false;
    if (set[u] || set[v]) is_covered[u] = is_covered[v] = true;
  }
  return is_covered == std::vector<bool>(set.size(), true);
}

/// A depth-first search, in which each edge back to an ancestor merges the tree edges on its cycle.
Indices sequential_blocks(const Graph& graph) {
  std::vector<Edges> leaving(graph.vertices);  // To a vertex, by an edge.
  for (Index e = 0; e < graph.edges.size(); ++e) {
    leaving[graph.edges[e].from].push_back({graph.edges[e].to, e});
    leaving[graph.edges[e].to].push_back({graph.edges[e].from, e});
  }
  Indices blocks = singletons(graph.edges.size());
  Indices depths(graph.vertices, no_index);
  Indices entries(graph.vertices, no_index);  // The tree edge into each vertex.
  Indices tops(graph.edges.size());           // The least depth in each block so far.
  for (Index start = 0; start < graph.vertices; ++start) {
    if (depths[start] != no_index) continue;
    depths[start] = 0;
    for (Indices path = {start}; !path.empty();) {
      const Index u = path.back();
      if (leaving[u].empty()) {
        path.pop_back();
        continue;
      }
      const auto [v, e] = leaving[u].back();
      leaving[u].pop_back();
      if (depths[v] == no_index) {
        depths[v] = depths[u] + 1;
        entries[v] = e;
        tops[e] = depths[u];
        path.push_back(v);
      } else if (depths[v] < depths[u] && e != entries[u]) {
        for (tops[e] = depths[u]; tops[e] > depths[v];) {
          const Index above = find_root(blocks, entries[path[tops[e]]]);
          tops[e] = tops[above];
          blocks[above] = e;
        }
      }
    }
  }
  Indices labels;
  for (Index e = 0; e < graph.edges.size(); ++e) {
    labels.push_back(graph.edges[e].from == graph.edges[e].to ? no_index : find_root(blocks, e));
  }
  return labels;
}

bool is_same_partition(const Indices& some, const Indices& others) {
  std::map<Index, Index> forth = {{no_index, no_index}};
  std::map<Index, Index> back = forth;
  for (std::size_t i = 0; i < some.size(); ++i) {
    if (forth.try_emplace(some[i], others[i]).first->second != others[i]) return false;
    if (back.try_emplace(others[i], some[i]).first->second != some[i]) return false;
  }
  return true;
}

Keys sequential_product(const Keys& a, const Keys& b, std::size_t terms) {
  const std::size_t columns = b.size() / terms;
  Keys product(a.size() / terms * columns);
  for (std::size_t i = 0; i < a.size(); ++i) {
    std::int64_t* sums = &product[i / terms * columns];
    const std::int64_t* row = &b[i % terms * columns];
    const std::int64_t factor = a[i];
    for (std::size_t column = 0; column < columns; ++column) sums[column] += factor * row[column];
  }
  return product;
}

Keys sequential_distances(Keys lengths, std::size_t n) {
  constexpr std::int64_t none = std::numeric_limits<std::int64_t>::max();
  for (std::size_t v = 0; v < n; ++v) lengths[v * n + v] = 0;
  for (std::size_t via = 0; via < n; ++via) {
    for (std::size_t from = 0; from < n; ++from) {
      const std::int64_t there = lengths[from * n + via];
      for (std::size_t to = 0; to < n && there != none; ++to) {
        const std::int64_t on = lengths[via * n + to];
        if (on != none) lengths[from * n + to] = std::min(lengths[from * n + to], there + on);
      }
    }
  }
  return lengths;
}

}  // namespace lockstep::tools
