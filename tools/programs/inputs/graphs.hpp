// Lists, trees and graphs, generated or given. Vertices are numbered from 0.
#pragma once

#include <string>
#include <vector>

#include <lockstep/algorithms/graph.hpp>

#include "programs/program.hpp"

namespace lockstep::tools {

using Indices = std::vector<Index>;
using Edges = std::vector<GraphEdge>;

std::vector<std::string> list_families();
/// Each node's successor, or `no_index`.
Indices make_lists(const Input& input);
/// Each node's number of successors, and `no_index` for one on a cycle.
Indices sequential_ranks(const Indices& next);
Intake list_intake(bool allows_cycles);

/// With its answers known from a sequential search.
struct Tree {
  Index root;
  Edges edges;
  Indices parents;
  Indices depths;
};

std::vector<std::string> tree_families();
/// A given tree has the root 0.
Tree make_tree(const Input& input);
Intake tree_intake();

/// Each node's parent. A root is its own.
Indices make_forest(const Input& input);
Intake forest_intake();

struct Graph {
  std::size_t vertices;
  Edges edges;  ///< If generated, at most twice as many.
};

std::vector<std::string> graph_families();
/// Given edges have `width` numbers, of which the first two are their ends.
Graph make_graph(const Input& input, std::size_t width = 2);
Intake graph_intake(std::size_t width = 2);

Index find_root(Indices& parents, Index v);
/// Each vertex by itself, for `find_root`.
Indices singletons(std::size_t n);

template <Machine M, class Edge>
Array<Edge> load_graph(M& machine, std::size_t vertices, const std::vector<Edge>& edges) {
  auto loaded = machine.load("edges", edges);
  machine.show(loaded, ShownAs::graph, {.count = vertices});
  return loaded;
}

}  // namespace lockstep::tools
