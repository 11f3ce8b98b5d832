// frechet, match, deviation, pairs and nearest.
#include <gmock/gmock.h>

#include "support/command.hpp"

namespace lockstep {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class MeasureCommands : public testing::CommandTest {
 protected:
  void expect_refused(const std::string& arguments, const std::string& cause) const {
    const auto done = lockstep(arguments);
    EXPECT_EQ(done.status, 2) << arguments;
    EXPECT_THAT(done.err, HasSubstr(cause));
  }

  /// Each item is a feature's properties and the coordinates of its line.
  void write_map(const std::string& name,
                 const std::vector<std::pair<std::string, std::string>>& features) const {
    std::string list;
    for (const auto& [properties, line] : features) {
      list.append(list.empty() ? "" : ",").append(R"({"type":"Feature","properties":{)");
      list.append(properties).append(R"(},"geometry":)");
      list.append(line.empty() ? "null" : R"({"type":"LineString","coordinates":)" + line + "}");
      list.append("}");
    }
    write_file(name, R"({"type":"FeatureCollection","features":[)" + list + "]}");
  }
};

const std::string road = " 'LINESTRING (0 0, 8 0)' ";
const std::string detour = " 'LINESTRING (0 0, 3 2, 8 0)' ";

TEST_F(MeasureCommands, FrechetGivesTheLeashOnBothEnginesAndMachines) {
  for (const char* options : {"", "--engine parallel", "--engine parallel --machine crew"}) {
    EXPECT_THAT(
        lockstep(std::string("frechet --json ").append(options).append(road).append(detour)).out,
        HasSubstr(R"("distance":2,"from":[3,0],"to":[3,2])"));
  }
  EXPECT_EQ(lockstep("frechet --within 2" + road + detour).status, 0);
  EXPECT_EQ(lockstep("frechet --within 1.99" + road + detour).status, 1);
}

TEST_F(MeasureCommands, FrechetMentionsRingsAndReversal) {
  EXPECT_THAT(lockstep("frechet" + road + detour).out, Not(HasSubstr("Note")));
  EXPECT_THAT(lockstep("frechet 'LINESTRING (8 0, 0 0)'" + detour).out,
              HasSubstr("with one line reversed, the distance would be only 2"));
  EXPECT_THAT(lockstep("frechet 'POLYGON ((1 1, 8 0, 3 3, 1 1))' --json" + road).out,
              HasSubstr(R"("notes":["A is a ring, and counts from its first vertex, (1, 1))"));
}

TEST_F(MeasureCommands, FrechetsAdviceOnRingsDirectionsAndGapsWorks) {
  const std::string rings =
      "frechet 'POLYGON ((0 0, 4 0, 4 4, 0 0))' 'POLYGON ((4 4, 4 0, 0 0, 4 4))'";
  EXPECT_THAT(lockstep(rings).out, HasSubstr("--closed lets it"));
  EXPECT_THAT(lockstep(rings + " --closed").out, HasSubstr("--either-direction tries both"));
  EXPECT_THAT(
      lockstep(rings + " --closed --either-direction --svg walk.svg").out,
      ::testing::AllOf(HasSubstr("distance: 0\n"), HasSubstr("backwards from position 5 to 2")));
  EXPECT_THAT(read_file("walk.svg"), HasSubstr("leashes"));
  EXPECT_EQ(lockstep(rings + " --closed --within 0.1").status, 1);
  EXPECT_EQ(lockstep(rings + " --closed --either-direction --within 0").status, 0);
  expect_refused(rings + " --closed --engine parallel", "need --engine auto");

  const std::string paused = "frechet 'MULTILINESTRING ((0 1, 3 1), (5 1, 8 1))'" + road;
  expect_refused(paused, "join them with --join-gaps");
  expect_refused(paused + " --join-gaps 1.9", "has 2 lines");
  EXPECT_THAT(lockstep(paused + " --join-gaps 2 --coupling --json").out,
              HasSubstr(R"("coupling":[[0,0],[1,0.375],[2,0.625],[3,1]])"));
}

TEST_F(MeasureCommands, AFeatureThatIsNoLineGetsNoFrechetDistanceAndAWarning) {
  write_file("tracks.wkt", "MULTIPOINT (0 0, 8 0)\nLINESTRING (0 3, 8 3)\n");
  const auto done = lockstep("nearest --measure frechet tracks.wkt" + road);
  EXPECT_THAT(done.out, HasSubstr("\"line 1\",,\n\"line 2\",\"line 1\",3\n"));
  EXPECT_THAT(done.err, HasSubstr("line 1 is not one line"));
}

TEST_F(MeasureCommands, JoinedPointsAreOneVertexEach) {
  EXPECT_EQ(lockstep("frechet 'MULTIPOINT (0 0, 2 0, 8 0)' --join-gaps 9 --coupling" + road).out,
            "a,b\n0,0\n1,0.25\n2,1\n");
}

TEST_F(MeasureCommands, ATrackThatIsChosenByNameIsJoinedOnlyWithItself) {
  write_file("two.csv",
             "name,wkt\nout,\"MULTILINESTRING ((0 0, 3 0), (4 0, 8 0))\"\n"
             "back,\"LINESTRING (8 1, 0 1)\"\n");
  EXPECT_EQ(lockstep("frechet two.csv --line out --join-gaps 2 --within 0" + road).status, 0);
  EXPECT_EQ(lockstep("frechet two.csv --line back --join-gaps 2 --within 9" + road).status, 0);
}

TEST_F(MeasureCommands, PausedTracksAmongManyAreJoinedAcrossGapsInMetres) {
  const std::string command =
      "nearest 'MULTILINESTRING ((0 0, 0.01 0), (0.011 0, 0.02 0))' 'LINESTRING (0 0, 0.02 0)' "
      "--input-crs 4326 --crs auto ";
  EXPECT_THAT(lockstep(command + "--measure frechet --join-gaps 110").err,
              HasSubstr("give --join-gaps the widest gap"));
  EXPECT_THAT(lockstep(command + "--measure frechet --join-gaps 112 --within 0.01").out,
              HasSubstr(R"("line 1","line 1",)"));
  expect_refused(command + "--join-gaps 1", "add --measure frechet");
}

TEST_F(MeasureCommands, PairsTakesAFieldForEachInputAndWritesAMap) {
  write_file("a.csv", "old,wkt\n7,\"POLYGON ((0 0, 4 0, 4 4, 0 0))\"\n");
  write_file("b.csv", "new,wkt\n8,POINT (9 9)\n7,\"POLYGON ((0 1, 4 1, 4 5, 0 1))\"\n");
  EXPECT_EQ(lockstep("pairs a.csv b.csv --on old --on new --geojson rows.json").status, 0);
  EXPECT_THAT(
      read_file("rows.json"),
      AllOf(HasSubstr(R"({"a":"7","b":"7","distance":1},"geometry":{"type":"MultiPolygon")"),
            HasSubstr(R"({"a":null,"b":"8","distance":null},"geometry":{"type":"Point")")));
}

TEST_F(MeasureCommands, DeviationGivesARowForEachFeature) {
  write_map("a.geojson", {{R"("ref":"=A1")", "[[0,1],[4,1]]"},
                          {R"("ref":"gone")", ""},
                          {R"("ref":"B")", "[[0,2],[2,2]]"}});
  const std::string command = "deviation a.geojson --input-crs none --per-feature --on ref" + road;
  const auto done = lockstep(command + "--within 1.5 --percentile 50 --require-share 0.9");
  EXPECT_EQ(done.out,
            "name,length,mean,rms,max,p50,share_within\n\"'=A1\",4,1,1,1,1,1\n\"gone\",,,,,,\n"
            "\"B\",2,2,2,2,2,0\n");
  EXPECT_THAT(done.err, HasSubstr("assd"));
  EXPECT_EQ(done.status, 1);
  const std::string row = R"({"name":"B","length":2,"mean":2,"rms":2,"max":2,"p95":2})";
  EXPECT_THAT(lockstep(command + "--json --machine crew --geojson rows.geojson").out,
              HasSubstr(row));
  EXPECT_THAT(read_file("rows.geojson"),
              AllOf(HasSubstr(row + R"(,"geometry":{"type":"LineString")"),
                    HasSubstr(R"("p95":null},"geometry":null)")));
  expect_refused("deviation --on ref" + road + road, "add --per-feature");
}

TEST_F(MeasureCommands, PairsGivesTheDeviationOfEach) {
  write_map("a.geojson", {{R"("k":1)", "[[0,1],[4,1]]"}, {R"("k":2)", "[[0,2],[2,2]]"}});
  write_map("b.geojson", {{R"("k":2)", "[[0,5],[2,5]]"}});
  const std::string command = "pairs a.geojson b.geojson --input-crs none --on k --within 3 ";
  const auto done = lockstep(command + "--measure deviation --directed");
  EXPECT_EQ(done.out,
            "a,b,length,mean,rms,max,p95,share_within\n\"1\",,,,,,,\n\"2\",\"2\",2,3,3,3,3,1\n");
  EXPECT_THAT(done.err, HasSubstr("without a partner"));
  EXPECT_THAT(lockstep(command + "--measure deviation --json --machine crew").out,
              HasSubstr(R"("assd":3,"masd":3,"hd95":3,"surface_dice":1,"a_to_b_length":2,)"));
  expect_refused(command, "add --measure deviation");
  expect_refused(command + "--measure deviation --filled", "leave out --filled");
}

TEST_F(MeasureCommands, PicturesHaveUnitsPlainNumbersAndShortLines) {
  const std::string name = std::string(150, 'n') + ".wkt";
  write_file(name, "LINESTRING (0 0, 0.1 0)");
  const auto rest = name + " 'LINESTRING (0 20, 0.1 20)' --input-crs 4326 --crs auto --svg p.svg";
  for (const std::string command : {"hausdorff ", "frechet ", "deviation "}) {
    EXPECT_EQ(lockstep(command + rest).status, 0);
    EXPECT_THAT(read_file("p.svg"), ::testing::ContainsRegex(" 22[0-9]{5} m"));
    EXPECT_THAT(read_file("p.svg"), Not(HasSubstr("e+")));
    EXPECT_THAT(read_file("p.svg"), Not(HasSubstr(std::string(100, 'n'))));
  }
}

TEST_F(MeasureCommands, FrechetRefusesSeveralLinesUntilOneIsChosen) {
  write_map("roads.geojson",
            {{R"("name":"High")", "[[0,1],[8,1]]"}, {R"("name":"Low")", "[[0,-3],[8,-3]]"}});
  expect_refused("frechet roads.geojson" + road, "Choose one with --line");
  expect_refused("frechet roads.geojson --line 3" + road, "2: Low, 1 segment from (0, -3)");
  EXPECT_THAT(lockstep("frechet roads.geojson --line Low" + road).out, HasSubstr("distance: 3\n"));
  EXPECT_THAT(lockstep("frechet roads.geojson roads.geojson --line 1 --line 2").out,
              HasSubstr("distance: 4\n"));
}

TEST_F(MeasureCommands, PicturesHaveTheirPartsAndKeepNamesAsText) {
  write_file("<a>.wkt", "LINESTRING (0 0, 3 2, 8 0)");
  for (const auto& [command, part] : {std::pair{"frechet", "class=\"free-space\""},
                                      {"match --gap 0.01", "class=\"pair\""},
                                      {"deviation --within 1", "class=\"legend\""}}) {
    EXPECT_EQ(lockstep(std::string(command).append(" '<a>.wkt' --svg out.svg").append(road)).status,
              0);
    EXPECT_THAT(read_file("out.svg"), AllOf(HasSubstr(part), HasSubstr("&#60;a&#62;.wkt")));
    EXPECT_EQ(
        lockstep(std::string(command).append(" 'POINT (1 1)' 'POINT (1 1)' --svg out.svg")).status,
        0);
    EXPECT_THAT(read_file("out.svg"), AllOf(Not(HasSubstr("nan")), Not(HasSubstr("inf"))));
  }
}

TEST_F(MeasureCommands, MatchWritesAShapeThatAttainsItsDistance) {
  const std::string hook = " 'LINESTRING (0 0, 7 0, 7 2)' ";
  const auto done =
      lockstep("match 'LINESTRING (500 1, 500 8, 498 8)' --geojson moved.geojson" + hook);
  EXPECT_THAT(done.out, HasSubstr("Turn by -90"));
  EXPECT_EQ(lockstep("hausdorff moved.geojson --within 1e-5" + hook).status, 0);
  EXPECT_THAT(lockstep("match --budget 10" + hook + detour).err, HasSubstr("the budget ran out"));
  expect_refused("match --motion similarity --directed" + hook + road, "--min-scale");
}

TEST_F(MeasureCommands, AProjectionWithoutACodeSurvivesInGeoJson) {
  write_file("own.geojson", R"({"type":"Point","coordinates":[1,2],"crs":{"type":"name",)"
                            R"("properties":{"name":"PROJCRS[\"Own plane\"]"}}})");
  EXPECT_EQ(lockstep("match own.geojson own.geojson --geojson moved.geojson").status, 0);
  EXPECT_THAT(lockstep("hausdorff moved.geojson own.geojson").out,
              HasSubstr(R"(Reference system: "Own plane")"));
}

TEST_F(MeasureCommands, DeviationWritesItsFiguresAndTheStretchesBeyond) {
  write_map("ramp.geojson", {{R"("name":"Ramp \"1\"")", "[[0,0],[4,3],[8,3]]"}});
  const auto done = lockstep(
      "deviation ramp.geojson --within 1.5 --percentile 50 --percentile 97.5"
      " --directed --json --geojson far.geojson" +
      road);
  EXPECT_THAT(done.out, AllOf(HasSubstr(R"("length":9,)"), HasSubstr(R"("97.5":3})"),
                              Not(HasSubstr("assd"))));
  EXPECT_THAT(read_file("far.geojson"),
              AllOf(HasSubstr(R"("name":"Ramp \"1\"","length":6.5,"max":3)"),
                    HasSubstr("[[2,1.5],[4,3],[8,3]]")));
  EXPECT_THAT(
      lockstep("deviation 'GEOMETRYCOLLECTION (POINT (9 9), LINESTRING (0 1, 1 1))'" + road).err,
      HasSubstr("points beside lines have no weight"));
  expect_refused("deviation --percentile 101" + road + road, "from 0 to 100");
  expect_refused("deviation --geojson far.geojson" + road + road, "add --within");
}

TEST_F(MeasureCommands, DeviationGivesAVerdictOnlyOnARequiredShare) {
  // Within 1 lie all of the first line and half of the second.
  const std::string lines = "deviation 'LINESTRING (0 0, 4 0)' 'LINESTRING (0 0, 10 0)'";
  const auto status_of = [&](const std::string& options) {
    return lockstep(lines + " --within 1 " + options).status;
  };
  EXPECT_EQ(status_of(""), 0);
  EXPECT_EQ(status_of("--require-share 0"), 0);
  EXPECT_EQ(status_of("--require-share 0.5"), 0);
  EXPECT_EQ(status_of("--require-share 1 --directed"), 0);
  EXPECT_EQ(status_of("--require-share 0.500001"), 1);
  EXPECT_THAT(read_file(".stdout"), HasSubstr("Share within 1: less than 0.500001"));
  EXPECT_EQ(status_of("--require-share 1 --json"), 1);
  EXPECT_THAT(read_file(".stdout"), HasSubstr(R"("required_share":1,"share_reached":false)"));
  expect_refused(lines + " --within 1 --require-share 95", "from 0 to 1");
  expect_refused(lines + " --require-share 0.5", "add --within");
}

TEST_F(MeasureCommands, PairsGoByOrderOrByAFieldAndReportTheRest) {
  write_map("a.geojson", {{R"("ref":7,"name":"=1+1")", "[[0,0],[8,0]]"},
                          {R"("ref":8)", ""},
                          {R"("ref":9.0,"name":"a, \"b\"")", "[[0,5],[8,5]]"}});
  write_file("b.csv",
             "WKT,ref\n\"LINESTRING (0 6, 8 6)\",9\n\"POINT (0 0)\",3\n"
             "\"LINESTRING (0 2, 8 2)\",7\n\"POINT (1 1)\",4\n");
  const auto by_order = lockstep("pairs a.geojson b.csv");
  EXPECT_THAT(by_order.out,
              AllOf(HasSubstr("a,b,distance\n\"'=1+1\","), HasSubstr(",6\n\"feature 2\","),
                    HasSubstr("\n\"a, \"\"b\"\"\","), HasSubstr(",3\n,\"")));
  EXPECT_THAT(by_order.err, HasSubstr("without a partner: 0 of A, and 1 of B"));
  EXPECT_THAT(
      lockstep("pairs a.geojson b.csv --on ref --json --machine crew").out,
      AllOf(
          HasSubstr(R"("matches":[{"a":"7","b":"7","distance":2},{"a":"9","b":"9","distance":1}],)"
                    R"("unmatched_a":["8"],"unmatched_b":["3","4"])"),
          HasSubstr(R"("cost":)")));
  expect_refused("pairs a.geojson b.csv --on REF", "no feature has a value in the field");
  expect_refused("pairs a.geojson b.csv --measure frechet --directed", "no directed form");
}

TEST_F(MeasureCommands, NearestListsTheMostSimilarInOrder) {
  write_map("b.geojson", {{R"("name":"far")", "[[0,5],[8,5]]"},
                          {R"("name":"back")", "[[8,1],[0,1]]"},
                          {R"("name":"near")", "[[0,2],[8,2]]"}});
  EXPECT_EQ(lockstep("nearest --k 2" + road + "b.geojson").out,
            "a,b,distance\n\"line 1\",\"back\",1\n\"line 1\",\"near\",2\n");
  EXPECT_THAT(lockstep("nearest --measure frechet --json" + road + "b.geojson").out,
              HasSubstr(R"("matches":[{"a":"line 1","b":"near","distance":2}])"));
  EXPECT_EQ(lockstep("nearest --within 2" + road + "b.geojson").out,
            lockstep("nearest --k 2" + road + "b.geojson").out);
  EXPECT_EQ(lockstep("nearest --within 9 --k 1" + road + "b.geojson").out,
            "a,b,distance\n\"line 1\",\"back\",1\n");
  EXPECT_THAT(lockstep("nearest --within 0.5 --json" + road + "b.geojson").out,
              HasSubstr(R"("matches":[],"unmatched_a":["line 1"])"));
}

}  // namespace
}  // namespace lockstep
