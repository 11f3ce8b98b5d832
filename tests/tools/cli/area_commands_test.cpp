// --filled, --signed and medial-axis.
#include <gmock/gmock.h>

#include "support/command.hpp"

namespace lockstep {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

using AreaCommands = testing::CommandTest;

const std::string field = " 'POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))' ";
const std::string with_pond = " 'POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (4 4, 6 4, 6 6, 4 6, 4 4))' ";

TEST_F(AreaCommands, FilledFindsTheMiddleOfAHole) {
  const std::string command = "hausdorff --filled --json --svg a.svg" + field + with_pond;
  for (const char* machine : {"--machine native", "--machine crew"}) {
    EXPECT_THAT(lockstep(command + machine).out,
                HasSubstr(R"("a_to_b":{"distance":1,"from":[5,5])"));
  }
  EXPECT_THAT(read_file("a.svg"), HasSubstr(R"(class="inside")"));
  EXPECT_EQ(lockstep("hausdorff --filled --within 1" + field + with_pond).status, 0);
  EXPECT_EQ(lockstep("hausdorff --filled --within 0.9" + field + with_pond).status, 1);
  EXPECT_THAT(lockstep("hausdorff --filled 'POINT (2 1)' 'LINESTRING (0 0, 4 0, 4 4, 0 0)'").err,
              HasSubstr("a closed line stays a line"));
}

TEST_F(AreaCommands, APointIsNearestToThePolygonThatHoldsIt) {
  write_file(
      "plots.csv",
      "name,wkt\nrim,\"LINESTRING (0 0, 9 0, 9 9, 0 0)\"\nplot,\"POLYGON ((20 0, 21 0, 21 1, "
      "20 0))\"\nplot,\"POLYGON ((0 0, 9 0, 9 9, 0 0))\"\n");
  write_file("well.csv", "name,wkt\nplot,POINT (6 2)\n");
  const std::string rest = " well.csv plots.csv --directed --filled --on name";
  EXPECT_THAT(lockstep("nearest --repeats combine" + rest).out, HasSubstr(R"("plot","plot",0)"));
  EXPECT_THAT(lockstep("pairs" + rest).out, HasSubstr(R"("plot","plot",0)"));
  EXPECT_THAT(lockstep("pairs --measure frechet --filled" + field + field).err,
              HasSubstr("no filled form"));
}

TEST_F(AreaCommands, RingsThatCrossOnceProjectedAreShownInDegreesAndCanBeMended) {
  const auto run = [&](const std::string& vertex) {
    return lockstep("medial-axis --input-crs 4326 --crs auto 'POLYGON ((10 50, " + vertex +
                    "10.02 50, 10.02 50.02, 10 50), (10.01 50, 10.012 50.005, 10.008 50.005))'");
  };
  EXPECT_THAT(run("").err, AllOf(HasSubstr("cross at (10.0"), HasSubstr("give both a vertex")));
  EXPECT_EQ(run("10.01 50, ").status, 0);
}

TEST_F(AreaCommands, APolygonKeepsItsTypeBesideItsDeviation) {
  const std::string holed = "((0 0, 9 0, 9 9, 0 0), (5 1, 7 1, 7 3, 5 1))";
  const std::string both = "'MULTIPOLYGON (" + holed + ", ((20 0, 21 0, 21 1, 20 0)))'";
  EXPECT_EQ(lockstep("deviation --per-feature --geojson a.json " + both + field).status, 0);
  EXPECT_EQ(lockstep("hausdorff a.json --filled --within 0 " + both).status, 0);
}

TEST_F(AreaCommands, AnInvalidRingIsNamed) {
  write_file("bad.csv",
             "name,wkt\ngood,\"POLYGON ((5 0, 9 0, 9 9, 5 0))\"\n"
             "bow,\"POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))\"\n");
  for (const std::string& arguments : std::vector<std::string>{
           "medial-axis bad.csv", "hausdorff --filled" + field + "bad.csv",
           "nearest --filled" + field + "bad.csv", "deviation --signed bad.csv" + field}) {
    const auto done = lockstep(arguments);
    EXPECT_EQ(done.status, 2);
    EXPECT_THAT(done.err, AllOf(HasSubstr("bad.csv: in "), HasSubstr("bow"),
                                HasSubstr("a ring crosses itself at (2, 2)")));
  }
}

TEST_F(AreaCommands, SignedIsNegativeInside) {
  EXPECT_THAT(
      lockstep("deviation 'MULTIPOINT (2 4, 10 4)' --signed --directed --json --svg a.svg" + field)
          .out,
      HasSubstr(R"("signed":{"mean":-0.5,"min":-2,"max":1})"));
  EXPECT_THAT(read_file("a.svg"), HasSubstr("mean -0.5, from -2 to 1"));
}

TEST_F(AreaCommands, MedialAxisWritesFilesInWhichNamesStayText) {
  write_file("<a>.csv", "name,wkt\n\"<b>\"\"\",\"POLYGON ((0 0, 8 0, 0 6, 0 0))\"\n");
  EXPECT_THAT(lockstep("medial-axis '<a>.csv' --json --svg a.svg --geojson a.json").out,
              HasSubstr(R"("edges":3,"centre":[2,2],"radius":2)"));
  EXPECT_THAT(read_file("a.svg"), HasSubstr("&#60;a&#62;.csv"));
  EXPECT_THAT(read_file("a.json"), AllOf(HasSubstr(R"("to_radius":)"), HasSubstr(R"(\u003cb>\")")));
  EXPECT_THAT(lockstep("medial-axis '<a>.csv' --prune 3").out, HasSubstr("has left no edge"));
  EXPECT_THAT(lockstep("medial-axis 'POINT (1 1)'").err, HasSubstr("there is no polygon"));
}

}  // namespace
}  // namespace lockstep
