// The textbook programs that hook and mark along the edges of a graph.
#include <bit>
#include <cstdint>
#include <vector>

#include <lockstep/algorithms/connected_components.hpp>
#include <lockstep/algorithms/independent_set.hpp>
#include <lockstep/algorithms/spanning_forest.hpp>

#include "command/random.hpp"
#include "programs/inputs/graphs.hpp"
#include "programs/twins/graphs.hpp"

namespace lockstep::tools {
namespace {

/// The claims are in the vertices alone.
template <Machine M>
proof::List sparse(M& machine, const Graph& graph) {
  return {machine,
          {"at most 3 n vertices and edges", bounds::n, "every family has at most 2 n edges"},
          graph.vertices + graph.edges.size(),
          3 * graph.vertices};
}

const auto run_components = [](auto& machine, const Input& input) {
  const Graph graph = make_graph(input);
  const proof::List items = sparse(machine, graph);
  const auto edges = load_graph(machine, graph.vertices, graph.edges);
  const auto phase = machine.phase("components");
  const Stopwatch watch;
  const auto found = connected_components(machine, graph.vertices, edges);
  const double elapsed = watch.milliseconds();
  const Indices labels = machine.unload(found);
  return Outcome{labels_components(labels, graph.edges), elapsed}.showing(input, graph.edges,
                                                                          labels);
};

/// On a path, the weights of a ruler's marks make every round do no more than halve.
Keys make_weights(const Input& input, std::size_t edges) {
  const Keys given = input.given.empty() ? Keys() : input.given[0].integers(3);
  Random random(~input.seed);
  Keys weights;
  for (std::size_t e = 0; e < edges; ++e) {
    if (!given.empty()) {
      weights.push_back(given[3 * e + 2]);
    } else {
      weights.push_back(input.family == "path" ? std::countr_zero(e + 1)
                                               : static_cast<std::int64_t>(random.below(edges)));
    }
  }
  return weights;
}

const auto run_forest = [](auto& machine, const Input& input) {
  const Graph graph = make_graph(input, 3);
  const Keys weights = make_weights(input, graph.edges.size());
  std::vector<WeightedEdge<std::int64_t>> weighted;
  for (const auto [from, to] : graph.edges)
    weighted.push_back({from, to, weights[weighted.size()]});
  const proof::List items = sparse(machine, graph);
  const auto edges = load_graph(machine, graph.vertices, weighted);
  const Stopwatch watch;
  const auto found = minimum_spanning_forest(machine, graph.vertices, edges);
  const double elapsed = watch.milliseconds();
  const std::vector<bool> chosen = machine.unload(found);
  return Outcome{chosen == sequential_forest(graph, weights), elapsed}.showing(input, weighted,
                                                                               chosen);
};

const auto run_independent_set = [](auto& machine, const Input& input) {
  const Graph graph = make_graph(input);
  const proof::List items = sparse(machine, graph);
  const auto edges = load_graph(machine, graph.vertices, graph.edges);
  const Stopwatch watch;
  const auto found = maximal_independent_set(machine, graph.vertices, edges);
  const double elapsed = watch.milliseconds();
  const std::vector<bool> set = machine.unload(found);
  return Outcome{is_maximal_independent(set, graph.edges), elapsed}.showing(input, graph.edges,
                                                                            set);
};

const AddProgram components(
    {"connected-components", "Components of n vertices and at most 2 n edges",
     Claim{Model::crcw_arbitrary, bounds::log_n, bounds::n, bounds::n, "Awerbuch and Shiloach"}
         .with_work(bounds::n_log_n, bounds::n),
     graph_families(), on_any_machine(run_components), large_n},
    graph_intake());

const AddProgram forest({"spanning-forest", "The edges of the minimum spanning forest",
                         Claim{Model::crcw_priority, bounds::log2_n, bounds::n, bounds::n,
                               "Borůvka"}
                             .with_work(bounds::n_log2_n, bounds::n_log_n),
                         graph_families(), on_any_machine(run_forest), large_n},
                        graph_intake(3));

const AddProgram independent(
    {"independent-set", "A maximal set of vertices of which no two are neighbours",
     Claim{Model::crcw_common, bounds::log_n, bounds::n, bounds::n, "Luby", Guarantee::expected}
         .with_work(bounds::n_log_n, bounds::n),
     graph_families(), on_any_machine(run_independent_set), large_n},
    graph_intake());

}  // namespace
}  // namespace lockstep::tools
