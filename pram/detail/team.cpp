#include <lockstep/pram/detail/team.hpp>

#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <exception>
#include <optional>

#include <omp.h>

#include <lockstep/pram/detail/float_mode.hpp>
#include <lockstep/pram/detail/thread_probe.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep::detail {
namespace {

using Clock = std::chrono::steady_clock;

/// OpenMP keeps the workers of each thread's last team for its next.
thread_local std::size_t kept_workers = 0;
/// After the system has refused a thread, it is not asked again for a while.
thread_local Clock::time_point no_growth_until;

/// A child inherits no workers, but GCC's OpenMP would wait for them. So they end before a fork,
/// and parent and child each start new ones when they need them.
void dismiss_workers() {
  if (omp_pause_resource_all(omp_pause_soft) == 0) kept_workers = 0;
}

// Not left to the first team, because the workers may stem from the program's own use of OpenMP.
[[maybe_unused]] const int fork_handler = pthread_atfork(dismiss_workers, nullptr, nullptr);

#ifdef KMP_VERSION_MAJOR

/// LLVM's workers allocate while the next ones start, and the C library reserves many stacks' worth
/// of addresses for each thread that does. So they join one by one, each after a trial of its own.
std::size_t recruit(std::size_t kept, std::size_t workers) {
  for (; kept < workers && startable_threads(1) == 1; ++kept) {
#pragma omp parallel num_threads(kept + 2)
    {
#pragma omp barrier
    }
  }
  return std::min(kept, workers);
}

#else

/// GCC's workers do nothing until all have started.
std::size_t recruit(std::size_t, std::size_t workers) { return workers; }

#endif

/// OpenMP ends the process if a thread fails to start, so a team grows only by threads that did.
std::size_t workers_for(std::size_t threads) {
  const bool is_nested = omp_get_level() > 0;
  if (is_nested && omp_get_active_level() >= omp_get_max_active_levels()) return 0;
  const std::size_t wanted = std::min<std::size_t>(threads, omp_get_thread_limit()) - 1;
  const std::size_t kept = is_nested ? 0 : kept_workers;
  std::size_t workers = std::min(wanted, kept);
  if (wanted > kept && Clock::now() >= no_growth_until) {
    workers += startable_threads(wanted - kept);
    // What ran out is most likely memory, which the work needs too.
    if (workers < wanted) workers /= 2;
    workers = recruit(kept, workers);
    if (workers < wanted) no_growth_until = Clock::now() + std::chrono::seconds(1);
  }
  if (!is_nested && workers > 0) kept_workers = workers;
  return workers;
}

}  // namespace

std::size_t default_threads(std::size_t cpu_quota) {
  const int threads = omp_get_max_threads();
  if (static_cast<std::size_t>(threads) <= cpu_quota) return threads;
  const bool is_chosen =
      std::getenv("OMP_NUM_THREADS") != nullptr || threads != omp_get_num_procs();
  return is_chosen ? threads : cpu_quota;
}

Clock::duration share_among_threads(std::size_t threads, std::size_t begin, std::size_t end,
                                    const std::function<void(std::size_t)>& work) {
  const auto team = static_cast<int>(1 + workers_for(threads));
  if (team == 1) {
    for (std::size_t i = begin; i < end; ++i) work(i);
    return {};
  }
  const FloatMode callers_mode = FloatMode::current();
  const Interruption* const interruption = Interruption::current();
  alignas(64) std::atomic<std::size_t> next = begin;
  std::atomic<Clock::rep> busy = 0;
  std::atomic<bool> has_failed = false;
  std::exception_ptr failure;
  const auto start = Clock::now();
#pragma omp parallel num_threads(team)
  {
    const auto arrival = Clock::now();
    std::optional<FloatModeScope> mode;
    if (omp_get_thread_num() > 0) mode.emplace(callers_mode);
    const Interruption::Scope heeding(interruption);
    try {
      for (std::size_t i = next++; i < end; i = next++) work(i);
    } catch (...) {  // An exception that left the parallel region would end the process.
      if (!has_failed.exchange(true)) failure = std::current_exception();
    }
    busy += (Clock::now() - arrival).count();
  }
  if (failure) std::rethrow_exception(failure);
  return Clock::now() - start - Clock::duration(busy);
}

void share_within_team(std::size_t count, const std::function<void(std::size_t)>& work) {
  const FloatMode callers_mode = FloatMode::current();
  const Interruption* const interruption = Interruption::current();
  std::atomic<bool> has_failed = false;
  std::exception_ptr failure;
  const auto attempt = [&](std::size_t i) {
    try {
      const FloatModeScope mode(callers_mode);
      const Interruption::Scope heeding(interruption);
      if (!has_failed) work(i);
    } catch (...) {
      if (!has_failed.exchange(true)) failure = std::current_exception();
    }
  };
#pragma omp taskgroup
  for (std::size_t i = 0; i < count; ++i) {
#pragma omp task shared(attempt) firstprivate(i)
    attempt(i);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace lockstep::detail
