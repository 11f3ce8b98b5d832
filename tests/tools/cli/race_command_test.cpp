#include <gmock/gmock.h>

#include "support/command.hpp"

namespace lockstep {
namespace {

using ::testing::AllOf;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;
using RaceCommand = testing::CommandTest;

TEST_F(RaceCommand, TimesEachNumberOfThreadsAndMarksWhatIsPredicted) {
  const auto done = lockstep("race sort euler-tour --n 300 --threads 5 --json --plot race.svg");
  EXPECT_EQ(done.status, 0) << done.err;
  const std::string ms = R"("ms":[0-9.]+\})";
  EXPECT_THAT(
      done.out,
      ContainsRegex(
          R"("program":"sort","n":300,"input":"random","seed":1,"correct":true,"sequential_ms":[0-9.]+,"runs":\[\{"threads":1,)" +
          ms + R"(,\{"threads":2,)" + ms + R"(,\{"threads":4,)" + ms + R"(,\{"threads":5,)" + ms +
          R"(\],"predictions":\[\{"threads":16,)"));
  EXPECT_THAT(done.out, HasSubstr(R"("sequential_ms":null)"));
  EXPECT_THAT(read_file("race.svg"),
              AllOf(HasSubstr("dashes are predicted"), HasSubstr("euler-tour, over one thread"),
                    Not(HasSubstr("nan"))));
  EXPECT_THAT(lockstep("race fft --n 64 --threads 1").out,
              AllOf(HasSubstr("the answers are correct"),
                    HasSubstr("64 cores, predicted from the ticks at n = 64")));
}

TEST_F(RaceCommand, RefusesBeforeItRuns) {
  for (const char* words :
       {"sort nothing", "racy-histogram", "sort --input nothing", "sort --plot nowhere/race.svg"}) {
    const auto done = lockstep(std::string("race --n 8 ") + words);
    EXPECT_EQ(done.status, 2) << words;
    EXPECT_EQ(done.out, "") << words;
  }
}

}  // namespace
}  // namespace lockstep
