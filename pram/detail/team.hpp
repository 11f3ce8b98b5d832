// The one place where Lockstep enters OpenMP, and the care that a guest in another's process owes.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>

namespace lockstep::detail {

/// OpenMP's default, but at most `cpu_quota` unless the user has given OpenMP a number.
std::size_t default_threads(std::size_t cpu_quota);

/// Calls `work(i)` for each i from `begin` to `end` − 1, on up to `threads` threads: on fewer if no
/// more can start. All compute in the caller's floating-point mode, and heed its `Interruption`. If
/// calls throw, one of their exceptions is passed on. Returns by how much this took longer than the
/// threads were busy in sum.
std::chrono::steady_clock::duration share_among_threads(
    std::size_t threads, std::size_t begin, std::size_t end,
    const std::function<void(std::size_t)>& work);

/// The same for i below `count`, from within such a call: by this thread, and by those of its team
/// that have nothing left to do.
void share_within_team(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace lockstep::detail
