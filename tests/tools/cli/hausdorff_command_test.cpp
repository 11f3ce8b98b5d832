#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/command.hpp"

namespace lockstep {
namespace {

using ::testing::HasSubstr;

class HausdorffCommand : public testing::CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    write_file("a.wkt", "LINESTRING (0 0, 8 0)");
    write_file("b.wkt", "MULTIPOINT ((0 3), (8 3))");
  }
};

TEST_F(HausdorffCommand, PrunesByDefaultOnEitherMachine) {
  for (const std::string machine : {"native", "crew"}) {
    const auto result = lockstep("hausdorff a.wkt b.wkt --json --machine " + machine);
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.out, HasSubstr(R"({"distance":5,"a_to_b":{"distance":5,"from":[4,0],)"));
    EXPECT_THAT(result.out, HasSubstr(R"("engine":"auto","handed_over":0)"));
  }
}

TEST_F(HausdorffCommand, WithinAnswersByItsExitStatus) {
  for (const std::string engine : {"auto", "voronoi"}) {
    const std::string command = "hausdorff b.wkt a.wkt --engine " + engine + " --within ";
    const auto yes = lockstep(command + "5");
    EXPECT_EQ(yes.status, 0);
    EXPECT_THAT(yes.out, HasSubstr("at most 5\n"));
    const auto no = lockstep(command + "4.9 --json");
    EXPECT_EQ(no.status, 1);
    EXPECT_THAT(no.out, HasSubstr(R"({"within":false,"limit":4.9,"b_to_a":{"distance":5,)"));
    EXPECT_EQ(lockstep(command + "3 --directed").status, 0);
    EXPECT_EQ(lockstep(command + "-1").status, 2);
  }
}

TEST_F(HausdorffCommand, SaysWhenItHandsOver) {
  // Lines along a row of points, where four million places tie.
  constexpr int n = 2000;
  std::string a = "MULTILINESTRING (";
  std::string b = "MULTIPOINT (";
  for (int i = 0; i <= n; ++i) {
    a += fmt::format("(0 0.5, {} 0.5){}", n, i < n ? ',' : ')');
    b += fmt::format("{} 0{}", i, i < n ? ',' : ')');
  }
  write_file("a.wkt", a);
  write_file("b.wkt", b);
  const std::string command = "hausdorff a.wkt b.wkt --directed";
  const auto result = lockstep(command);
  EXPECT_THAT(result.out, HasSubstr("distance: 0.7071067811"));
  EXPECT_THAT(result.out, HasSubstr("segments over to the Voronoi engine"));
  const auto within = lockstep(command + " --within 0.71");
  EXPECT_EQ(within.status, 0);
  EXPECT_THAT(within.out, HasSubstr("segments over to the Voronoi engine"));
  EXPECT_THAT(lockstep(command + " --within 0.7").out, HasSubstr("Engine: auto\n"));
}

}  // namespace
}  // namespace lockstep
