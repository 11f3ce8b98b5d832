#include <atomic>
#include <chrono>
#include <stdexcept>
#include <thread>

#include <gtest/gtest.h>

#include <lockstep/pram/interruption.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace {

template <class Work>
void expect_interrupted(const Work& work) {
  const auto check = [&](auto&& machine) {
    Interruption interruption;
    const Interruption::Scope heeding(&interruption);
    EXPECT_THROW(work(machine, interruption), Interrupted);
  };
  check(Native(1));
  check(Native(3));
  check(Simulator(3));
}

TEST(Interruption, EndsAStepBetweenItsTasks) {
  expect_interrupted([](auto& machine, Interruption& interruption) {
    std::atomic<int> late = 0;
    machine.step("many", 10'000'000, [&](auto&) {
      interruption.request();
      if (++late > 50'000) throw std::logic_error("the step went on");
    });
  });
}

TEST(Interruption, EndsControlCodeAtItsNextStep) {
  expect_interrupted([](auto& machine, Interruption& interruption) {
    interruption.request();
    machine.step("one", 1, [](auto&) {});
  });
}

TEST(Interruption, ReachesEndlessTasksOnEveryThreadAndInGroups) {
  const auto endless = [](auto& machine, Interruption& interruption) {
    machine.step({"endless", 1U << 20U}, 6, [&](auto&) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));  // For the others to begin.
      interruption.request();
      const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(5);
      while (std::chrono::steady_clock::now() < end) poll_interruption();
      ADD_FAILURE() << "a task did not hear of it";
    });
  };
  expect_interrupted(endless);
  expect_interrupted([&](auto& machine, Interruption& interruption) {
    machine.fork("halves", 2, [&](std::size_t) { endless(machine, interruption); });
  });
}

TEST(Interruption, ChangesNoCountAndLeavesOtherWorkAlone) {
  const auto work_of = [] {
    Simulator machine(3);
    tabulate(machine, "squares", 100, [](auto&, std::size_t i) {
      poll_interruption();
      return i * i;
    });
    return machine.cost().work;
  };
  Interruption interruption;
  {
    const Interruption::Scope heeding(&interruption);
    EXPECT_EQ(work_of(), 100);
    interruption.request();
    std::thread([&] { EXPECT_EQ(work_of(), 100); }).join();
  }
  EXPECT_EQ(work_of(), 100);
}

}  // namespace
}  // namespace lockstep
