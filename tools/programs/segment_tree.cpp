#include <lockstep/algorithms/segment_tree.hpp>
#include <lockstep/geometry/segment_curves.hpp>

#include "programs/inputs/shapes.hpp"
#include "programs/log_time_sort.hpp"
#include "programs/program.hpp"
#include "programs/twins/segment_tree.hpp"
#include "programs/twins/sweeps_and_trees.hpp"

namespace lockstep::tools {
namespace {

const auto run = [](auto& machine, const Input& input) {
  const auto [red, blue] = make_segment_sets(input);
  const auto reds = machine.load("red", red);
  const auto blues = machine.load("blue", blue);
  const auto phase = machine.phase("segment tree");
  const Stopwatch watch;
  const auto tree =
      build_segment_tree(machine, segment_curves(machine, reds, blues), LogTimeSort());
  const double elapsed = watch.milliseconds();
  return Outcome{is_segment_tree(machine, tree, red, blue), elapsed}
      .against(input, sequential_segment_tree, red, blue)
      .showing(input, members("red", red, "blue", blue),
               members("events", machine.unload(tree.events), "spans", machine.unload(tree.spans),
                       "red_covers", machine.unload(tree.red.covers), "blue_covers",
                       machine.unload(tree.blue.covers)));
};

const AddProgram program({"segment-tree",
                          "Red and blue cover-lists and end-lists, before the sort by y",
                          Claim{Model::crew, bounds::log_n, bounds::n, bounds::n_log_n, "Section 2"}
                              .with_work(bounds::n_log_n, bounds::n_log_n),
                          segment_families(), on_any_machine(run), large_n},
                         segment_intake(Crossings::refused));

}  // namespace
}  // namespace lockstep::tools
