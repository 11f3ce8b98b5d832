// The Voronoi engine against CGAL's sequential diagram, on one pair of shapes and in one run.
// Usage: voronoi_benchmark A B [Google Benchmark options]
#include <array>
#include <cstdio>
#include <exception>
#include <vector>

#include <benchmark/benchmark.h>

#include <lockstep/geometry/curves/grid.hpp>
#include <lockstep/geometry/curves/snap_rounding.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/read_shape.hpp>
#include <lockstep/geometry/voronoi/build.hpp>

#include "voronoi/cgal_diagram.hpp"

namespace lockstep::detail {
namespace {

using Segments = std::vector<Segment>;

Segments cleaned(const Grid& grid, Segments segments) {
  for (auto& [from, to] : segments) {
    from = grid.snapped(from);
    to = grid.snapped(to);
  }
  segments = snap_round(segments);
  std::sort(segments.begin(), segments.end());
  segments.erase(std::unique(segments.begin(), segments.end()), segments.end());
  return segments;
}

/// The time in step programs, or in those of the phases whose name begins with `prefix`.
double step_ms(const Native& machine, std::string_view prefix = "") {
  double total = 0;
  for (const PhaseTime& phase : machine.phase_times()) {
    if (!phase.on_host && phase.name.starts_with(prefix)) total += phase.milliseconds;
  }
  return total;
}

void compare(benchmark::State& state, const std::array<Segments, 2>& shapes) {
  Native host(1);
  const Grid grid = grid_around(host, host.load("a", shapes[0]), host.load("b", shapes[1]));
  auto& counters = state.counters;
  while (state.KeepRunning()) {
    double cgal_ms = 0;
    for (const std::size_t side : {0, 1}) {
      const std::string name = side == 0 ? "a" : "b";
      const Segments segments = cleaned(grid, shapes[side]);
      Native machine(2);
      const VoronoiDiagram diagram = build_voronoi_diagram(machine, machine.load(name, segments));
      const double baseline_ms = cgal_diagram(segments, machine.unload(diagram.sites)).insertion_ms;
      counters["cgal_" + name + "_ms"] = baseline_ms;
      counters["diagram_" + name + "/cgal"] = step_ms(machine, "Voronoi diagram") / baseline_ms;
      cgal_ms += baseline_ms;
    }
    Native one_thread(1);
    hausdorff(one_thread, shapes[0], shapes[1], {.engine = Engine::voronoi});
    Native two_threads(2);
    hausdorff(two_threads, shapes[0], shapes[1], {.engine = Engine::voronoi});
    counters["all_steps/cgal"] = step_ms(two_threads) / cgal_ms;
    counters["speedup"] = step_ms(one_thread) / step_ms(two_threads);
  }
}

}  // namespace
}  // namespace lockstep::detail

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (argc != 3) {
    std::fputs("usage: voronoi_benchmark A B [Google Benchmark options]\n", stderr);
    return 2;
  }
  const std::array shapes = {lockstep::read_shape(argv[1]).segments,
                             lockstep::read_shape(argv[2]).segments};
  benchmark::RegisterBenchmark("voronoi", lockstep::detail::compare, shapes)
      ->Iterations(1)
      ->Unit(benchmark::kSecond);
  benchmark::RunSpecifiedBenchmarks();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
