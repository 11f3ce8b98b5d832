#include <lockstep/geometry/segment_intersections.hpp>

#include "programs/brute_force.hpp"
#include "programs/program.hpp"
#include "programs/shapes.hpp"

namespace lockstep::tools {
namespace {

template <Machine M>
FirstLastPoints solve(M& machine, const Array<Segment>& red, const Array<Segment>& blue) {
  return first_last_segments(machine, red, blue);
}

template <Machine M>
FirstLastPoints solve(M& machine, const Array<ParabolaArc>& red, const Array<ParabolaArc>& blue) {
  const auto curves =
      machine.in_phase("1 segment tree", [&] { return parabola_curves(machine, red, blue); });
  return first_last_points(machine, curves);
}

template <Machine M, class Curve>
Outcome run(M& machine, const std::array<std::vector<Curve>, 2>& sets) {
  const auto red = machine.load("red", sets[0]);
  const auto blue = machine.load("blue", sets[1]);
  const Stopwatch watch;
  const FirstLastPoints found = solve(machine, red, blue);
  const double elapsed = watch.milliseconds();
  return {is_first_last(found, sets[0], sets[1]), elapsed};
}

std::vector<std::string> families() {
  std::vector<std::string> all = segment_families();
  all.emplace_back("parabolas");
  return all;
}

const AddProgram program({"first-last", "Each red curve's first and last point on the blue set",
                          Claim{Model::crew, bounds::log2_n, bounds::n, bounds::n_log_n},
                          families(), on_any_machine([](auto& machine, const Input& input) {
                            return input.family == "parabolas"
                                       ? run(machine, make_parabola_sets(input))
                                       : run(machine, make_segment_sets(input));
                          })});

}  // namespace
}  // namespace lockstep::tools
