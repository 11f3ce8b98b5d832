// The textbook programs on forests and on the Euler tour.
#include <algorithm>
#include <vector>

#include <lockstep/algorithms/biconnected_components.hpp>
#include <lockstep/algorithms/euler_tour.hpp>
#include <lockstep/algorithms/lowest_common_ancestors.hpp>
#include <lockstep/algorithms/pointer_jumping.hpp>

#include "command/random.hpp"
#include "programs/inputs/graphs.hpp"
#include "programs/log_time_sort.hpp"
#include "programs/twins/graphs.hpp"

namespace lockstep::tools {
namespace {

const auto run_pointer_jumping = [](auto& machine, const Input& input) {
  const Indices forest = make_forest(input);
  const auto parents = machine.load("parents", forest);
  machine.show(parents, ShownAs::forest);
  const auto phase = machine.phase("pointer jumping");
  const Stopwatch watch;
  jump_to_roots(machine, parents);
  const double elapsed = watch.milliseconds();
  const auto sequential = [](Indices& roots) {
    for (Index v = 0; v < roots.size(); ++v) roots[v] = find_root(roots, v);
    return roots.data();
  };
  Indices roots = forest;
  sequential(roots);
  const Indices result = machine.unload(parents);
  return Outcome{result == roots, elapsed}
      .against(input, sequential, forest)
      .showing(input, forest, result);
};

const auto run_euler_tour = [](auto& machine, const Input& input) {
  const Tree tree = make_tree(input);
  const auto edges = load_graph(machine, tree.parents.size(), tree.edges);
  const Stopwatch watch;
  const EulerTour tour = euler_tour(machine, edges, tree.root, LogTimeSort());
  const double elapsed = watch.milliseconds();
  const Indices arcs = machine.unload(tour.arcs);
  const Indices parents = machine.unload(tour.parents);
  const Indices depths = machine.unload(tour.depths);
  return Outcome{is_tour(arcs, tree) && parents == tree.parents && depths == tree.depths, elapsed}
      .showing(input, members("root", tree.root, "edges", tree.edges),
               members("arcs", arcs, "parents", parents, "depths", depths));
};

Edges make_queries(const Input& input, std::size_t vertices) {
  Edges queries;
  if (!input.given.empty()) {
    const auto ends = input.given[1].integers(2, 0, static_cast<std::int64_t>(vertices) - 1);
    for (std::size_t i = 0; i < ends.size(); i += 2) {
      queries.push_back({static_cast<Index>(ends[i]), static_cast<Index>(ends[i + 1])});
    }
    return queries;
  }
  Random random(~input.seed);
  const auto vertex = [&] { return static_cast<Index>(random.below(vertices)); };
  while (queries.size() < vertices) queries.push_back({vertex(), vertex()});
  return queries;
}

const auto run_ancestors = [](auto& machine, const Input& input) {
  const Tree tree = make_tree(input);
  const Edges queries = make_queries(input, tree.parents.size());
  const auto edges = load_graph(machine, tree.parents.size(), tree.edges);
  const auto pairs = machine.load("queries", queries);
  const Stopwatch watch;
  const auto found = lowest_common_ancestors(machine, edges, tree.root, pairs, LogTimeSort());
  const double elapsed = watch.milliseconds();
  const Indices result = machine.unload(found);
  return Outcome{result == sequential_ancestors(tree, queries), elapsed}.showing(
      input, members("root", tree.root, "edges", tree.edges, "queries", queries), result);
};

const auto run_blocks = [](auto& machine, const Input& input) {
  const Graph graph = make_graph(input);
  const auto edges = load_graph(machine, graph.vertices, graph.edges);
  const Stopwatch watch;
  const auto found = biconnected_components(machine, graph.vertices, edges, LogTimeSort());
  const double elapsed = watch.milliseconds();
  const Indices result = machine.unload(found);
  return Outcome{is_same_partition(result, sequential_blocks(graph)), elapsed}.showing(
      input, graph.edges, result);
};

Claim log_time(Model model, const Bound& memory, const char* source) {
  return Claim{model, bounds::log_n, bounds::n, memory, source}.with_work(bounds::n_log_n,
                                                                          bounds::n);
}

const AddProgram jumping({"pointer-jumping", "The root of each node in a forest",
                          log_time(Model::crew, bounds::n, ""), tree_families(),
                          on_any_machine(run_pointer_jumping), large_n},
                         forest_intake());

const AddProgram touring({"euler-tour", "A walk round a tree, and its parents and depths",
                          log_time(Model::crew, bounds::n, "Tarjan and Vishkin"), tree_families(),
                          on_any_machine(run_euler_tour), large_n},
                         tree_intake());

const AddProgram ancestors({"lowest-common-ancestors",
                            "n queries in a tree, by its Euler tour and range minima",
                            log_time(Model::crew, bounds::n_log_n, ""), tree_families(),
                            on_any_machine(run_ancestors), large_n / 2},
                           {tree_intake().what + "; then pairs of vertices",
                            [](const Input& input) {
                              const std::size_t vertices = make_tree(input).parents.size();
                              return std::max(vertices, make_queries(input, vertices).size());
                            },
                            2});

const AddProgram blocks({"biconnected-components", "The block of each edge",
                         log_time(Model::crcw_arbitrary, bounds::n_log_n, "Tarjan and Vishkin"),
                         graph_families(), on_any_machine(run_blocks)},
                        graph_intake());

}  // namespace
}  // namespace lockstep::tools
