#include <lockstep/pram/verify.hpp>

#include <cmath>

#include <gmock/gmock.h>

#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

const Claim log_time{Model::crew, bounds::log_n, bounds::n, bounds::n};

/// An honest O(log n) program on n processors.
Array<int> halve(Simulator& machine, std::size_t n) {
  auto cells = tabulate(machine, "cells", n, [](auto&, std::size_t) { return 1; });
  for (std::size_t half = n / 2; half > 0; half /= 2) {
    machine.step("add", half, [=](auto& cpu) {
      cpu.write(cells, cpu.id(), cpu.read(cells, cpu.id()) + cpu.read(cells, half + cpu.id()));
    });
  }
  return cells;
}

/// Verifies `halve` followed by `more`.
Verification verify_with(
    const std::function<void(Simulator&, const Trial&, const Array<int>&)>& more,
    const Claim& claim = log_time, const VerifyOptions& options = {.max_n = 4096}) {
  const auto run = [&](Simulator& machine, const Trial& trial) {
    const auto cells = halve(machine, trial.n);
    more(machine, trial, cells);
    return machine.read(cells, 0) == static_cast<int>(trial.n);
  };
  return verify({"probe <&>", claim, {"kind", "adverse"}, run}, options);
}

void nothing(Simulator&, const Trial&, const Array<int>&) {}

void spend(Simulator& machine, std::size_t ticks) {
  machine.step("spend", 1, [=](auto& cpu) { cpu.charge(ticks); });
}

TEST(Verify, AcceptsATrueClaimAndReportsItsCounts) {
  const Verification result = verify_with(nothing);
  EXPECT_EQ(result.verdict, Verdict::holds);
  EXPECT_THAT(result.sizes, ElementsAre(64, 128, 256, 512, 1024, 2048, 4096));
  EXPECT_THAT(result.checks[0].series[1].counts, ElementsAre(20, 23, 26, 29, 32, 35, 38));
  EXPECT_EQ(result.checks[1].steepest().excess, 0);
  EXPECT_THAT(to_text(result), ::testing::ContainsRegex("4096 +4096 +38 +3.17 +4096 +1.00\n"));
  EXPECT_THAT(to_json(result), HasSubstr(R"("verdict":"holds","reason":null)"));
  EXPECT_THAT(to_svg({result}), HasSubstr(">probe &#60;&#38;&#62;</text>"));
}

TEST(Verify, RejectsALoopHiddenInOneProcessor) {
  const Verification result =
      verify_with([](Simulator& machine, const Trial& trial, const auto& cells) {
        machine.step("looks like one step", trial.n, [=](auto& cpu) {
          for (std::size_t i = 0; cpu.id() == 7 && i < cells.size(); ++i) cpu.read(cells, i);
        });
      });
  EXPECT_EQ(result.verdict, Verdict::exceeds_bound);
  EXPECT_THAT(to_text(result), HasSubstr("NO, on kind input, time outgrows log n"));
  EXPECT_THAT(result.reason, HasSubstr("in step \"looks like one step\" (tests/pram/verdicts/"));
  EXPECT_TRUE(result.checks[1].holds());
}

TEST(Verify, RejectsOneLogFactorOnOneFamilyHoweverCheapItIs) {
  for (const std::size_t constant : {16, 1000}) {
    const Verification result =
        verify_with([=](Simulator& machine, const Trial& trial, const auto&) {
          const std::size_t log_n = log2_up(trial.n);
          spend(machine, trial.family == "adverse" ? log_n * log_n : constant * log_n);
        });
    EXPECT_EQ(result.verdict, Verdict::exceeds_bound);
    EXPECT_EQ(result.checks[0].worst().family, "adverse");
    EXPECT_EQ(result.checks[0].series[1].decisive, constant == 16);
  }
}

TEST(Verify, FindsASmallStepThatTheNoiseOfTheTotalHides) {
  const Verification result = verify_with([](Simulator& machine, const Trial& trial, const auto&) {
    const std::size_t log_n = log2_up(trial.n);
    spend(machine, 100000 * log_n + log_n % 3 * 1000);
    const auto phase = machine.phase("afterthought");
    machine.step("tidy up", 1, [=](auto& cpu) { cpu.charge(log_n * log_n); });
  });
  EXPECT_EQ(result.checks[0].worst().growth.trend, Trend::within);
  EXPECT_EQ(result.verdict, Verdict::exceeds_bound);
  EXPECT_THAT(result.reason, ::testing::ContainsRegex("step \"tidy up\" .* in \"afterthought\""));
  EXPECT_THAT(to_json(result), HasSubstr(R"("suspects":[{"part":"step \"tidy up\")"));
}

TEST(Verify, LeavesALateJumpUndecidedUntilLargerSizesSettleIt) {
  const auto jump = [](Simulator& machine, const Trial& trial, const auto&) {
    spend(machine, trial.n < 4096 ? 1 : 200);
  };
  const Verification open = verify_with(jump);
  EXPECT_EQ(open.verdict, Verdict::undecided);
  EXPECT_FALSE(open.rejected());
  EXPECT_EQ(open.sizes.back(), 4096U);
  EXPECT_THAT(to_text(open), HasSubstr("What would settle it: sizes up to 65536"));
  const VerifyOptions further{.max_n = 4096, .extra_seconds = 1e9, .furthest_n = 1 << 18};
  const Verification settled = verify_with(jump, log_time, further);
  EXPECT_EQ(settled.verdict, Verdict::holds);
  EXPECT_GT(settled.sizes.back(), 4096U);
  EXPECT_EQ(
      verify_with(jump, log_time, {.max_n = 4096, .extra_seconds = 0, .furthest_n = 1 << 18}).sizes,
      open.sizes);
}

TEST(Verify, KeepsItsVerdictWhenLargerSizesDoNotFit) {
  const auto jump = [](Simulator& machine, const Trial& trial, const auto&) {
    if (trial.n > 4096) throw NotEnoughMemory("the probe", 2, 1);
    spend(machine, trial.n < 4096 ? 1 : 200);
  };
  const VerifyOptions further{.max_n = 4096, .extra_seconds = 1e9, .furthest_n = 1 << 18};
  EXPECT_EQ(verify_with(jump, log_time, further).verdict, Verdict::undecided);
}

TEST(Verify, GivesNoPlainYesToARoundTripThroughTheHost) {
  const Verification result =
      verify_with([](Simulator& machine, const Trial&,
                     const auto& cells) { machine.load("sorted", machine.unload(cells)); },
                  log_time.with_work(bounds::n, bounds::n));
  EXPECT_EQ(result.verdict, Verdict::undecided);
  EXPECT_THAT(result.reason, HasSubstr(R"(unloads "cells" and then loads "sorted")"));
  EXPECT_FALSE(result.work_against_sequential);
  EXPECT_FALSE(result.audited);
  EXPECT_THAT(to_text(result), HasSubstr("Audited: no"));
  EXPECT_EQ(verify_with([](Simulator& machine, const Trial&, const auto& cells) {
              machine.host_phase("sort", [&] { machine.load("sorted", machine.unload(cells)); });
            }).verdict,
            Verdict::holds_where_simulated);
}

TEST(Verify, JudgesWorkAndItsOptimalityAndMeasuresTheTradeOff) {
  const Verification optimal = verify_with(nothing, log_time.with_work(bounds::n, bounds::n));
  EXPECT_EQ(optimal.verdict, Verdict::holds);
  EXPECT_EQ(optimal.checks.back().quantity, "work");
  EXPECT_THAT(to_text(optimal), HasSubstr("Work-optimal: yes"));
  ASSERT_EQ(optimal.trade_off.points.size(), 6U);
  EXPECT_EQ(optimal.trade_off.points.front().time, 1024 + 3 * 1023 + 1);
  EXPECT_EQ(optimal.trade_off.points.back().time, 32U);
  EXPECT_THAT(to_svg({optimal, optimal}), HasSubstr("work of all programs"));
  EXPECT_THAT(to_svg({optimal}), HasSubstr("time at n = 1024, and W / p + T"));

  const auto all_stay_busy = [](Simulator& machine, const Trial& trial, const auto&) {
    for (std::size_t i = 0; i < log2_up(trial.n); ++i) machine.step("busy", trial.n, [](auto&) {});
  };
  EXPECT_THAT(verify_with(all_stay_busy, log_time.with_work(bounds::n, bounds::n)).reason,
              HasSubstr("work outgrows n"));
  const Verification wasteful =
      verify_with(all_stay_busy, log_time.with_work(bounds::n_log_n, bounds::n));
  EXPECT_EQ(wasteful.verdict, Verdict::holds);
  EXPECT_THAT(to_json(wasteful), HasSubstr(R"("work_optimal":false)"));
}

Verdict verdict_on_formula(Bound time, const std::function<double(double n, double m)>& ticks) {
  const auto run = [&](Simulator& machine, const Trial& trial) {
    machine.allocate<bool>("cell", 1);
    spend(machine, std::lround(ticks(static_cast<double>(trial.n), static_cast<double>(trial.m))));
    return true;
  };
  const Claim claim{Model::crew, time, bounds::constant, bounds::constant};
  return verify({"formula", claim, {"only"}, run}, {.extra_seconds = 1e9}).verdict;
}

TEST(Verify, TellsTheBoundsOfTheTextbooksFromTheirNeighbours) {
  using namespace bounds;
  const std::vector<std::pair<Bound, Bound>> true_and_too_low = {
      {log_log_n, constant},      {log_n, log_log_n},        {log_n, log_star_n},
      {sqrt_n, root_of(n, 3)},    {n, n_over_log_n},         {n_over_log_n, sqrt_n},
      {log_n * log_log_n, log_n}, {log_n, log_n / log_log_n}};
  for (const auto& [truth, too_low] : true_and_too_low) {
    const auto ticks = [bound = truth](double n, double) {
      return 100 * bound.at(static_cast<std::size_t>(n)) + 30;
    };
    EXPECT_EQ(verdict_on_formula(truth, ticks), Verdict::holds) << truth.text();
    EXPECT_EQ(verdict_on_formula(too_low, ticks), Verdict::exceeds_bound) << truth.text();
  }
}

TEST(Verify, VariesASecondSizeApartFromTheFirst) {
  const auto sum = [](double n, double m) { return 3 * n + 5 * m; };
  EXPECT_EQ(verdict_on_formula(bounds::n_plus_m, sum), Verdict::holds);
  EXPECT_EQ(verdict_on_formula(bounds::second_size, sum), Verdict::exceeds_bound);
  EXPECT_EQ(verdict_on_formula(bounds::n * bounds::log_m, sum), Verdict::exceeds_bound);
  EXPECT_EQ(verdict_on_formula(bounds::log_n_plus_m,
                               [](double n, double m) { return 10 * std::log2(n * m); }),
            Verdict::holds);
}

TEST(Verify, ChoosesSmallSizesForCubicallyManyProcessors) {
  const auto run = [](Simulator& machine, const Trial& trial) {
    machine.allocate<bool>("matrix", trial.n * trial.n);
    machine.step("all triples", trial.n * trial.n * trial.n, [](auto&) {});
    return true;
  };
  Claim claim{Model::crew, bounds::constant, bounds::n_cubed, bounds::n_squared};
  const Verification result = verify({"triples", claim, {"only"}, run}, {.max_n = 128});
  EXPECT_EQ(result.verdict, Verdict::holds);
  EXPECT_THAT(result.sizes, ElementsAre(4, 8, 16, 32, 64, 128));
  std::size_t largest = 0;
  const auto look = [&](Simulator& machine, const Trial& trial) {
    largest = trial.n;
    return run(machine, {1, ""});
  };
  verify({"default sizes", claim, {"only"}, look});
  EXPECT_EQ(largest, 512U);
}

TEST(Verify, PointsOutWhatTheControlCodeBroadcastsOnErew) {
  const auto hand_out = [](Simulator& machine, const Trial& trial, const auto& cells) {
    const int sum = machine.read(cells, 0);
    machine.step("all get it", trial.n, [=](auto& cpu) { cpu.write(cells, cpu.id(), sum); });
  };
  const Claim exclusive{Model::erew, bounds::log_n, bounds::n, bounds::n};
  EXPECT_THAT(verify_with(hand_out, exclusive).notes, ElementsAre(HasSubstr("for one tick: 1.")));
  EXPECT_THAT(verify_with(nothing, exclusive).notes, ElementsAre());
  EXPECT_THAT(verify_with(hand_out).notes, ElementsAre());
}

TEST(Verify, RejectsAPowerOfNEvenOnACheapFamily) {
  const Verification result = verify_with([](Simulator& machine, const Trial& trial, const auto&) {
    spend(machine, trial.family == "adverse" ? trial.n : 1000000);
  });
  EXPECT_THAT(result.reason, HasSubstr("on adverse input, time outgrows"));
}

TEST(Verify, RejectsQuadraticMemoryWithoutRunningTheLargeSizes) {
  const Verification result =
      verify_with([](Simulator& machine, const Trial& trial,
                     const auto&) { machine.allocate<bool>("table", trial.n * trial.n / 16); },
                  log_time, {.max_n = 1 << 20});
  EXPECT_EQ(result.verdict, Verdict::exceeds_bound);
  EXPECT_THAT(result.reason, HasSubstr("memory outgrows n"));
  EXPECT_TRUE(result.checks[0].holds());
  EXPECT_EQ(result.sizes.back(), 1024U);
}

TEST(Verify, RejectsOneLogFactorOfMemory) {
  const auto keep_every_level = [](Simulator& machine, const Trial& trial, const auto&) {
    machine.allocate<bool>("levels", trial.n * log2_up(trial.n));
  };
  EXPECT_EQ(verify_with(keep_every_level).verdict, Verdict::exceeds_bound);
  EXPECT_EQ(verify_with(keep_every_level, {Model::crew, bounds::log_n, bounds::n, bounds::n_log_n})
                .verdict,
            Verdict::holds);
}

TEST(Verify, RejectsTooFewProcessors) {
  const auto wide_steps = [](Simulator& machine, const Trial& trial, const auto&) {
    for (std::size_t i = 0; i < 2 * log2_up(trial.n); ++i)
      machine.step("wide", trial.n * log2_up(trial.n), [](auto&) {});
  };
  EXPECT_EQ(verify_with(wide_steps).verdict, Verdict::exceeds_bound);
  EXPECT_EQ(
      verify_with(wide_steps, {Model::crew, bounds::log_n, bounds::n_log_n, bounds::n}).verdict,
      Verdict::holds);
}

TEST(Verify, RejectsAWrongAnswerAndTheWrongModel) {
  const Verification wrong =
      verify_with([](Simulator& machine, const Trial& trial, const auto& cells) {
        if (trial.n == 256 && trial.family == "adverse") machine.write(cells, 0, 0);
      });
  EXPECT_EQ(wrong.verdict, Verdict::wrong_answer);
  EXPECT_THAT(wrong.reason, HasSubstr("on adverse input with n = 256"));

  const auto all_read = [](Simulator& machine, const Trial&, const auto& cells) {
    machine.step("all read", 2, [=](auto& cpu) { cpu.read(cells, 0); });
  };
  EXPECT_EQ(verify_with(all_read).verdict, Verdict::holds);
  const Verification conflict =
      verify_with(all_read, {Model::erew, bounds::log_n, bounds::n, bounds::n});
  EXPECT_EQ(conflict.verdict, Verdict::conflict);
  EXPECT_THAT(to_text(conflict), HasSubstr("all read"));
  EXPECT_THAT(to_svg({wrong, conflict}), Not(HasSubstr("nan")));
}

TEST(Verify, LeavesHostPhasesOutsideTheVerdict) {
  const Verification result = verify_with(
      [](Simulator& machine, const Trial&, const auto&) { machine.host_phase("library", [] {}); });
  EXPECT_EQ(result.verdict, Verdict::holds_where_simulated);
  EXPECT_THAT(to_text(result), HasSubstr("Host phase, outside the verdict: library"));
}

TEST(Verify, JudgesAPhaseByItsOwnBound) {
  const auto slow_build = [](Simulator& machine, const Trial& trial, const auto&) {
    const auto outer = machine.phase("build");
    const auto inner = machine.phase("part");
    spend(machine, log2_up(trial.n) * log2_up(trial.n));
  };
  Claim claim{Model::crew, bounds::log2_n, bounds::n, bounds::n};
  claim.phases = {{"main", bounds::log_n}};
  EXPECT_EQ(verify_with(slow_build, claim).verdict, Verdict::holds);
  claim.phases = {{"build", bounds::log_n}};
  EXPECT_THAT(verify_with(slow_build, claim).reason, HasSubstr("time of build outgrows"));
  claim.phases = {{"misspelt", bounds::log_n}};
  EXPECT_THROW(verify_with(slow_build, claim), std::invalid_argument);
}

TEST(Verify, JudgesAnExpectedBoundByTheMeanAndAnyOtherByTheMaximum) {
  const auto by_seed = [](Simulator& machine, const Trial& trial, const auto&) {
    spend(machine, 10 * trial.seed);
  };
  Claim claim = log_time;
  EXPECT_EQ(verify_with(by_seed, claim, {.max_n = 4096, .repeats = 3, .threads = 2})
                .checks[0]
                .series[0]
                .counts[0],
            50);
  claim.guarantee = Guarantee::expected;
  const Verification result = verify_with(by_seed, claim);
  EXPECT_EQ(result.checks[0].series[0].counts[0], 40);
  EXPECT_THAT(to_text(result), HasSubstr("expected O(log n) time"));
}

TEST(Verify, RefusesWhatAllowsNoVerdictAndPassesErrorsOn) {
  EXPECT_THROW(verify_with(nothing, log_time, {.max_n = 100}), std::invalid_argument);
  EXPECT_THROW(verify({"no families", log_time, {}, nullptr}), std::invalid_argument);
  EXPECT_THROW(
      verify_with([](Simulator&, const Trial&, const auto&) { throw std::range_error(""); },
                  log_time, {.threads = 2}),
      std::range_error);
}

}  // namespace
}  // namespace lockstep
