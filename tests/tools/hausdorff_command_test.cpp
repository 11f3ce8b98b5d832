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
    EXPECT_THAT(result.out,
                HasSubstr(R"({"distance":5,"a_to_b":{"distance":5,"from":[4,0],"to":[0,3])"));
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

}  // namespace
}  // namespace lockstep
