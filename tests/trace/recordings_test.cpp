// The recordings that are kept: those of traces/, and one set for each version of the format.
#include <array>
#include <cstdlib>
#include <string>
#include <string_view>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/command.hpp"

namespace lockstep::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

/// Where and how a step is written is no part of what a run did.
std::string without_source_places(std::string trace) {
  constexpr std::string_view excerpt = "\n{\"type\":\"source\"";
  for (std::size_t at = 0; (at = trace.find(excerpt, at)) != std::string::npos;) {
    trace.erase(at, trace.find('\n', at + 1) - at);
  }
  constexpr std::string_view key = R"("source":")";
  for (std::size_t at = trace.find(key); at != std::string::npos; at = trace.find(key, at)) {
    at += key.size();
    trace.erase(at, trace.find('"', at) - at);
  }
  return trace;
}

TEST(SourcePlaces, AreAllThatTheComparisonIgnores) {
  const std::string step = R"({"label":"add","source":"a.cpp:7","tasks":3})";
  const std::string moved = R"({"label":"add","source":"b/c.hpp:120","tasks":3})";
  const std::string renamed = R"({"label":"sum","source":"a.cpp:7","tasks":3})";
  const std::string wider = R"({"label":"add","source":"a.cpp:7","tasks":4})";
  EXPECT_EQ(without_source_places(step + step), without_source_places(moved + moved));
  EXPECT_NE(without_source_places(step), without_source_places(renamed));
  EXPECT_NE(without_source_places(step), without_source_places(wider));
}

struct Recording {
  const char* name;
  /// What the release counted in its own recording.
  int reads;
  int accesses;
  int time;
};

constexpr std::array<Recording, 5> recordings = {{{"five-intervals.jsonl", 157, 217, 69},
                                                  {"hausdorff.jsonl", 3816, 5339, 2804},
                                                  {"prefix-min.jsonl", 45, 72, 20},
                                                  {"sort.jsonl", 127, 191, 78},
                                                  {"write-conflict.jsonl", 12, 28, 5}}};

using Recordings = CommandTest;

TEST_F(Recordings, AreWhatTheCommandRecordsToday) {
  const std::string traces = LOCKSTEP_SOURCE_DIR "/traces/";
  const std::string script =
      fmt::format("LOCKSTEP='{}' '{}record' '{}'", LOCKSTEP_COMMAND, traces, folder.string());
  ASSERT_EQ(std::system(script.c_str()), 0);
  for (const Recording& recording : recordings) {
    const std::string fresh = read_file(recording.name);
    EXPECT_TRUE(!fresh.empty() && without_source_places(fresh) ==
                                      without_source_places(read_file(traces + recording.name)))
        << recording.name << " differs. If its program changed, run traces/record.";
  }
}

TEST_F(Recordings, OfFormat1OpenWholePassTheCheckAndMakeAPage) {
  for (const auto& [name, reads, accesses, time] : recordings) {
    SCOPED_TRACE(name);
    const std::string trace =
        fmt::format("trace '{}/tests/trace/format-1/{}'", LOCKSTEP_SOURCE_DIR, name);

    const CommandResult summary = lockstep(trace + " --json");
    EXPECT_EQ(summary.status, 0);
    EXPECT_THAT(summary.out, AllOf(HasSubstr(R"("caveats":[])"),
                                   HasSubstr(fmt::format(R"("recorded_accesses":{},)", accesses)),
                                   HasSubstr(fmt::format(R"("time":{},)", time))));

    const CommandResult check = lockstep(trace + " --check --json");
    EXPECT_EQ(check.status, 0);
    EXPECT_THAT(check.out,
                HasSubstr(fmt::format(R"("passed":true,"reads":{0},"reads_compared":{0})", reads)));

    const std::string page = fmt::format("{}.html", name);
    EXPECT_EQ(lockstep(fmt::format("{} --html {}", trace, page)).status, 0);
    const std::string html = read_file(page);
    EXPECT_NE(html.find(R"("filtered":false,"caveats":[],"steps":[{)"), std::string::npos);
    EXPECT_TRUE(html.ends_with("</html>\n"));
  }
}

TEST_F(Recordings, OfFormat2KeepTheirGroupsMeaningsAndSource) {
  for (const auto& [name, part] :
       {std::pair("groups", R"("groups":[{"first":0,)"),
        std::pair("graph", R"("shown_as":"graph","field":"","count":3)")}) {
    const CommandResult check =
        lockstep(fmt::format("trace '{}/tests/trace/format-2/{}.jsonl' --check --html page.html",
                             LOCKSTEP_SOURCE_DIR, name));
    EXPECT_EQ(check.status, 0) << check.out;
    EXPECT_THAT(read_file("page.html"), AllOf(HasSubstr(part), HasSubstr(R"("sources":[{)")));
  }
}

}  // namespace
}  // namespace lockstep::testing
