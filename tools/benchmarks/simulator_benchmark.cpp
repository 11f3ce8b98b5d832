// What simulation costs: its time against a native run, and its memory on a large input.
// Exits with 1 if a target is missed.
#include <sys/resource.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <ctime>
#include <random>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>

#include <lockstep/algorithms/sort.hpp>

namespace lockstep {
namespace {

constexpr double most_slowdown = 10;
constexpr double most_gigabytes = 8;

bool missed = false;

void report(benchmark::State& state, const char* name, double value, double most) {
  state.counters[name] = value;
  if (value <= most) return;
  state.SetLabel("MISSES ITS TARGET");
  missed = true;
}

template <Machine M>
double cpu_seconds_to_sort(M& machine, const std::vector<std::int64_t>& values) {
  const auto keys = machine.load("keys", values);
  const std::clock_t start = std::clock();
  // An order of our own keeps both machines on the same merge sort by comparisons.
  sort(machine, keys, [](std::int64_t a, std::int64_t b) { return a < b; });
  const std::clock_t end = std::clock();
  missed = missed || !std::ranges::is_sorted(machine.unload(keys));
  return static_cast<double>(end - start) / CLOCKS_PER_SEC;
}

/// The machines take turns, so that both meet the same load on the computer.
void checked_sort(benchmark::State& state) {
  std::mt19937_64 random(1);
  std::vector<std::int64_t> values(std::size_t{1} << 20U);
  for (std::int64_t& value : values) value = static_cast<std::int64_t>(random());
  double native_seconds = 0;
  double simulated_seconds = 0;
  while (state.KeepRunning()) {
    Native native(1);
    native_seconds += cpu_seconds_to_sort(native, values);
    Simulator simulator(static_cast<std::size_t>(state.range(0)));
    simulated_seconds += cpu_seconds_to_sort(simulator, values);
  }
  const auto runs = static_cast<double>(state.iterations());
  state.counters["native_ms"] = 1000 * native_seconds / runs;
  state.counters["simulated_ms"] = 1000 * simulated_seconds / runs;
  report(state, "slowdown", simulated_seconds / native_seconds, most_slowdown);
}
BENCHMARK(checked_sort)
    ->ArgName("processors")
    ->Arg(1 << 20)
    ->Arg(1)
    ->Iterations(5)
    ->Unit(benchmark::kMillisecond);

/// The peak resident memory of the whole command, on the worst of its input families.
void first_last_memory(benchmark::State& state) {
  while (state.KeepRunning()) {
    for (const char* family : {"random", "grid", "polyline", "rings", "parabolas"}) {
      const std::string command =
          std::string("'" LOCKSTEP_COMMAND "' run first-last --n 131072 --input ") + family +
          " >/dev/null";
      if (std::system(command.c_str()) != 0) {
        missed = true;
        return state.SkipWithError("the command failed");
      }
    }
  }
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  report(state, "peak_GB", static_cast<double>(usage.ru_maxrss) * 1024 / 1e9, most_gigabytes);
}
BENCHMARK(first_last_memory)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace lockstep

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  return lockstep::missed ? 1 : 0;
}
