#include <lockstep/geometry/curves/grid.hpp>
#include <lockstep/geometry/voronoi/build.hpp>

#include "programs/inputs/shapes.hpp"
#include "programs/program.hpp"
#include "programs/twins/brute_force.hpp"

namespace lockstep::tools {
namespace {

/// The diagram is that of the segments as they lie on its grid.
std::size_t size_of_given(const Input& input) {
  Native machine(1);
  const auto given = machine.load("a", given_segments(input.given[0]));
  require_well_behaved(
      input.given[0],
      machine.unload(detail::snap_to(machine, detail::grid_around(machine, given, {}), given)));
  return given.size();
}

const AddProgram program(
    {"voronoi",
     "The Voronoi diagram of segments, through nested random samples",
     Claim{Model::crew, bounds::log2_n, bounds::n, bounds::n_log_n, "", Guarantee::expected}
         .with_work(bounds::n_log2_n, bounds::n_log_n),
     diagram_families(),
     on_any_machine([](auto& machine, const Input& input) {
       const std::vector<Segment> sites =
           input.given.empty() ? make_segment_sets({2 * input.n, input.family, input.seed})[0]
                               : given_segments(input.given[0]);
       const auto given = machine.load("a", sites);
       const Stopwatch watch;
       const auto segments = machine.in_phase("snap to grid", [&] {
         return detail::snap_to(machine, detail::grid_around(machine, given, {}), given);
       });
       const auto diagram = detail::build_voronoi_diagram(machine, segments, input.seed);
       const double elapsed = watch.milliseconds();
       return Outcome{
           is_voronoi_diagram(machine.unload(diagram.sites.all), machine.unload(diagram.vertices),
                              machine.unload(diagram.edges)),
           elapsed, diagram.rounds}
           .showing(input, sites,
                    members("sites", diagram.sites.all.size(), "vertices",
                            machine.unload(diagram.vertices)));
     }),
     std::size_t{1} << 12U,
     {},
     dear_seeds},
    {"segments, such as '0 0 4 1, 4 1 5 3', or a shape file", size_of_given});

}  // namespace
}  // namespace lockstep::tools
