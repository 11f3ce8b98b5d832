#include <fmt/core.h>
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

TEST_F(GeometryCommands, SplittingAtCrossingsIsCounted) {
  write_file("cross.wkt", "MULTILINESTRING ((0 0, 2 2), (0 2, 2 0))");
  write_file("line.wkt", "LINESTRING (0 0, 8 0)");
  const std::string options = " --engine voronoi --machine crew --json --seed 9";
  const std::string out = lockstep("hausdorff cross.wkt line.wkt" + options).out;
  EXPECT_THAT(out, HasSubstr(R"({"name":"split at crossings","simulated":true)"));
  EXPECT_THAT(out, HasSubstr(R"("complete":true)"));
  EXPECT_THAT(lockstep("hausdorff line.wkt line.wkt" + options).out, Not(HasSubstr("split at")));
}

TEST_F(GeometryCommands, ATangleThatCannotFitIsRefusedByName) {
  std::string lines;
  for (int i = 0; i < 20'000; ++i) {
    lines += fmt::format("{0}({1} -1,{1} 20000),(-1 {1},20000 {1})", i == 0 ? "" : ",", i);
  }
  write_file("mesh.wkt", "MULTILINESTRING (" + lines + ")");
  for (const char* command :
       {"hausdorff 'POINT (0.5 0.5)' mesh.wkt --engine voronoi", "voronoi mesh.wkt"}) {
    const auto result = lockstep(command);
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, HasSubstr("mesh.wkt: a shape that has about"));
  }
}

TEST_F(GeometryCommands, VoronoiCountsSitesVerticesAndEdges) {
  for (const std::string machine : {"native", "crew"}) {
    const auto result =
        lockstep("voronoi 'MULTIPOINT (0 0, 6 0, 0 8)' --json --seed 5 --machine " + machine);
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(
        result.out,
        HasSubstr(
            R"({"sites":3,"point_sites":3,"vertices":1,"cuts":3,"edges":3,"parabolic_edges":0,"rounds":)"));
    EXPECT_THAT(result.out, HasSubstr(R"("seed":5,)"));
    EXPECT_EQ(result.out.find("\"cost\"") != std::string::npos, machine == "crew");
  }
}

TEST_F(GeometryCommands, VoronoiWritesFilesInWhichNamesStayText) {
  write_file("<a>.csv",
             "name,WKT\n\"say \"\"wall\"\"\",\"LINESTRING (-4 0, 4 0)\"\npost,POINT (0 2)\n");
  EXPECT_EQ(lockstep("voronoi '<a>.csv' --svg a.svg --geojson a.json").status, 0);
  EXPECT_THAT(read_file("a.svg"), HasSubstr("&#60;a&#62;.csv"));
  EXPECT_THAT(read_file("a.svg"), HasSubstr("Parabolic edges: 1<"));
  EXPECT_THAT(read_file("a.json"), HasSubstr(R"(say \"wall\")"));
  EXPECT_THAT(
      read_file("a.json"),
      HasSubstr(R"("parabolic":true},"geometry":{"type":"LineString","coordinates":[[4,5],)"));
  // The parabola's apex is on it, to the tolerance of its chords.
  EXPECT_EQ(
      lockstep("hausdorff 'POINT (0 1)' a.json --directed --within 0.0005 --input-crs none").status,
      0);
}

TEST_F(GeometryCommands, VoronoiTakesOneInputWithItsReadingOptions) {
  write_file("a.txt", "0 0\n6 0\n");
  EXPECT_THAT(lockstep("voronoi - --format csv --json < a.txt").out, HasSubstr(R"("sites":3,)"));
  EXPECT_THAT(lockstep("voronoi a.txt --format csv --format csv").err,
              HasSubstr("give --format once"));
  EXPECT_THAT(lockstep("voronoi a.txt --layer roads").err, HasSubstr("a.txt has no layer 'roads'"));
  EXPECT_EQ(lockstep("voronoi a.txt --geojson ./a.txt").status, 2);
  EXPECT_EQ(read_file("a.txt"), "0 0\n6 0\n");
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
