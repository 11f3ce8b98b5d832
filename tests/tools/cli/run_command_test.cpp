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
  EXPECT_THAT(lockstep("run crcw-maximum --n 8").err, HasSubstr("--machine crcw-common"));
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
