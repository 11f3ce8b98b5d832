#include <sys/resource.h>

#include <gmock/gmock.h>

#include "programs/cascaded_search.hpp"
#include "programs/first_last.hpp"
#include "programs/program.hpp"
#include "support/command.hpp"
#include "support/degenerate_shapes.hpp"
#include "support/machines.hpp"

namespace lockstep::tools {
namespace {

using ::testing::HasSubstr;
using VerifyCommand = testing::CommandTest;

Verification verify_as(const std::string& name, Bound time, std::size_t max_n) {
  const Program& program = find_program(name);
  Claim claim = program.claim;
  claim.time = time;
  claim.work.reset();
  const auto run = [&](Simulator& machine, const Trial& trial) {
    return program.run(&machine, trial).correct;
  };
  return verify({name, claim, {"random"}, run}, {.max_n = max_n, .extra_seconds = 0});
}

TEST(Claims, EveryProgramStatesItsWork) {
  for (const Program& program : programs()) EXPECT_TRUE(program.claim.work) << program.name;
}

TEST(Claims, OnlyThePipelinedSortPassesAsLogarithmic) {
  EXPECT_EQ(verify_as("cole-sort", bounds::log_n, 32768).verdict, Verdict::holds);
  for (const char* name : {"bitonic-sort", "sort"}) {
    EXPECT_EQ(verify_as(name, bounds::log2_n, 32768).verdict, Verdict::holds) << name;
    const Verification result = verify_as(name, bounds::log_n, 32768);
    EXPECT_EQ(result.verdict, Verdict::exceeds_bound) << name;
    EXPECT_NEAR(result.checks[0].steepest().excess, 1, 0.3) << name;
  }
}

TEST(Claims, TheWideFormNeedsATaskForEachLevel) {
  const Program& program = find_program("first-last-wide");
  Claim claim = program.claim;
  claim.work.reset();
  const auto run = [&](Simulator& machine, const Trial& trial) {
    return run_first_last_wide(&machine, trial, no_index).correct;
  };
  // Rings have no crossings. On polylines only √n curves meet long lists, and noise hides them.
  for (const auto& [family, max_n] :
       {std::pair{"grid", 4096U}, {"parabolas", 4096U}, {"random", 32768U}}) {
#ifdef __SANITIZE_ADDRESS__
    if (max_n > 4096) continue;
#endif
    const Verification result = verify({program.name, claim, {family}, run},
                                       {.max_n = max_n, .repeats = 1, .extra_seconds = 0});
    EXPECT_EQ(result.verdict, Verdict::exceeds_bound) << to_text(result);
    EXPECT_THAT(result.reason, HasSubstr("algorithms/first_last/"));
  }
}

/// By how much time / log n rises from one size to another.
double rise(const std::string& name, const std::string& family, std::size_t from, std::size_t to) {
  const Program& program = find_program(name);
  const auto ratio = [&](std::size_t n) {
    Simulator machine(program.claim.processors_at(n));
    EXPECT_TRUE(program.run(&machine, {n, family, 1}).correct);
    return static_cast<double>(machine.cost().time) / bounds::log_n.at(n);
  };
  return ratio(to) / ratio(from);
}

// One more log factor would add at least a third in each case.
TEST(Claims, TimeOverLogNStaysLevel) {
  for (const std::string& family : find_program("cole-sort").families) {
    EXPECT_LE(rise("cole-sort", family, 512, 32768), 1.15) << family;
  }
  EXPECT_LE(rise("interval-tree", "random", 512, 4096), 1.15);
  EXPECT_LE(rise("segment-tree", "grid", 512, 4096), 1.15);
  EXPECT_LE(rise("first-last-wide", "grid", 128, 1024), 1.15);
}

TEST(CascadedSearch, FindsWhatBinarySearchesFindOnDegenerateInput) {
  for (int seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int side = 3 + seed % 40;
    const std::array sets = {testing::well_behaved_segments(random, 1 + 3 * (seed % 50), side),
                             testing::well_behaved_segments(random, 1 + 5 * (seed % 37), side)};
    testing::on_every_machine(
        [&](auto& machine) { EXPECT_TRUE(run_cascaded_search(&machine, sets).correct); });
  }
}

TEST(CascadedSearch, SearchesInLogarithmicTime) {
  const Program& program = find_program("cascaded-search");
  const auto run = [&](Simulator& machine, const Trial& trial) {
    return program.run(&machine, trial).correct;
  };
  const Verification result = verify({program.name, program.claim, {"grid"}, run}, {.max_n = 2048});
  EXPECT_EQ(result.verdict, Verdict::holds) << to_text(result);
  EXPECT_EQ(result.checks.at(2).bound, bounds::log_n);
}

TEST(Textbook, ProgramsAreCorrectOnManySeedsAndOnSeveralThreads) {
  for (const char* name : {"bitonic-sort", "broadcast", "connected-components", "convex-hull",
                           "crcw-maximum", "euler-tour", "list-ranking", "pointer-jumping"}) {
    const Program& program = find_program(name);
    for (const std::string& family : program.families) {
      for (std::uint64_t seed = 0; seed < 60; ++seed) {
        SCOPED_TRACE(program.name + " " + family + " " + std::to_string(seed));
        testing::on_every_machine(
            [&](auto& machine) {
              EXPECT_TRUE(program.run(&machine, {1 + seed % 20, family, seed}).correct);
            },
            program.claim.model);
      }
      Native machine(3);
      const std::size_t n = program.claim.processors == bounds::n ? 9001 : 301;
      EXPECT_TRUE(program.run(&machine, {n, family, 1}).correct) << name << " " << family;
    }
  }
}

TEST(Textbook, ProgramsNeedTheModelTheyClaim) {
  for (const char* name : {"pointer-jumping", "crcw-maximum", "connected-components"}) {
    const Program& program = find_program(name);
    Simulator weaker(64, static_cast<Model>(static_cast<int>(program.claim.model) - 1));
    EXPECT_THROW(program.run(&weaker, {64, "random", 1}), ConflictError) << name;
  }
}

TEST_F(VerifyCommand, PrintsCountsRatiosAndVerdictsAndDrawsThem) {
  const auto text = lockstep("verify broadcast list-ranking --max-n 2000 --plot bounds.svg");
  EXPECT_EQ(text.status, 0);
  EXPECT_THAT(text.out, ::testing::ContainsRegex("512 +512 +18 +2.00 +512 +1.00 +1022 +2.00\n"));
  EXPECT_THAT(text.out, HasSubstr("Verdict: yes"));
  EXPECT_THAT(text.out, HasSubstr("Work-optimal: no, the work outgrows the sequential O(n)"));
  EXPECT_THAT(text.out, ::testing::ContainsRegex("\n +16 +134 +147 +2046 +15.3\n"));
  EXPECT_THAT(read_file("bounds.svg"), HasSubstr(">list-ranking</text>"));
  const auto json = lockstep("verify broadcast --max-n 1024 --json");
  EXPECT_THAT(json.out,
              ::testing::StartsWith(R"({"passed":true,"programs":[{"program":"broadcast")"));
  EXPECT_THAT(json.out, HasSubstr(R"("counts":[12,14,16,18,20],"ratios":[2,2,2,2,2])"));
}

TEST_F(VerifyCommand, TriesAnotherClaimAndWritesAPage) {
  const std::string sort = "verify sort --input random --max-n 4096 ";
  const auto lower = lockstep(sort + "--time 'log n' --html proof.html");
  EXPECT_EQ(lower.status, 1);
  EXPECT_THAT(read_file("proof.html"), HasSubstr("Verdict: NO, on random input, time outgrows"));
  const auto fewer =
      lockstep(sort + "--processors 'n / log n' --time 'log^2 n + 1 with high probability'");
  EXPECT_EQ(fewer.status, 0);
  EXPECT_THAT(fewer.out, HasSubstr("O(log² n + 1) time on n / log n processors"));
  EXPECT_THAT(fewer.out, HasSubstr("with high probability"));
  EXPECT_THAT(lockstep(sort + "--work '2 n'").err, HasSubstr("--work: the bound '2 n', at '2 n'"));
}

TEST_F(VerifyCommand, ARejectedClaimExitsWithOne) {
  const auto result = lockstep("verify racy-histogram broadcast --max-n 1024");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("NO: conflict"));
  EXPECT_THAT(result.out, HasSubstr("Verdict: yes"));
}

TEST_F(VerifyCommand, WrongUsageExitsWithTwoBeforeAnyWork) {
  for (const char* arguments :
       {"verify broadcast nothing", "verify --max-n 100", "verify sort --input nothing",
        "verify broadcast --plot missing/plot.svg", "verify broadcast --html missing/proof.html",
        "verify sort --time m", "verify sort --time ''", "verify sort --processors 1/n"}) {
    const auto result = lockstep(arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_EQ(result.out, "") << arguments;
  }
}

/// The command inherits a limit of 2 GiB on its data.
class LimitedMemory : public testing::CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    ASSERT_EQ(getrlimit(RLIMIT_DATA, &usual_), 0);
#ifdef __SANITIZE_ADDRESS__
    GTEST_SKIP() << "the sanitizer reserves terabytes";
#else
    const rlimit low{std::min<rlim_t>(rlim_t{2} << 30U, usual_.rlim_cur), usual_.rlim_max};
    ASSERT_EQ(setrlimit(RLIMIT_DATA, &low), 0);
#endif
  }
  void TearDown() override {
    setrlimit(RLIMIT_DATA, &usual_);
    CommandTest::TearDown();
  }

 private:
  rlimit usual_{};
};

TEST_F(LimitedMemory, ASizeThatCannotFitIsRefusedBeforeItStarts) {
  for (const char* arguments :
       {"run prefix-sum --n 100000000", "run prefix-sum --n 1000000000 --machine native",
        "run crcw-maximum --n 60000 --machine native", "verify prefix-sum --max-n 134217728"}) {
    const auto result = lockstep(arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_EQ(result.out, "") << arguments;
    EXPECT_THAT(result.err, ::testing::ContainsRegex("on random input with n = [0-9]+ needs about"))
        << arguments;
  }
  EXPECT_EQ(lockstep("run prefix-sum --n 2000000").status, 0);
}

}  // namespace
}  // namespace lockstep::tools
