#include <gmock/gmock.h>

#include "programs/program.hpp"
#include "support/command.hpp"
#include "support/machines.hpp"

namespace lockstep::tools {
namespace {

using ::testing::HasSubstr;
using RunCommand = testing::CommandTest;

TEST(Programs, AreCorrectOnEveryFamilyAndMachine) {
  for (const Program& program : programs()) {
    if (program.name == "racy-histogram") continue;
    for (const std::string& family : program.families) {
      for (const std::size_t n : {1, 2, 3, 7, 50}) {
        SCOPED_TRACE(program.name + " " + family + " " + std::to_string(n));
        testing::on_every_machine(
            [&](auto& machine) {
              EXPECT_TRUE(program.run(&machine, {n, family, n}).correct);
            },
            program.claim.model);
      }
    }
  }
}

TEST(Programs, AreFreeOfConflictsWithTheNativeMachinesProcessorsAndGrain) {
  for (const Program& program : programs()) {
    if (program.is_wrong_on_purpose()) continue;
    // Enough for three blocks of unequal length.
    const std::size_t n = program.claim.processors.n_power > 1 ? 70 : 2 * Native::grain() + 500;
    Simulator machine(3, program.claim.model);
    machine.set_task_grain(Native::grain());
    EXPECT_TRUE(program.run(&machine, {n, program.families.front(), 1}).correct) << program.name;
  }
}

TEST_F(RunCommand, LikeNativeSimulatesTheLongBlocksOfTheThreads) {
  const auto plain = lockstep("run prefix-sum --n 4096 --processors 3 --json");
  const auto like = lockstep("run prefix-sum --n 4096 --like-native --threads 3 --json");
  EXPECT_EQ(like.err, "");
  EXPECT_THAT(like.out, HasSubstr(R"("cost":{"processors":3,)"));
  // Two blocks of 2048, where there were three of 1366.
  EXPECT_THAT(plain.out, HasSubstr(R"("time":6836,"work":20485,"steps":4,)"));
  EXPECT_THAT(like.out, HasSubstr(R"("time":10243,"work":20482,"steps":3,)"));
  EXPECT_EQ(lockstep("run prefix-sum --n 9 --like-native --machine native").status, 2);
}

TEST_F(RunCommand, PrintsTheCostOfEachPhase) {
  const auto result = lockstep("run prefix-sum --n 16 --json");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr(R"("correct":true)"));
  EXPECT_THAT(result.out, HasSubstr(R"("cost":{"processors":16,"time":26,)"));
  EXPECT_THAT(lockstep("run prefix-sum --n 16 --machine native --json").out,
              ::testing::Not(HasSubstr("cost")));
}

TEST_F(RunCommand, AConflictExitsWithOne) {
  const auto text = lockstep("run racy-histogram --n 64");
  EXPECT_EQ(text.status, 1);
  EXPECT_THAT(text.out, HasSubstr("\"add key to its bin\", at tools/programs/racy_histogram.cpp:"));
  const auto json = lockstep("run racy-histogram --n 64 --json");
  EXPECT_EQ(json.status, 1);
  EXPECT_THAT(json.out, HasSubstr(R"("conflict":{"kind":"write-write")"));
}

TEST_F(RunCommand, MistakesGetAHint) {
  EXPECT_THAT(lockstep("hausdorf a b").err, HasSubstr("there is no command 'hausdorf'"));
  EXPECT_THAT(lockstep("run crcw-maximum --n 8 --json").out,
              HasSubstr(R"("machine":"crcw-common")"));
  EXPECT_THAT(lockstep("run crcw-maximum --n 8 --machine crew").err,
              HasSubstr("--machine crcw-common"));
  EXPECT_EQ(lockstep("run --help").status, 0);
  EXPECT_EQ(lockstep("--version").status, 0);
}

TEST_F(RunCommand, WrongUsageExitsWithTwo) {
  for (const char* arguments :
       {"", "nonsense", "run", "run sort", "run sort --n 0", "run sort --n -1", "run nothing --n 4",
        "run sort --n 4 --input nothing", "run sort --n 4 --machine nothing",
        "run sort --n 4 --processors 0"}) {
    const auto result = lockstep(arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_EQ(result.out, "") << arguments;
    EXPECT_NE(result.err, "") << arguments;
  }
}

TEST_F(RunCommand, ListShowsEveryProgram) {
  const auto result = lockstep("list");
  for (const Program& program : programs()) EXPECT_THAT(result.out, HasSubstr(program.name));
}

}  // namespace
}  // namespace lockstep::tools
