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

template <class Solve>
auto run_components(Solve solve) {
  return on_any_machine([=](auto& machine, const Input& input) {
    const Graph graph = make_graph(input);
    const proof::List items = sparse(machine, graph);
    const auto edges = load_graph(machine, graph.vertices, graph.edges);
    const auto phase = machine.phase("components");
    const Stopwatch watch;
    const auto found = solve(machine, graph.vertices, edges);
    const double elapsed = watch.milliseconds();
    const Indices labels = machine.unload(found);
    return Outcome{labels_components(labels, graph.edges), elapsed}
        .against(input, sequential_components, graph)
        .showing(input, graph.edges, labels);
  });
}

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

template <class Solve>
auto run_forest(Solve solve) {
  return on_any_machine([=](auto& machine, const Input& input) {
    const Graph graph = make_graph(input, 3);
    const Keys weights = make_weights(input, graph.edges.size());
    std::vector<WeightedEdge<std::int64_t>> weighted;
    for (const auto [from, to] : graph.edges)
      weighted.push_back({from, to, weights[weighted.size()]});
    const proof::List items = sparse(machine, graph);
    const auto edges = load_graph(machine, graph.vertices, weighted);
    const Stopwatch watch;
    const auto found = solve(machine, graph.vertices, edges);
    const double elapsed = watch.milliseconds();
    const std::vector<bool> chosen = machine.unload(found);
    return Outcome{chosen == sequential_forest(graph, weights), elapsed}
        .against(input, sequential_forest, graph, weights)
        .showing(input, weighted, chosen);
  });
}

template <class Solve>
auto run_independent_set(Solve solve) {
  return on_any_machine([=](auto& machine, const Input& input) {
    const Graph graph = make_graph(input);
    const proof::List items = sparse(machine, graph);
    const auto edges = load_graph(machine, graph.vertices, graph.edges);
    const Stopwatch watch;
    const auto found = solve(machine, graph.vertices, edges);
    const double elapsed = watch.milliseconds();
    const std::vector<bool> set = machine.unload(found);
    return Outcome{is_maximal_independent(set, graph.edges), elapsed}
        .against(input, sequential_independent_set, graph)
        .showing(input, graph.edges, set);
  });
}

const AddProgram components(
    {"connected-components", "Components of n vertices and at most 2 n edges",
     Claim{Model::crcw_arbitrary, bounds::log_n, bounds::n, bounds::n, "Awerbuch and Shiloach"}
         .with_work(bounds::n_log_n, bounds::n),
     graph_families(),
     run_components([](auto&... given) { return components_by_hooking(given...); }), large_n},
    graph_intake());

const AddProgram forest(
    {"spanning-forest", "The edges of the minimum spanning forest",
     Claim{Model::crcw_priority, bounds::log2_n, bounds::n, bounds::n, "Borůvka"}.with_work(
         bounds::n_log2_n, bounds::n_log_n),
     graph_families(), run_forest([](auto&... given) { return boruvka_forest(given...); }),
     large_n},
    graph_intake(3));

const AddProgram independent(
    {"independent-set", "A maximal set of vertices of which no two are neighbours",
     Claim{Model::crcw_common, bounds::log_n, bounds::n, bounds::n, "Luby", Guarantee::expected}
         .with_work(bounds::n_log_n, bounds::n),
     graph_families(),
     run_independent_set([](auto&... given) { return luby_independent_set(given...); }), large_n},
    graph_intake());

constexpr Bound n_log_star = bounds::n * bounds::log_star_n;

const AddProgram united(
    {"union-find", "Components on few processors, as connected_components finds them there",
     Claim{Model::crew, n_log_star, bounds::log_n, bounds::n, "Hopcroft and Ullman"}.with_work(
         n_log_star* bounds::log_n, bounds::n),
     graph_families(),
     run_components([](auto&... given) { return components_by_union_find(given...); })},
    graph_intake());

const AddProgram kruskal(
    {"kruskal", "The minimum spanning forest on few processors",
     Claim{Model::crew, n_log_star, bounds::log_n, bounds::n, "Kruskal"}.with_work(bounds::n_log_n,
                                                                                   bounds::n_log_n),
     graph_families(), run_forest([](auto&... given) { return kruskal_forest(given...); })},
    graph_intake(3));

const AddProgram greedy(
    {"greedy-independent-set", "A maximal independent set on few processors",
     Claim{Model::crew, bounds::n, bounds::constant, bounds::n}.with_work(bounds::n, bounds::n),
     graph_families(),
     run_independent_set([](auto&... given) { return greedy_independent_set(given...); })},
    graph_intake());

}  // namespace
}  // namespace lockstep::tools
