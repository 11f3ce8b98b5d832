// Counts that grow by stairs, and runs that must keep to their time.
#include <functional>

#include <gmock/gmock.h>

#include <lockstep/pram/machine.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Ticks = std::function<std::size_t(std::size_t log_n)>;

Experiment spending(const Bound& time, const Ticks& ticks) {
  const auto run = [=](Simulator& machine, const Trial& trial) {
    const auto memory = machine.allocate<char>("memory", 1);
    machine.step("spend", 1, [&](auto& cpu) { cpu.charge(ticks(log2_up(trial.n))); });
    return true;
  };
  return {"stairs", {Model::crew, time, bounds::n, bounds::n}, {"one", "alike"}, run};
}

Verdict verdict_on(const Bound& time, const Ticks& ticks) {
  return verify(spending(time, ticks), {.extra_seconds = 1e6, .keeps_to_time = true}).verdict;
}

TEST(Stairs, OfLogLogNExceedABoundThatLacksThem) {
  const Ticks times_log_n = [](std::size_t log_n) { return 5 * log_n * log2_up(log_n); };
  EXPECT_EQ(verdict_on(bounds::log_n, times_log_n), Verdict::exceeds_bound);
  EXPECT_EQ(verdict_on(bounds::constant, [](std::size_t log_n) { return 9 + log2_up(log_n); }),
            Verdict::exceeds_bound);
  EXPECT_NE(verdict_on(bounds::log_n * bounds::log_log_n, times_log_n), Verdict::exceeds_bound);
}

TEST(Stairs, OfALowerTermOrASingleJumpDoNot) {
  EXPECT_NE(verdict_on(bounds::log_n, [](std::size_t log_n) { return log_n + 9 * log2_up(log_n); }),
            Verdict::exceeds_bound);
  EXPECT_EQ(
      verdict_on(bounds::log_n, [](std::size_t log_n) { return log_n * (log_n > 8 ? 9 : 7); }),
      Verdict::holds);
}

TEST(Stairs, AtEvenIntervalsAddUpToALogarithm) {
  for (const std::size_t interval : {2, 3, 4, 5}) {
    const Ticks ticks = [=](std::size_t log_n) {
      std::size_t sum = 0;
      for (std::size_t round = 0; round < log_n; ++round) sum += 5 + round / interval;
      return sum;
    };
    EXPECT_EQ(verdict_on(bounds::log_n, ticks), Verdict::exceeds_bound) << interval;
    EXPECT_NE(verdict_on(bounds::log2_n, ticks), Verdict::exceeds_bound) << interval;
  }
}

TEST(GoingOn, EndsOnceItHasLeftOutFamilies) {
  const auto run = [](Simulator& machine, const Trial& trial) {
    const std::size_t log_n = log2_up(trial.n);
    const bool is_busy = trial.family == "late" && log_n > 12 && log_n < 16;
    const std::size_t more = is_busy ? 5 * (log_n - 12) * (log_n - 12) : 0;
    const auto memory = machine.allocate<char>("memory", 1);
    machine.step("spend", 1, [&](auto& cpu) { cpu.charge(log_n * (20 + more)); });
    return true;
  };
  const Claim claim{Model::crew, bounds::log_n, bounds::n, bounds::n};
  const Verification result =
      verify({"late", claim, {"level", "late"}, run},
             {.max_n = 16384, .extra_seconds = 1e6, .furthest_n = 1U << 22U});
  EXPECT_EQ(result.verdict, Verdict::undecided) << to_text(result);
  EXPECT_THAT(result.notes, Contains(HasSubstr(": level")));
  EXPECT_LE(result.sizes.back(), 1U << 17U);
}

TEST(KeepingToTime, TakesSmallerSizesAndOneOfTheFamiliesThatCostAlike) {
  const Experiment experiment = spending(bounds::log_n, [](std::size_t log_n) { return log_n; });
  const Verification result = verify(experiment, {.extra_seconds = 0, .keeps_to_time = true});
  EXPECT_THAT(result.sizes, ElementsAre(4, 8, 16, 32, 64));
  EXPECT_EQ(result.checks.front().series.size(), 1U);
  EXPECT_THAT(result.notes, Contains(HasSubstr("sizes up to 64, not 32768")));
  EXPECT_THAT(result.notes, Contains(HasSubstr(": alike")));
  EXPECT_EQ(verify(experiment, {.extra_seconds = 0}).sizes.back(), 32768U);
}

TEST(MachineSize, IsTheBoundRoundedUp) {
  EXPECT_EQ(machine_size({.processors = bounds::n_over_log_n}, 64), 11U);
  EXPECT_EQ(machine_size({.processors = bounds::n_over_log_n}, 256), 32U);
  EXPECT_EQ(machine_size({.processors = {.n_power = 4, .root = 5}}, 32), 16U);
}

}  // namespace
}  // namespace lockstep
