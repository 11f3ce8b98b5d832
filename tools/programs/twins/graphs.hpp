// Sequential answers on trees, graphs and their matrices. They share no code with the step
// programs.
#pragma once

#include <vector>

#include "programs/inputs/graphs.hpp"

namespace lockstep::tools {

bool is_tour(const Indices& arcs, const Tree& tree);
Indices sequential_ancestors(const Tree& tree, const Edges& queries);

/// Whether each label is a vertex of its component, and the same for all of it.
bool labels_components(const Indices& labels, const Edges& edges);
/// Kruskal's, with the earlier of equal edges first.
std::vector<bool> sequential_forest(const Graph& graph, const Keys& weights);
Indices sequential_components(const Graph& graph);
std::vector<char> sequential_independent_set(const Graph& graph);
bool is_maximal_independent(const std::vector<bool>& set, const Edges& edges);
/// A label for each edge, and `no_index` for a loop.
Indices sequential_blocks(const Graph& graph);
/// Whether the labels differ only in their names. `no_index` keeps its own.
bool is_same_partition(const Indices& some, const Indices& others);

/// Both matrices are given row by row, and each entry of the product has so many `terms`.
Keys sequential_product(const Keys& a, const Keys& b, std::size_t terms);
/// Floyd and Warshall's. The greatest number stands for no edge.
Keys sequential_distances(Keys lengths, std::size_t n);

}  // namespace lockstep::tools
