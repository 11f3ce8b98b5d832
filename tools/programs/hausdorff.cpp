#include <lockstep/geometry/hausdorff.hpp>

#include "programs/inputs/shapes.hpp"
#include "programs/program.hpp"
#include "programs/twins/brute_force.hpp"

namespace lockstep::tools {
namespace {

Claim theorem_2() {
  Claim claim{Model::crew,     bounds::log2_n, bounds::n,
              bounds::n_log_n, "Theorem 2",    Guarantee::expected};
  claim.leaves_out =
      "A set that crosses itself is first cut at its crossings. That has no proof, and no tested "
      "input crosses itself.";
  return claim.with_work(bounds::n_log2_n, bounds::n_log_n);
}

const AddProgram program({"hausdorff",
                          "The Hausdorff distance by Voronoi diagrams",
                          theorem_2(),
                          diagram_families(),
                          on_any_machine([](auto& machine, const Input& input) {
                            const auto [a, b] = make_segment_sets(input);
                            const Stopwatch watch;
                            const HausdorffResult result = hausdorff(
                                machine, a, b, {.engine = Engine::voronoi, .seed = input.seed});
                            const double elapsed = watch.milliseconds();
                            return Outcome{is_directed_distance(result.a_to_b, a, b) &&
                                               is_directed_distance(result.b_to_a.value(), b, a),
                                           elapsed}
                                .showing(input, members("a", a, "b", b),
                                         members("distance", result.distance, "a_to_b",
                                                 result.a_to_b, "b_to_a", result.b_to_a));
                          }),
                          std::size_t{1} << 12U,
                          {},
                          dear_seeds},
                         segment_intake(Crossings::allowed));

}  // namespace
}  // namespace lockstep::tools
