#include <sys/resource.h>

#include <gmock/gmock.h>

#include "support/command.hpp"

namespace lockstep::tools {
namespace {

using ::testing::HasSubstr;
using VerifyCommand = testing::CommandTest;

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
