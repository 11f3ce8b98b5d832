#include <lockstep/pram/proof.hpp>

#include <gmock/gmock.h>

#include <lockstep/pram/machine.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

const Claim log_time{Model::crew, bounds::log_n, bounds::n, bounds::n};
const Claim log2_time{Model::crew, bounds::log2_n, bounds::n, bounds::n_log_n};

Verification verify_run(const std::function<void(Simulator&, const Trial&)>& program,
                        const Claim& claim, bool is_trusted = true) {
  const auto run = [&](Simulator& machine, const Trial& trial) {
    const auto input = machine.allocate<char>("input", trial.n);
    program(machine, trial);
    return true;
  };
  return verify({"probe <b>", claim, {"only"}, run, {}, is_trusted}, {.max_n = 4096});
}

/// `turns` rounds of one step with `ticks` in each task, under a lemma of 3 log n rounds.
void rounds(Simulator& machine, std::size_t n, std::size_t turns, std::size_t ticks,
            Guarantee guarantee = Guarantee::worst_case) {
  const proof::Loop loop(machine, {"few <rounds>", bounds::log_n, "a test", guarantee},
                         3 * log2_up(n));
  for (std::size_t i = 0; i < turns; ++i) {
    proof::turn(machine);
    machine.step("round", n, [=](auto& cpu) { cpu.charge(ticks); });
  }
}

/// The rounds are on their way to the limit, which looks like a second logarithm.
void nearing_the_limit(Simulator& machine, const Trial& trial) {
  const std::size_t log_n = log2_up(trial.n);
  rounds(machine, trial.n, log_n * log_n / 4 - log_n / 3, 10);
}

TEST(Proof, ALemmaSettlesWhatTheCountsCannot) {
  const Verification result = verify_run(nearing_the_limit, log_time);
  ASSERT_EQ(result.verdict, Verdict::holds) << to_text(result);
  const Derivation& root = result.derivation.value();
  EXPECT_EQ(root.time.bound, bounds::log_n);
  EXPECT_EQ(root.work.bound, bounds::n_log_n);
  EXPECT_DOUBLE_EQ(root.time.constant, 320.0 / 12);
  EXPECT_DOUBLE_EQ(root.lemmas.at(0).nearness, 32.0 / 36);
  EXPECT_THAT(to_text(result), HasSubstr("few <rounds>; used 89% of its limit on only"));
  EXPECT_THAT(to_json(result), HasSubstr(R"("derivation":{"name":"probe )"));
  EXPECT_THAT(to_html({result}), HasSubstr("few &#60;rounds&#62;"));
  EXPECT_THAT(to_html({result}), Not(HasSubstr("<b>")));
}

TEST(Proof, AProgramThatIsNotTrustedIsJudgedByItsCounts) {
  const Verification result = verify_run(nearing_the_limit, log_time, false);
  EXPECT_NE(result.verdict, Verdict::holds);
  EXPECT_THAT(to_text(result), Not(HasSubstr("few <rounds>")));
}

TEST(Proof, OneRunThatBreaksALemmaRejectsTheClaim) {
  const Verification result =
      verify_run([](Simulator& machine,
                    const Trial& trial) { rounds(machine, trial.n, trial.n == 256 ? 25 : 9, 1); },
                 log2_time);
  EXPECT_EQ(result.verdict, Verdict::exceeds_bound);
  EXPECT_THAT(result.reason, HasSubstr("n = 256 and seed 1: the lemma \"few <rounds>\" (tests/"));
  EXPECT_THAT(result.reason, HasSubstr("the count is 25, and the limit 24"));
}

TEST(Proof, TicksAreMeasuredWhateverTheirConstant) {
  const auto program = [](Simulator& machine, const Trial& trial) {
    rounds(machine, trial.n, 2 * log2_up(trial.n), 100 + log2_up(trial.n));
  };
  const Verification result = verify_run(program, log_time);
  EXPECT_EQ(result.verdict, Verdict::exceeds_bound);
  EXPECT_THAT(result.reason, HasSubstr("log n for the ticks of a task of step \"round\""));
  EXPECT_EQ(verify_run(program, log2_time).verdict, Verdict::holds);
}

TEST(Proof, AGenerousLimitHidesNoLogarithm) {
  for (const std::size_t limit : {20, 1000}) {
    const auto program = [=](Simulator& machine, const Trial& trial) {
      machine.step("climb", trial.n, [=](auto& cpu) {
        const proof::Loop loop(cpu, {"few turns", bounds::constant, "a guess"}, limit);
        for (std::size_t i = 0; i < log2_up(trial.n); ++i) {
          proof::turn(cpu);
          cpu.charge();
        }
      });
    };
    EXPECT_EQ(verify_run(program, {Model::crew, bounds::constant, bounds::n, bounds::n}).verdict,
              Verdict::exceeds_bound);
  }
}

TEST(Proof, AnExpectedLemmaIsJudgedByTheMeanOfManySeeds) {
  const auto some_dear = [](std::size_t times) {
    return [=](Simulator& machine, const Trial& trial) {
      const std::size_t turns =
          log2_up(trial.n) * (trial.seed > 3 && trial.seed % 2 == 0 ? times : 1);
      rounds(machine, trial.n, turns, 1, Guarantee::expected);
    };
  };
  Claim claim = log_time;
  claim.guarantee = Guarantee::expected;
  const Verification kept = verify_run(some_dear(4), claim);
  EXPECT_EQ(kept.verdict, Verdict::holds);
  EXPECT_FALSE(kept.derivation.value().time.is_measured);
  // None of the three seeds of the counts is a dear one.
  EXPECT_THAT(verify_run(some_dear(200), claim).reason, HasSubstr("the mean of 35 seeds"));
  EXPECT_TRUE(verify_run(some_dear(4), log_time).derivation.value().time.is_measured);
}

void halve(Simulator& machine, std::size_t n, bool forks) {
  if (n < 2) return;
  const proof::Recursion call(machine, {"log n deep", bounds::log_n, "halves"}, n, log2_up(n));
  machine.step("touch", n, [](auto&) {});
  const auto half = [&](std::size_t) { halve(machine, n / 2, forks); };
  if (forks) return machine.fork("halves", 2, half);
  half(0);
  half(1);
}

TEST(Proof, ARecursionCostsItsDepthOnlyIfItsCallsRunSideBySide) {
  const auto recursion = [](bool forks) {
    return verify_run(
        [=](Simulator& machine, const Trial& trial) { halve(machine, trial.n, forks); }, log_time);
  };
  const Verification parallel = recursion(true);
  EXPECT_EQ(parallel.verdict, Verdict::holds);
  EXPECT_EQ(parallel.derivation.value().work.bound, bounds::n_log_n);
  EXPECT_FALSE(parallel.derivation.value().time.is_measured);
  EXPECT_EQ(recursion(false).verdict, Verdict::exceeds_bound);
}

TEST(Proof, ACallIsHeldToItsContractEvenIfTheClaimHasRoom) {
  const auto call = [](const Bound& work) {
    return verify_run(
        [&](Simulator& machine, const Trial& trial) {
          const proof::Call call(machine, {"rounds", bounds::log_n, work}, trial.n);
          rounds(machine, trial.n, 2 * log2_up(trial.n), 1);
        },
        log2_time);
  };
  EXPECT_EQ(call(bounds::n_log_n).verdict, Verdict::holds);
  EXPECT_THAT(call(bounds::n).reason, HasSubstr("breaks its contract: work outgrows n"));
}

/// O(log n) time, derived whole.
void routine(Simulator& machine, std::size_t n) {
  const proof::Section section(machine, "routine", n);
  const proof::Lemma lemma("log n rounds", bounds::log_n * bounds::constant, "a test");
  const proof::Loop loop(machine, lemma, log2_up(n));
  for (std::size_t i = 0; i < log2_up(n); ++i) {
    proof::turn(machine);
    machine.step("round", n, [](auto&) {});
  }
}

TEST(Proof, NestedLoopsMultiplyOnlyIfBothAreLongThroughout) {
  const auto nested = [](bool only_once) {
    return [=](Simulator& machine, const Trial& trial) {
      const std::size_t log_n = log2_up(trial.n);
      const proof::Loop outer(machine, {"outer", bounds::log_n, "a test"}, log_n + 20);
      for (std::size_t i = 0; i < log_n + 20; ++i) {
        proof::turn(machine);
        rounds(machine, trial.n, only_once && i > 0 ? 12 : log_n + 12, 1);
      }
    };
  };
  EXPECT_THAT(verify_run(nested(false), log_time).reason, HasSubstr("which takes O(log² n)"));
  EXPECT_EQ(verify_run(nested(true), log_time).verdict, Verdict::holds);
}

TEST(Proof, NumberedPhasesAreALoop) {
  const auto numbered = [](Simulator& machine, const Trial& trial) {
    for (std::size_t k = 0; k < log2_up(trial.n); ++k) {
      const auto phase = machine.phase(std::to_string(k));
      routine(machine, trial.n);
    }
  };
  EXPECT_EQ(verify_run(numbered, log_time).verdict, Verdict::exceeds_bound);
  EXPECT_EQ(verify_run(numbered, log2_time).verdict, Verdict::holds);
}

TEST(Proof, AStepThatOnlyTheLargestSizesReachIsNotDerived) {
  const auto late = [](Simulator& machine, const Trial& trial) {
    routine(machine, trial.n);
    const std::size_t log_n = log2_up(trial.n);
    if (trial.n > 1024) machine.step("late", 1, [=](auto& cpu) { cpu.charge(log_n * log_n); });
  };
  EXPECT_NE(verify_run(late, log_time).verdict, Verdict::holds);
}

TEST(Proof, StepsOfOneLabelHaveAnAccountForEachSite) {
  Simulator machine(1);
  machine.step("same", 1, [](auto& cpu) { cpu.charge(2); });
  machine.step("same", 1, [](auto& cpu) { cpu.charge(3); });
  const std::vector<LabelCost> labels = machine.cost().labels;
  ASSERT_EQ(labels.size(), 2U);
  EXPECT_EQ(labels[1].time, 3U);
  EXPECT_NE(labels[0].source, labels[1].source);
}

}  // namespace
}  // namespace lockstep
