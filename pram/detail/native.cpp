#include <lockstep/pram/native.hpp>

#include <atomic>
#include <chrono>
#include <functional>

#include <lockstep/pram/detail/cell_arena.hpp>
#include <lockstep/pram/detail/cgroups.hpp>
#include <lockstep/pram/detail/team.hpp>
#include <lockstep/pram/interruption.hpp>

namespace lockstep {
namespace {

// The address sanitizer can only guard arrays that are allocated one by one.
#if defined(__SANITIZE_ADDRESS__)
constexpr bool guarded = true;
#elif defined(__has_feature)
constexpr bool guarded = __has_feature(address_sanitizer);
#else
constexpr bool guarded = false;
#endif

using Clock = std::chrono::steady_clock;

/// On a busy computer, each step can wait a whole time slice for a thread that has no core. After
/// such a loss the calling thread works alone for a while, which keeps the losses to a fifth.
thread_local Clock::time_point alone_until;

/// Read once, as that takes longer than a small run. A fork could leave the guard of a static
/// locked.
std::size_t known_cpu_quota() {
  static constinit std::atomic<std::size_t> quota = 0;
  if (quota == 0) quota = detail::cpu_quota();
  return quota;
}

}  // namespace

Native::Native(std::size_t threads)
    : threads_(threads > 0 ? threads : detail::default_threads(known_cpu_quota())) {}

std::shared_ptr<void> Native::allocate_cells(std::size_t count, std::size_t cell_bytes) {
  // An arena starts by clearing a huge page, which a tiny input is better without.
  const std::size_t least_bytes = arena_ ? 1024 : 16384;
  // Groups would queue at its lock for small arrays, and race to make it.
  const bool is_apart = has_native_groups_ && (!arena_ || count * cell_bytes < (1U << 20U));
  if (guarded || is_apart || count > max_array_size || count * cell_bytes < least_bytes) {
    return detail::allocate_cells(count, cell_bytes);
  }
  if (!arena_) arena_ = std::make_shared<detail::CellArena>();
  return arena_->allocate(count * cell_bytes);
}

detail::UntypedArray Native::create(std::size_t count, std::size_t cell_bytes) {
  std::shared_ptr<void> owner = allocate_cells(count, cell_bytes);
  void* cells = owner.get();
  return {cells, count, nullptr, std::move(owner)};
}

void Native::run(std::size_t tasks, std::size_t weight, const void* body,
                 TaskRange run_range) const {
  if (tasks < 2 || tasks * weight < 2 * grain()) {
    poll_interruption();
    return run_range(body, 0, tasks);
  }
  const std::size_t between_polls = std::max<std::size_t>(2 * grain() / weight, 1);
  const auto run_polling = [&](std::size_t begin, std::size_t end) {
    for (; begin < end; begin += between_polls) {
      poll_interruption();
      run_range(body, begin, std::min(begin + between_polls, end));
    }
  };
  if (threads_ == 1) return run_polling(0, tasks);
  // Many chunks for each thread even out tasks of unequal length, but each costs a cache miss.
  const std::size_t chunks =
      std::min(tasks, std::clamp(tasks * weight / grain(), 4 * threads_, 32 * threads_));
  const auto run_chunk = [&](std::size_t chunk) {
    run_polling(tasks * chunk / chunks, tasks * (chunk + 1) / chunks);
  };
  if (has_native_groups_) return detail::share_within_team(chunks, std::cref(run_chunk));
  std::size_t first = 0;
  while (first < chunks && Clock::now() < alone_until) run_chunk(first++);
  if (first == chunks) return;

  const auto lost = detail::share_among_threads(threads_, first, chunks, std::cref(run_chunk));
  if (lost > std::chrono::milliseconds(1)) alone_until = Clock::now() + 4 * lost;
}

}  // namespace lockstep
