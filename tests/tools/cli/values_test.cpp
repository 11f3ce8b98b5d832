// `run` on one's own input.
#include <map>

#include <gmock/gmock.h>

#include "programs/program.hpp"
#include "support/command.hpp"

namespace lockstep::tools {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using OwnValues = testing::CommandTest;

struct Case {
  std::vector<std::string> values;
  std::string result;  ///< Or its beginning.
};

std::string run_line(const std::string& program, const std::vector<std::string>& values) {
  std::string line = "run " + program;
  for (const std::string& list : values) line += " --values '" + list + "'";
  return line;
}

TEST_F(OwnValues, RunEveryProgram) {
  const std::string triangle = "0 0 8 0, 8 0 0 6, 0 6 0 0";
  const Case sorting{{"3,1,4,1"}, "[1,1,3,4]"};
  const Case merging{{"1,4", "-2,3,4"}, "[-2,1,3,4,4]"};
  const Case ranking{{"2,-1,1"}, "[2,0,1]"};
  const std::vector<std::string> curves = {"0 0 4 0", "1 -1 1 1, 3 -1 3 1"};
  const Case crossing{curves, R"([{"from":{"x":1,"y":0},"to":{"x":3,"y":0}}])"};
  const std::map<std::string, Case> cases = {
      {"biconnected-components", {{"0 1, 1 2, 2 0, 2 3, 3 3"}, "["}},
      {"bitonic-sort", sorting},
      {"block-string-matching", {{"[a,b][a,b]", "[a,b]"}, "[0,5]"}},
      {"broadcast", {{"7 8"}, "[7,7]"}},
      {"cascaded-search", {curves, R"({"first":)"}},
      {"cole-sort", sorting},
      {"compact", {{"3,-2,4,1"}, "[-2,4]"}},
      {"connected-components", {{"0 1; 2 2"}, "[0,0,2]"}},
      {"convex-hull", {{"0 0, 1 1, 4 0, 0 4"}, R"([{"x":0,"y":0},{"x":4,"y":0},{"x":0,"y":4}])"}},
      {"crcw-maximum", {{"3,4,4"}, "1"}},
      {"euler-tour", {{"0 1, 2 1"}, R"({"arcs":[0,3,2,1],"parents":[0,0,1],"depths":[0,1,2]})"}},
      {"fast-maximum", {{"3,4,4"}, "1"}},
      {"fft", {{"1.5,0.5"}, R"([{"real":2,"imaginary":0},{"real":1,"imaginary":0}])"}},
      {"first-last", crossing},
      {"first-last-wide", crossing},
      {"first-last-sweeps", crossing},
      {"greedy-independent-set", {{"1 0, 1 2"}, "[true,false,true]"}},
      {"kruskal", {{"0 1 7, 1 2 4, 0 2 5"}, "[false,true,true]"}},
      {"union-find", {{"0 1; 2 2"}, "[0,0,2]"}},
      {"hausdorff", {{"LINESTRING (0 0, 8 0)", "MULTIPOINT (0 3, 8 3)"}, R"({"distance":5,)"}},
      {"independent-set", {{"0 0, 1 1"}, "[true,true]"}},
      {"interval-tree", {curves, R"({"lists":)"}},
      {"list-ranking", ranking},
      {"lowest-common-ancestors", {{"0 1, 1 2, 1 3", "2 3, 0 3"}, "[1,0]"}},
      {"matrix-product", {{"1 2; 3 4", "5; 6"}, "[[17],[39]]"}},
      {"merge", merging},
      {"narrow-intervals", {{"2 4, 4 5"}, R"([{"tree":1,"low":2,"high":4,)"}},
      {"optimal-list-ranking", ranking},
      {"pointer-jumping", {{"1,2,2,3"}, "[2,2,2,3]"}},
      {"prefix-max", {{"3,1,4,1"}, "[3,3,4,4]"}},
      {"prefix-min", {{"3,1,4,1"}, "[3,1,1,1]"}},
      {"prefix-sum", {{"3,1,4,1"}, "[3,4,8,9]"}},
      {"small-pairs", {curves, "[1]"}},
      {"pairs", {curves, "[1]"}},
      {"nearest", {curves, R"([{"feature":0,"distance":1},)"}},
      {"deviation", {curves, R"({"mean":0.5,)"}},
      {"feature-deviations", {curves, "[0.5]"}},
      {"pair-deviations", {curves, "[0.5]"}},
      {"match", {{"0 0 4 0", "1 1 5 1"}, R"({"distance":0,)"}},
      {"filled", {{triangle, "2 2 2 2"}, R"({"distance":6.32)"}},
      {"medial-axis", {{triangle}, R"({"radius":2,)"}},
      {"signed-deviation", {{"1 2 1 2", triangle}, R"({"mean":-1,)"}},
      {"prune", {curves, R"({"farthest":{"distance":1,)"}},
      {"quicksort", sorting},
      {"racy-histogram", {{"1,2"}, "[0,1,2,0,0,0,0,0]"}},
      {"radix-sort", sorting},
      {"robust-fit", {{"5 5 5 5", "0 0 4 0"}, R"({"rms":0,)"}},
      {"reduce", {{"-3,1,4,1"}, "3"}},
      {"segment-tree", {curves, R"({"events":)"}},
      {"selection", {{"3,1,4,1", "2"}, "3"}},
      {"shortest-paths", {{"0 1 7, 1 2 4, 0 2 20"}, "[[0,7,11],[null,0,4],[null,null,0]]"}},
      {"sort", sorting},
      {"spanning-forest", {{"0 1 7, 1 2 4, 0 2 5"}, "[false,true,true]"}},
      {"string-matching", {{"[a,b][a,b]", "[a,b]"}, "[0,5]"}},
      {"three-colouring", {{"1,2,0"}, "[0,1,2]"}},
      {"tree-contraction", {{"2 - (3 + 4) * 5 - -1"}, "-32"}},
      {"frechet", {{"0 0, 3 2, 8 0", "0 0, 8 0"}, "2,"}},
      {"frechet-align",
       {{"0 0, 3 2, 8 0", "8 0, 0 0"}, R"({"distance":2,"coupling":[{"a":0,"b":1},)"}},
      {"frechet-decision", {{"0 0, 4 0, 1 0, 5 0", "0 0, 5 0"}, "false"}},
      {"frechet-walk", {{"0 0, 4 0, 1 0, 5 0", "0 0, 5 0"}, "1.5"}},
      {"valiant-merge", merging},
      {"voronoi", {{"0 0 4 0, 4 0 4 4"}, R"({"sites":)"}}};
  for (const Program& program : programs()) {
    const auto& [values, result] = cases.at(program.name);
    const auto done = lockstep(run_line(program.name, values) + " --json");
    EXPECT_THAT(done.out,
                AllOf(HasSubstr(R"("input":"given")"), HasSubstr(R"("correct":true,"values":)"),
                      HasSubstr(R"("result":)" + result)))
        << done.err;
  }
}

TEST_F(OwnValues, ComeInTheUsualLayoutsOfAFile) {
  for (const char* text :
       {"0 1\n1 2\n", "\uFEFF0,1\r\n1,2\r\n", "[[0, 1], [1, 2]]", "# a path\n0\t1 # first\n\n1\t2",
        "0, 1, 1, 2", "0.0 1.0\n1e0 +2", "0,1,\n1,2,\n"}) {
    write_file("edges", text);
    EXPECT_THAT(lockstep("run connected-components --values edges").out,
                HasSubstr(R"(Values: [{"from":0,"to":1},{"from":1,"to":2}])"))
        << text;
  }
  write_file("keys", "3\n1\n");
  EXPECT_THAT(lockstep("run sort --values - <keys").out, HasSubstr("Result: [1,3]"));
  EXPECT_THAT(lockstep("run sort --values keys --html keys").err,
              HasSubstr("would replace the input"));
  EXPECT_EQ(read_file("keys"), "3\n1\n");
}

TEST_F(OwnValues, ComeAsTablesAsShapesDo) {
  const std::string edges = R"(Values: [{"from":0,"to":1},{"from":1,"to":2}])";
  const std::string points = R"(Values: [{"x":5,"y":1},{"x":1300,"y":4}])";
  using namespace std::string_literals;
  for (const auto& [program, text, shown] : std::vector<std::array<std::string, 3>>{
           {"sort", "Keys of 2024\n\nkey\n3\n1\n", "Values: [3,1]"},
           {"sort", ",0\n0,3\n1,1\n", "Values: [3,1]"},
           {"sort", "name;count\r\n\"a\";\"3\"\r\nb;1\r\nTotal;4\r\n", "Values: [3,1]"},
           {"sort", "\xFF\xFEk\0\n\0003\0\n\0001\0"s, "Values: [3,1]"},
           {"connected-components", "id,target,source\n7,1,0\n8,2,1\n", edges},
           {"convex-hull", "y;x;z\nm;m;m\n1;5,0;9\n4;1.300,00;9\n", points},
           {"convex-hull", "5,0\t1\n1300,0\t4\n", points},
           {"matrix-product --values '1 1'", "a,b\n1,2\n3,4\n", "Result: [[4,6]]"},
           {"hausdorff --values '0 0 8 0'", "0,3\n8,3\n", R"({"distance":3,)"},
           {"hausdorff --values '0 0 8 0'", "x,y\n0,3\n8,3\n", R"({"distance":3,)"},
           {"sort", "a,b\n3,5\n1,6\n", "table: the table has 2 columns of numbers"},
           {"sort", "key\n3\nNA\n1\n", "table:3:1: expected a number, but found 'NA'"},
           {"sort", "key\n3,0\n1,5\n", "table: row 3: '1.5' is not a whole number"},
           {"sort", "key\n\"1,300\"\n", "either decimals or thousands; write it without"},
           {"sort", "key\n1300\n", "Values: [1300]"},
           {"sort", "3\nthree\n1\n", "line 2, column 1: 'three' is not a number"}}) {
    write_file("table", text);
    const auto done = lockstep("run " + program + " --values table");
    EXPECT_THAT(done.out + done.err, HasSubstr(shown)) << text;
  }
}

TEST_F(OwnValues, ThatDoNotFitAreRefusedWithThePlaceAndTheCause) {
  for (const auto& [program, bad] : std::vector<std::pair<std::string, Case>>{
           {"sort", {{"3,x,4"}, "--values: line 1, column 3: 'x' is not a number"}},
           {"sort", {{"keys.txt"}, "'keys.txt' is neither a file nor a number"}},
           {"sort", {{"1\n2.5"}, "line 2, column 1: '2.5' is not a whole number"}},
           {"sort", {{"1,5 2,5"}, "a decimal mark is a point"}},
           {"sort", {{"1,,2"}, "a number is missing"}},
           {"sort", {{"1e13"}, "from -1000000000000 to 1000000000000"}},
           {"sort", {{"1\n#N/A"}, "line 2, column 1: a spreadsheet's error"}},
           {"sort", {{"# none"}, "there is no number"}},
           {"sort", {{"."}, "neither a file nor a number"}},
           {"voronoi", {{"missing.svg"}, "neither a file nor a number"}},
           {"voronoi", {{"0 0 1e-320 0"}, "at least 1e-290"}},
           {"merge", {{"1"}, "merge takes --values 2 times"}},
           {"merge", {{"1", "2,1"}, "column 3: the list falls here"}},
           {"independent-set", {{"0 1 5, 1 2 7"}, "each item needs 2 numbers, and here are 3"}},
           {"independent-set", {{"0 -1"}, "vertices are numbered from 0"}},
           {"list-ranking", {{"1,0"}, "lies on a cycle"}},
           {"list-ranking", {{"2,2,-1"}, "two nodes have this successor"}},
           {"pointer-jumping", {{"1,2,0"}, "closes a cycle"}},
           {"euler-tour", {{"0 1, 1 0"}, "column 6: this edge closes a cycle"}},
           {"euler-tour", {{"1 2"}, "no path leads from vertex 0 to vertex 1"}},
           {"selection", {{"5,6", "2"}, "from 0 to 1"}},
           {"matrix-product", {{"1 2; 3 4", "1 2"}, "has 1 rows, but the first 2 columns"}},
           {"matrix-product", {{"1; 3 4", "1"}, "the rows differ in length"}},
           {"fft", {{"1,2,3"}, "a power of two"}},
           {"tree-contraction", {{"1 + * 2"}, "character 5"}},
           {"tree-contraction", {{"(1 + 2"}, "never closed"}},
           {"first-last", {{"0 0 2 2, 0 2 2 0", "0 0 1 1"}, "share more than ends"}}}) {
    const auto done = lockstep(run_line(program, bad.values));
    EXPECT_EQ(std::pair(done.status, done.out), std::pair(2, std::string())) << bad.result;
    EXPECT_THAT(done.err, HasSubstr(bad.result));
  }
  EXPECT_EQ(lockstep("run sort --values 1 --n 1").status, 2);
}

TEST_F(OwnValues, AreCheckedRightlyWhereTheFarthestPointIsNoDouble) {
  const auto far = [](std::initializer_list<int> offsets) {
    std::string text;
    for (const int offset : offsets) text += std::to_string((1LL << 52U) + offset) + " ";
    return text;
  };
  EXPECT_EQ(lockstep(run_line("prune", {far({2, 0, 1, 1}), far({1, 4, 0, 0, 3, 0, 0, 0})})).status,
            0);
}

TEST_F(OwnValues, AreShownForSmallGeneratedInputToo) {
  EXPECT_THAT(lockstep("run sort --n 3 --input reversed").out,
              HasSubstr("Values: [3,2,1]\nResult: [1,2,3]\n"));
  EXPECT_THAT(lockstep("run sort --n 33 --json").out, Not(HasSubstr("result")));
}

TEST_F(OwnValues, GoStraightToAPageWithTheSourceAlsoAtAConflict) {
  EXPECT_EQ(lockstep("run racy-histogram --values 1,9 --html a.html --trace a.jsonl").status, 1);
  EXPECT_THAT(read_file("a.html"),
              AllOf(HasSubstr(R"("kind":"write-write")"), HasSubstr("machine.concurrent_write(")));
  EXPECT_EQ(lockstep("trace a.jsonl --check").status, 0);
  EXPECT_EQ(lockstep("run sort --n 4 --html b.html --no-source").status, 0);
  EXPECT_THAT(read_file("b.html"), HasSubstr(R"("sources":[])"));
}

}  // namespace
}  // namespace lockstep::tools
