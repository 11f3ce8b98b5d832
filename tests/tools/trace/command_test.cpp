// Recording, querying and drawing through the command.
#include "support/command.hpp"

#include <filesystem>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace lockstep::testing {
namespace {

using ::testing::AllOf;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

const std::string traces = LOCKSTEP_SOURCE_DIR "/traces/";
const std::vector<std::string> recordings = {"prefix-min.jsonl", "sort.jsonl",
                                             "five-intervals.jsonl", "hausdorff.jsonl",
                                             "write-conflict.jsonl"};

class TraceCommand : public CommandTest {
 protected:
  /// Expects exit status 2, and returns the message.
  [[nodiscard]] std::string refusal(const std::string& arguments) const {
    const CommandResult result = lockstep(arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    return result.err;
  }

  [[nodiscard]] CommandResult check(const std::string& text) const {
    write_file("copy.jsonl", text);
    return lockstep("trace copy.jsonl --check");
  }
};

TEST_F(TraceCommand, AcceptsEachRecordingButNoTamperedCopy) {
  for (const std::string& name : recordings) {
    SCOPED_TRACE(name);
    const std::string text = read_file(traces + name);
    EXPECT_EQ(check(text).status, 0);

    for (const char* operation : {R"("op":"read")", R"("op":"write")"}) {
      std::string changed = text;
      const std::size_t value = text.find(R"("value":)", text.rfind(operation));
      changed.insert(text.find_first_of("0123456789", value), "1");
      const CommandResult result = check(changed);
      EXPECT_EQ(result.status, 1);
      EXPECT_THAT(result.out, ContainsRegex("copy.jsonl: line [0-9]+: "));
    }

    const std::string by_0 = R"("processor":0,"op":"write")";
    const std::size_t at = text.find(by_0);
    const std::size_t begin = text.rfind('\n', at) + 1;
    const std::size_t end = text.find('\n', at) + 1;
    std::string added = text.substr(begin, end - begin);
    added.replace(at - begin, by_0.size(), R"("processor":1,"op":"write")");
    const CommandResult result = check(std::string(text).insert(end, added));
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.out, HasSubstr("write-write conflict"));
  }
}

TEST_F(TraceCommand, SummarisesWithTheCostThatTheRunReported) {
  for (const std::string program : {"sort --n 50 --processors 3", "hausdorff --n 6"}) {
    const std::string run = lockstep("run " + program + " --trace t --json").out;
    const std::size_t begin = run.find(R"("cost":)");
    ASSERT_NE(begin, std::string::npos);
    const std::string cost = run.substr(begin, run.find("]}", begin) - begin);
    EXPECT_THAT(lockstep("trace t --check --json").out, HasSubstr(R"("passed":true)"));
    EXPECT_THAT(lockstep("trace t --json").out, HasSubstr(cost));
  }
}

TEST_F(TraceCommand, AnswersQueries) {
  const auto ask = [&](const std::string& options) {
    return lockstep(fmt::format("trace '{}write-conflict.jsonl' {}", traces, options)).out;
  };
  EXPECT_THAT(ask(""), AllOf(HasSubstr("histogram"), HasSubstr("write-write conflict: bins[6]")));
  EXPECT_THAT(ask("--step 0"),
              AllOf(ContainsRegex("processor +tick 0 +tick 1\n"),
                    ContainsRegex("2 +W bins.2.=0 +W bins.6.=0\n"), Not(HasSubstr("Step 1"))));
  EXPECT_THAT(ask("--step 1:"), AllOf(Not(HasSubstr("Step 0")), HasSubstr("unfinished")));
  EXPECT_THAT(ask("--processor 1"),
              AllOf(ContainsRegex("read +keys.1. +22\n"), Not(HasSubstr("keys[2]"))));
  EXPECT_THAT(ask("--cell 'bins[6]'"), AllOf(ContainsRegex("1 +1 +write +bins.6. +22\n"),
                                             ContainsRegex("3 +3 +write +bins.6. +6\n")));
  EXPECT_THAT(
      ask("--cell 'keys[1]' --json"),
      AllOf(HasSubstr(R"("initial":22)"), HasSubstr(R"("processor":1,"task":1,"op":"read")")));
}

TEST_F(TraceCommand, SaysWhenATraceIsFilteredOrCutShort) {
  for (const std::string filter : {"level steps", "phase sort", "steps 1:2", "processors 0"}) {
    ASSERT_EQ(lockstep("run sort --n 64 --trace t --trace-" + filter).status, 0);
    EXPECT_THAT(lockstep("trace t").out, HasSubstr("Filtered"));
    EXPECT_EQ(lockstep("trace t --check").status, 0);
  }
  EXPECT_THAT(lockstep("run sort --n 8 --trace t --trace-phase nothing").err,
              HasSubstr("no access"));

  const CommandResult run = lockstep("run sort --n 2000 --trace t --trace-limit 1");
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.err, HasSubstr("limit of 1 MiB"));
  EXPECT_LE(std::filesystem::file_size(folder / "t"), 1 << 20);
  EXPECT_THAT(lockstep("trace t --check").out, AllOf(HasSubstr("Cut short"), HasSubstr("replays")));
}

TEST_F(TraceCommand, RefusesWrongUseAndKeepsEarlierFiles) {
  const std::string good = read_file(traces + "prefix-min.jsonl");
  write_file("t", good);
  write_file("cut", good.substr(0, good.find('\n') + 20));
  EXPECT_THAT(refusal("run sort --n 8 --machine native --trace t"), HasSubstr("--machine crew"));
  EXPECT_THAT(refusal("run sort --n 8 --trace-steps 1"), HasSubstr("need --trace"));
  EXPECT_THAT(refusal("run sort --n 8 --trace t --trace-steps 3:1"), HasSubstr("'3:1'"));
  EXPECT_THAT(refusal("run sort --n 8 --trace nowhere/t"), HasSubstr("nowhere/t: cannot write"));
  EXPECT_THAT(refusal("trace missing"), HasSubstr("missing: cannot read"));
  EXPECT_THAT(refusal("trace cut --html t"), HasSubstr("cut: line 2: the trace is cut off"));
  EXPECT_THAT(refusal("trace t --html ./t"), HasSubstr("would replace the input"));
  EXPECT_THAT(refusal("trace t --cell values"), HasSubstr("ARRAY[INDEX]"));
  EXPECT_THAT(refusal("trace t --cell 'value[0]'"), HasSubstr("no array 'value'"));
  EXPECT_THAT(refusal("trace t --cell 'values[8]'"), HasSubstr("8 cells"));
  EXPECT_THAT(refusal("trace t --processor 8"), HasSubstr("8 processors"));
  EXPECT_THAT(refusal("trace t --step 99"), HasSubstr("numbered from 0"));
  EXPECT_EQ(read_file("t"), good);
}

TEST_F(TraceCommand, DrawsALargeShapeInASmallFile) {
  std::string zigzag = "LINESTRING (0 0";
  for (int i = 1; i <= 3000; ++i) zigzag += fmt::format(", {} {}", i * 1e-6, i % 2 * 1e-6);
  write_file("a.wkt", zigzag + ")");
  write_file("b.wkt", "LINESTRING (0 3, 4 3)");
  ASSERT_EQ(lockstep("hausdorff a.wkt b.wkt --svg out.svg").status, 0);
  EXPECT_LT(read_file("out.svg").size(), 5000);
  EXPECT_THAT(read_file("out.svg"), AllOf(HasSubstr("A to B: 3<"), HasSubstr("B to A: 4.99")));
}

}  // namespace
}  // namespace lockstep::testing
