// Builds interval trees over the x-ranges of two sets of segments, one tree for each set.
#include <algorithm>
#include <vector>

#include <lockstep/algorithms/interval_tree.hpp>

#include "programs/inputs/shapes.hpp"
#include "programs/log_time_sort.hpp"
#include "programs/program.hpp"
#include "programs/twins/brute_force.hpp"
#include "programs/twins/sweeps_and_trees.hpp"

namespace lockstep::tools {
namespace {

using Intervals = std::vector<Interval<double>>;

Intervals make_intervals(const Input& input) {
  Intervals intervals;
  const auto sets = make_segment_sets(input);
  for (const Index tree : {0, 1}) {
    for (const auto& [from, to] : sets[tree]) {
      intervals.push_back({tree, std::min(from.x, to.x), std::max(from.x, to.x)});
    }
  }
  return intervals;
}

/// Stabs a copy of the trees at the intervals' ends, so that the counts are the construction's.
template <Machine M>
bool answers_queries(M& machine, const IntervalTrees<double>& trees, const Intervals& intervals) {
  Native host(1);
  Native::Cpu cpu(0);
  const auto copy = [&](const auto& array) { return host.load("copy", machine.unload(array)); };
  const IntervalTrees<double> copied{
      {copy(trees.nodes.references), copy(trees.nodes.nodes_of_tree), {}},
      copy(trees.lists),
      copy(trees.lists_of_node)};
  const std::size_t n = intervals.size();
  for (std::size_t i = 0; i < n; i += sampling_stride(n, n, std::size_t{1} << 22U)) {
    for (const double key : {intervals[i].low, intervals[i].high}) {
      std::vector<int> reports(n);
      copied.stab(cpu, intervals[i].tree, key, [&](Index interval) { ++reports[interval]; });
      for (std::size_t j = 0; j < n; ++j) {
        const auto& [tree, low, high] = intervals[j];
        if (reports[j] != (tree == intervals[i].tree && low <= key && key <= high ? 1 : 0))
          return false;
      }
    }
  }
  return true;
}

const auto run = [](auto& machine, const Input& input) {
  const Intervals intervals = make_intervals(input);
  const auto loaded = machine.load("intervals", intervals);
  const auto phase = machine.phase("interval trees");
  const Stopwatch watch;
  const auto trees = build_interval_trees(machine, loaded, 2, LogTimeSort());
  const double elapsed = watch.milliseconds();
  return Outcome{answers_queries(machine, trees, intervals), elapsed}
      .against(input, sequential_interval_trees, intervals)
      .showing(input, intervals,
               members("lists", machine.unload(trees.lists), "lists_of_node",
                       machine.unload(trees.lists_of_node)));
};

const AddProgram program({"interval-tree", "Interval trees, several built at once",
                          Claim{Model::crew, bounds::log_n, bounds::n, bounds::n, "Lemma 3"}
                              .with_work(bounds::n_log_n, bounds::n_log_n),
                          segment_families(), on_any_machine(run), large_n},
                         segment_intake(Crossings::allowed));

}  // namespace
}  // namespace lockstep::tools
