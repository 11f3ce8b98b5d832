// A fork over many pairs or queries that tells of its progress.
#pragma once

#include <algorithm>
#include <chrono>
#include <type_traits>

#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// The simulator forks once. Natively, progress can only be told between forks, so there are as
/// many as keep each near a twentieth of a second.
template <Machine M, class Body>
void fork_in_waves(M& machine, const Label& label, std::size_t count, const char* what,
                   const Body& body) {
  using Clock = std::chrono::steady_clock;
  constexpr std::size_t most = std::size_t{1} << 18U;
  const std::size_t least = std::is_same_v<M, Native> ? 4 * machine.processors() : count;
  for (std::size_t done = 0, wave = least; done < count;) {
    machine.report_progress(done, count, what);
    const std::size_t size = std::min(wave, count - done);
    const auto start = Clock::now();
    machine.fork(label, size, [&](std::size_t group) { body(done + group); });
    done += size;
    const bool was_short = Clock::now() - start < std::chrono::milliseconds(25);
    wave = std::max(least, was_short ? std::min(4 * wave, most) : wave / 2);
  }
}

}  // namespace lockstep::detail
