#include <gmock/gmock.h>

#include "support/command.hpp"

namespace lockstep {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using GeometryCommands = testing::CommandTest;

TEST_F(GeometryCommands, HausdorffGivesBothDirectionsWithTheirPoints) {
  write_file("a.wkt", "LINESTRING (0 0, 8 0)");
  write_file("b.wkt", "MULTIPOINT ((0 3), (8 3))");
  for (const std::string machine : {"native", "crew"}) {
    const auto result =
        lockstep("hausdorff a.wkt b.wkt --engine voronoi --json --machine " + machine);
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.out,
                HasSubstr(R"({"distance":5,"a_to_b":{"distance":5,"from":[4,0],"to":[0,3])"));
    EXPECT_THAT(result.out, HasSubstr(R"("b_to_a":{"distance":3,)"));
    EXPECT_EQ(result.out.find("\"cost\"") != std::string::npos, machine == "crew");
  }
  const auto directed = lockstep("hausdorff b.wkt a.wkt --engine voronoi --directed");
  EXPECT_THAT(directed.out, HasSubstr("distance: 3\n"));
  EXPECT_THAT(directed.out, Not(HasSubstr("B to A")));
}

TEST_F(GeometryCommands, SplittingAtCrossingsIsADeclaredHostPhase) {
  write_file("cross.wkt", "MULTILINESTRING ((0 0, 2 2), (0 2, 2 0))");
  write_file("line.wkt", "LINESTRING (0 0, 8 0)");
  const std::string options = " --engine voronoi --machine crew --json";
  EXPECT_THAT(lockstep("hausdorff cross.wkt line.wkt" + options).out,
              HasSubstr(R"({"name":"split at crossings","simulated":false)"));
  EXPECT_THAT(lockstep("hausdorff line.wkt line.wkt" + options).out, Not(HasSubstr("split at")));
}

TEST_F(GeometryCommands, FirstLastListsEveryRedSegment) {
  write_file("red.wkt", "MULTILINESTRING ((9 1, 0 1), (0 9, 1 9))");
  write_file("blue.wkt", "LINESTRING (1 0, 3 2, 5 0)");
  EXPECT_THAT(lockstep("first-last red.wkt blue.wkt --json").out,
              HasSubstr(R"("segments":[{"first":[2,1],"last":[4,1]},{"first":null,"last":null}])"));
}

TEST_F(GeometryCommands, FirstLastNamesSegmentsThatCross) {
  write_file("red.wkt", "LINESTRING (0 0, 8 0)");
  write_file("blue.wkt", "MULTILINESTRING ((0 0, 2 2), (7 7, 8 8), (0 2, 2 0))");
  const auto result = lockstep("first-last red.wkt blue.wkt");
  EXPECT_EQ(result.status, 2);
  for (const char* part : {"blue.wkt", "segment 0,", "segment 2,", "(0, 2) to (2, 0)"}) {
    EXPECT_THAT(result.err, HasSubstr(part));
  }
}

TEST_F(GeometryCommands, AnOutputNeverReplacesAnInputOrAnotherOutput) {
  write_file("a.wkt", "POINT (0 0)");
  for (const std::string options : {"--svg ./a.wkt", "--machine crew --trace a.wkt",
                                    "--machine crew --trace out --svg ./out"}) {
    EXPECT_EQ(lockstep("hausdorff a.wkt 'POINT (1 1)' " + options).status, 2) << options;
    EXPECT_EQ(read_file("a.wkt"), "POINT (0 0)");
  }
}

TEST_F(GeometryCommands, WithinStillDraws) {
  EXPECT_EQ(lockstep("hausdorff 'POINT (0 0)' 'POINT (3 4)' --within 1 --svg out.svg").status, 1);
  EXPECT_THAT(read_file("out.svg"), HasSubstr("</svg>"));
}

TEST_F(GeometryCommands, BadInputNamesTheFile) {
  write_file("good.wkt", "POINT (0 0)");
  for (const char* text : {"LINESTRING EMPTY", "POINT (1 nan)", "LINESTRING (0 0, 1)"}) {
    write_file("bad.wkt", text);
    const auto result = lockstep("hausdorff good.wkt bad.wkt");
    EXPECT_EQ(result.status, 2) << text;
    EXPECT_THAT(result.err, HasSubstr("bad.wkt")) << text;
  }
}

}  // namespace
}  // namespace lockstep
