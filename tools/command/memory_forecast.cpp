#include "command/memory_forecast.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include <fmt/core.h>

#include <lockstep/pram/memory_limit.hpp>

namespace lockstep::tools {
namespace {

constexpr std::size_t smallest_probe = 128;
/// Below this rise from one probe to the next, the allocator's and the system's noise prevails.
constexpr double clear_rise = 4e6;
constexpr double precise_rise = 32e6;
constexpr double patience_ms = 500;

/// The peak resident bytes of a child process that does `work`.
std::optional<double> peak_of(const std::function<void()>& work) {
  const pid_t child = fork();
  if (child == 0) {
#ifdef __GLIBC__
    // Makes small arrays go back to the system when freed, as those of a large run do.
    mallopt(M_MMAP_THRESHOLD, 16 * 1024);
#endif
    try {
      work();
    } catch (...) {  // The real run will meet the same failure, and report it.
      _exit(1);
    }
    _exit(0);
  }
  rusage usage{};
  if (child < 0 || wait4(child, nullptr, 0, &usage) != child) return std::nullopt;
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss);
#else
  return static_cast<double>(usage.ru_maxrss) * 1024;
#endif
}

/// Runs the program at size `n`, on a machine that is smaller in proportion.
void run_scaled(const Program& program, const Input& input, AnyMachine machine, std::size_t n) {
  const Input small{n, input.family, input.seed};
  if (const auto* native = std::get_if<Native*>(&machine)) {
    Native probe((*native)->threads());
    program.run(&probe, small);
    return;
  }
  const Simulator& simulator = *std::get<Simulator*>(machine);
  const double share = program.claim.processors.at(n) / program.claim.processors.at(input.n);
  const double processors = std::ceil(share * static_cast<double>(simulator.processors()));
  Simulator probe(static_cast<std::size_t>(processors), simulator.model());
  probe.set_task_grain(simulator.task_grain());
  program.run(&probe, small);
}

}  // namespace

std::size_t require_memory(const Program& program, const Input& input, AnyMachine machine) {
  // Natively, each request of a concurrent write takes a cell, so processors count as well.
  const auto cells = [&](std::size_t n) {
    return std::max(program.claim.memory.at(n), program.claim.processors.at(n));
  };
  const std::size_t available = detail::available_memory();
  const auto room = static_cast<double>(available);
  const Stopwatch watch;
  double forecast = 0;
  double earlier_peak = 0;
  std::size_t earlier_n = 0;
  // The probes are n / 2^k, so that a program which pads to a power of two pads them alike.
  for (std::size_t halvings = log2_up(input.n / smallest_probe); halvings >= 2; --halvings) {
    const std::size_t n = divide_up(input.n, std::size_t{1} << halvings);
    const auto peak = peak_of([&] { run_scaled(program, input, machine, n); });
    if (!peak) break;
    if (earlier_n > 0) {
      const double rise = std::max(*peak - earlier_peak, 0.0);
      const double scale = cells(input.n) / (cells(n) - cells(earlier_n));
      const double generous = (rise + clear_rise / 4) * scale;
      if (generous < room / 2) return static_cast<std::size_t>(generous);
      if (rise >= clear_rise) forecast = rise * scale;
      const bool settled = rise >= precise_rise || forecast > 2 * room;
      // Without a forecast the run goes ahead, and the simulator checks each allocation.
      if (settled || watch.milliseconds() > (forecast > 0 ? patience_ms : 5 * patience_ms)) break;
    }
    earlier_peak = *peak;
    earlier_n = n;
  }
  const auto needed = static_cast<std::size_t>(std::min(forecast, 0x1p62));
  if (needed > available) {
    throw NotEnoughMemory(
        fmt::format("{} on {} input with n = {}", program.name, input.family, input.n), needed,
        available);
  }
  return needed;
}

}  // namespace lockstep::tools
