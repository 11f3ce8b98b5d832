#include <lockstep/geometry/curves/grid.hpp>
#include <lockstep/geometry/voronoi/build.hpp>

#include "programs/brute_force.hpp"
#include "programs/program.hpp"
#include "programs/shapes.hpp"

namespace lockstep::tools {
namespace {

const AddProgram program(
    {"voronoi", "The Voronoi diagram of segments, through nested random samples",
     Claim{Model::crew, bounds::log2_n, bounds::n, bounds::n_log_n, "", Guarantee::expected}
         .with_work(bounds::n_log2_n, bounds::n_log_n),
     diagram_families(), on_any_machine([](auto& machine, const Input& input) {
       const auto given =
           machine.load("a", make_segment_sets({2 * input.n, input.family, input.seed})[0]);
       const Stopwatch watch;
       const auto segments = machine.in_phase("snap to grid", [&] {
         return detail::snap_to(machine, detail::grid_around(machine, given, {}), given);
       });
       const auto diagram = detail::build_voronoi_diagram(machine, segments, input.seed);
       const double elapsed = watch.milliseconds();
       return Outcome{
           is_voronoi_diagram(machine.unload(diagram.sites.all), machine.unload(diagram.vertices),
                              machine.unload(diagram.edges)),
           elapsed, diagram.rounds};
     }),
     std::size_t{1} << 12U});

}  // namespace
}  // namespace lockstep::tools
