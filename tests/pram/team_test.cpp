// Threads in a process that forks, that may not start them, or that has its own way of rounding.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cfenv>
#include <cstdlib>
#include <functional>
#include <thread>

#include <gtest/gtest.h>

#include <lockstep/pram/detail/cgroups.hpp>
#include <lockstep/pram/detail/team.hpp>
#include <lockstep/pram/detail/thread_probe.hpp>
#include <lockstep/pram/machine.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep {
namespace {

bool holds_in_a_child(const std::function<bool()>& condition) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(120);  // Ends a child that hangs.
    _exit(condition() ? 0 : 3);
  }
  int status = -1;
  return waitpid(child, &status, 0) == child && status == 0;
}

/// A new thread has no team yet, and no memory of a busy computer or of a refusal.
bool holds_on_a_new_thread(const std::function<bool()>& condition) {
  bool holds = false;
  std::thread([&] { holds = condition(); }).join();
  return holds;
}

bool steps_rightly(std::size_t threads) {
  constexpr std::size_t n = 100000;
  Native machine(threads);
  const auto cells =
      machine.unload(tabulate(machine, "cells", n, [](auto&, Index i) { return i; }));
  for (Index i = 0; i < n; ++i) {
    if (cells[i] != i) return false;
  }
  return true;
}

/// Returns only if two threads run `visit`.
bool meets_another_thread(const std::function<void()>& visit = [] {}) {
  std::atomic<int> arrived = 0;
  detail::share_among_threads(2, 0, 2, [&](std::size_t) {
    visit();
    ++arrived;
    while (arrived < 2) std::this_thread::yield();
  });
  return arrived == 2;
}

bool verifies(std::size_t threads) {
  const Experiment experiment{"one step",
                              {Model::crew, bounds::constant, bounds::n, bounds::n},
                              {"any"},
                              [](Simulator& machine, const Trial& trial) {
                                tabulate(machine, "cells", trial.n, [](auto&, Index) { return 1; });
                                return true;
                              }};
  return !verify(experiment, {.max_n = 1024, .repeats = threads, .threads = threads}).rejected();
}

TEST(Fork, ChildGrandchildAndParentAllGoOnWithThreads) {
  EXPECT_TRUE(holds_in_a_child([] {
    const auto works = [] { return steps_rightly(2) && meets_another_thread() && verifies(2); };
    return works() && holds_in_a_child([&] { return works() && holds_in_a_child(works); }) &&
           works();
  }));
}

TEST(Fork, AChildGoesOnAfterTheProgramsOwnOpenMp) {
  const auto fork_after_own_team = [] {
    std::atomic<int> threads = 0;
#pragma omp parallel num_threads(2)
    ++threads;
    return threads == 2 && holds_in_a_child([] { return meets_another_thread(); });
  };
  EXPECT_TRUE(holds_on_a_new_thread(fork_after_own_team));
}

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
bool leave_only(std::size_t megabytes) {
  const auto kilobytes = [] { return detail::number_in("/proc/self/status", "VmSize:"); };
  kilobytes();  // A thread's first allocation reserves addresses, perhaps only after the reading.
  const rlim_t used = kilobytes().value_or(0) << 10U;
  const rlimit limit{used + (megabytes << 20U), used + (megabytes << 20U)};
  return setrlimit(RLIMIT_AS, &limit) == 0;
}

TEST(RefusedThreads, StepsAndVerdictsGoOnWithFewer) {
  for (const std::size_t megabytes : {16, 40, 100}) {
    for (const auto works : {steps_rightly, verifies}) {
      EXPECT_TRUE(holds_in_a_child([&] {
        return holds_on_a_new_thread([&] {
          return leave_only(megabytes) && detail::startable_threads(200) < 200 && works(200);
        });
      })) << megabytes;
    }
  }
}

// The C library reserves 64 MB for each thread that allocates, which may leave the work nothing.
TEST(RefusedThreads, OpenMpNeverEndsTheProcess) {
  const auto works_or_throws = [] {
    try {
      return steps_rightly(200);
    } catch (const std::bad_alloc&) {
      return true;
    }
  };
  for (std::size_t megabytes = 70; megabytes < 500; megabytes += 30) {
    EXPECT_TRUE(holds_in_a_child([&] {
      return holds_on_a_new_thread([&] { return leave_only(megabytes) && works_or_throws(); });
    })) << megabytes;
  }
}
#endif

TEST(RefusedThreads, TheTrialKnowsOpenMpsSpellingsOfAStackSize) {
  EXPECT_EQ(detail::stack_bytes("20000"), 20000U << 10U);
  EXPECT_EQ(detail::stack_bytes("2000500B"), 2000500U);
  EXPECT_EQ(detail::stack_bytes(" 10 M "), 10U << 20U);
  EXPECT_EQ(detail::stack_bytes("1g"), 1U << 30U);
  for (const char* wrong : {"", "M", "10 MB", "10x", "-1"}) {
    EXPECT_EQ(detail::stack_bytes(wrong), std::nullopt) << wrong;
  }
}

TEST(Team, AStepMayRunInsideAnother) {
  std::atomic<int> right = 0;
  meets_another_thread([&] { right += steps_rightly(2) ? 1 : 0; });
  EXPECT_EQ(right, 2);
}

TEST(Team, WorkersRoundAsTheCallerDoesAndThenAsBefore) {
  const auto threads_that_round = [](int direction) {
    std::atomic<int> count = 0;
    meets_another_thread([&] { count += std::fegetround() == direction ? 1 : 0; });
    return count.load();
  };
  EXPECT_EQ(threads_that_round(FE_TONEAREST), 2);
  std::fesetround(FE_UPWARD);
  const int upward = threads_that_round(FE_UPWARD);
  std::fesetround(FE_TONEAREST);
  EXPECT_EQ(upward, 2);

  std::atomic<int> to_nearest = 0;
#pragma omp parallel num_threads(2)
  to_nearest += std::fegetround() == FE_TONEAREST ? 1 : 0;
  EXPECT_EQ(to_nearest, 2);
}

}  // namespace
}  // namespace lockstep
