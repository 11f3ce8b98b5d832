// The recorder against the reader and the replay, without the command.
#include "trace/replay.hpp"

#include <functional>
#include <limits>
#include <random>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/pram/trace.hpp>

#include "trace/describe.hpp"

namespace lockstep::trace {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using Program = std::function<void(Simulator&)>;

struct Recorded {
  std::string text;
  Cost cost;
  std::optional<Conflict> conflict;
};

Recorded record(const Program& program, std::size_t processors = 2, Model model = Model::crew,
                const TraceOptions& options = {}) {
  std::ostringstream out;
  TraceRecorder recorder(out, processors, model, options);
  std::optional<Conflict> conflict;
  try {
    program(recorder.machine());
  } catch (const ConflictError& error) {
    conflict = error.conflict();
  }
  recorder.finish();
  return {out.str(), recorder.machine().cost(), conflict};
}

Outline read(const std::string& text, const std::vector<Listener*>& listeners = {}) {
  std::istringstream in(text);
  return read_trace(in, "t", listeners);
}

/// Empty if the trace reads and replays.
std::string complaint(const std::string& text) {
  try {
    const auto fault = check_trace(text, "t").fault;
    return fault ? "line " + std::to_string(fault->line) + ": " + fault->cause : "";
  } catch (const TraceError& error) {
    return error.what();
  }
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

/// Tasks use random cells: mostly their own, so that some runs are clean and the rest break each
/// rule.
Program random_program(unsigned seed) {
  return [seed](Simulator& machine) {
    std::mt19937 random(seed);
    const auto cells = machine.load("cells", std::vector<int>{3, 1, 4, 1, 5, 9});
    for (int round = 0; round < 4; ++round) {
      const auto phase = machine.phase(round % 2 == 0 ? "even" : "odd");
      const auto blank = machine.allocate<int>("blank", 2);
      const auto cell = [&](std::size_t own) { return random() % 24 == 0 ? random() % 7 : own; };
      machine.step("mix", random() % 7, [&](auto& cpu) {
        cpu.charge(random() % 3);
        const int value =
            random() % 150 == 0 ? cpu.read(blank, 0) : cpu.read(cells, cell(cpu.id()));
        if (random() % 4 > 0) cpu.write(cells, cell(cpu.id()), value + 1);
      });
      machine.concurrent_write("contend", cells, random() % 4, [&](auto&) {
        return Write<int>{static_cast<Index>(random() % 6), static_cast<int>(random() % 2)};
      });
      machine.write(cells, random() % 6, machine.read(cells, random() % 6) + 1);
    }
  };
}

void add_one(Simulator& machine) {
  const auto values = machine.load("values", std::vector<int>{10, 20, 30});
  const auto phase = machine.phase("add");
  machine.step(Label("add one", 1, "add.cpp", 7), 3,
               [=](auto& cpu) { cpu.write(values, cpu.id(), cpu.read(values, cpu.id()) + 1); });
  machine.read(values, 0);
}

// Traces that users have stored look like this, so it must keep opening whatever else changes.
const std::string version_1 =
    R"({"format":"lockstep-trace","version":1,"program":"","n":0,"model":"crew","processors":2,"filter":null}
{"type":"array","name":"values","size":3,"loaded":true}
{"type":"contents","array":"values","index":0,"values":[10,20,30]}
{"type":"phase","name":"add","simulated":true,"tick":0}
{"type":"step","step":0,"label":"add one","source":"add.cpp:7","tasks":3,"tick":0}
{"step":0,"tick":0,"processor":0,"op":"read","array":"values","index":0,"value":10}
{"step":0,"tick":1,"processor":0,"op":"write","array":"values","index":0,"value":11}
{"step":0,"tick":0,"processor":1,"op":"read","array":"values","index":1,"value":20}
{"step":0,"tick":1,"processor":1,"op":"write","array":"values","index":1,"value":21}
{"step":0,"tick":2,"processor":0,"task":2,"op":"read","array":"values","index":2,"value":30}
{"step":0,"tick":3,"processor":0,"task":2,"op":"write","array":"values","index":2,"value":31}
{"type":"step-end","time":4,"work":6}
{"step":1,"tick":4,"processor":-1,"op":"read","array":"values","index":0,"value":11}
{"type":"phase-end","tick":5}
{"type":"free","array":"values"}
{"type":"end","status":"finished","time":5,"work":7,"steps":1,"memory":3,"accesses":7,"checksum":"01bc000000000000"}
)";

TEST(Recorder, WritesVersion1) {
  EXPECT_EQ(record(add_one).text, replaced(version_1, R"("version":1)", R"("version":2)"));
  EXPECT_EQ(complaint(version_1), "");
}

TEST(Replay, AgreesWithTheSimulatorOnRandomPrograms) {
  std::set<Conflict::Kind> kinds;
  int clean = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Recorded run = record(random_program(seed), 1 + seed % 7, static_cast<Model>(seed % 5));
    ASSERT_EQ(complaint(run.text), "");
    Selection all({}, Selection::Contents::none);
    const Outline outline = read(run.text, {&all});
    std::set<std::pair<std::int64_t, std::uint64_t>> busy;
    for (const auto& access : all.accesses()) {
      ASSERT_TRUE(busy.emplace(access.processor, access.tick).second);
    }
    ASSERT_EQ(outline.conflict.has_value(), run.conflict.has_value());
    if (outline.conflict && run.conflict) {
      kinds.insert(run.conflict->kind);
      EXPECT_EQ(to_text(*outline.conflict), to_text(*run.conflict));
    } else {
      ++clean;
      EXPECT_EQ(to_json(cost_of(outline)), to_json(run.cost));
      EXPECT_EQ(all.accesses().back().tick + 1, run.cost.time);
    }
  }
  EXPECT_EQ(kinds.size(), 5);
  EXPECT_GT(clean, 50);
}

TEST(Replay, AcceptsFilteredTracesWhichHoldJustTheChosenAccesses) {
  const std::vector<TraceFilter> filters = {{.steps_only = true},
                                            {.phase = "od"},
                                            {.steps = NumberRange{2, 4}},
                                            {.processors = NumberRange{1}}};
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const TraceFilter& filter = filters[seed % filters.size()];
    const auto model = static_cast<Model>(seed % 5);
    Selection all({}, Selection::Contents::none);
    const Outline whole = read(record(random_program(seed), 3, model).text, {&all});
    const std::string text = record(random_program(seed), 3, model, {.filter = filter}).text;
    ASSERT_EQ(complaint(text), "");
    const Outline part = read(text);
    EXPECT_THAT(caveats(part), ::testing::ElementsAre(HasSubstr("Filtered")));
    EXPECT_EQ(to_json(cost_of(part)), to_json(cost_of(whole)));
    const auto kept = [&](const AccessRecord& access) {
      if (filter.steps) return access.step >= 2 && access.step <= 4;
      if (filter.processors) return access.processor >= 1;
      const std::uint64_t step = access.step - (access.processor == control_code ? 1 : 0);
      return !filter.steps_only && step / 2 % 2 == 1;
    };
    EXPECT_EQ(part.counted.accesses,
              std::count_if(all.accesses().begin(), all.accesses().end(), kept));
  }
}

TEST(Replay, NamesTheLineAndCauseOfEachFault) {
  const std::string write = R"("op":"write","array":"values","index":1,)";
  const std::vector<std::array<std::string, 3>> cases = {
      {"[10,20", "[10,25", "line 8: a read of values[1] returns 20, but the cell holds 25"},
      {R"("value":11)", R"("value":12)", "line 13: a read of values[0] returns 11"},
      {R"("value":31)", R"("value":32)", "line 16: the checksum differs"},
      {write, replaced(write, "1", "0"), "line 9: write-write conflict: tasks 0 and 1"},
      {R"("index":1,"value":20)", R"("index":0,"value":11)", "line 8: read-write conflict"},
      {R"("tick":2)", R"("tick":1)", "line 10: processor 0 has two accesses in tick 1"},
      {R"("task":2)", R"("task":1)", "line 10: task 1 runs on processor 1"},
      {R"("tasks":3)", R"("tasks":2)", "line 10: step 0 has no task 2"},
      {R"("work":6)", R"("work":9)", "line 12: 3 tasks with 6 accesses on 2 processors cannot"},
      {R"("work":7)", R"("work":8)", "line 16: the total of work is 8"},
      {R"("time":5)", R"("time":6)", "line 16: the clock jumps"},
      {R"("memory":3)", R"("memory":2)", "line 16: the total of memory"},
      {"[10,20,30]", "[10,20]", "line 10: values[2] is read but was never written"},
      {R"("version":1)", R"("version":3)", "t: line 1: the trace has version 3"},
      {"lockstep-trace", "other", "t: line 1: this is not a trace"},
      {R"("size":3)", R"("size":-3)", R"(t: line 2: "size" must be from 0)"},
      {R"("size":3)", R"("size":2)", R"(t: line 3: "values" has only 2 cells)"},
      {R"("label")", R"("lable")", R"(t: line 5: the record has no "label")"},
      {R"("index":2)", R"("index":3)", "t: line 10: values[3] is out of range"},
      {R"("time":4)", R"("time":3)", "t: line 12: the step is said to last 3 ticks"},
      {R"("free")", R"("fr\u001be")", R"(t: line 15: there is no record of type "fr\x1be")"},
      {R"("tick":5})", R"("tick":5)", "t: line 14: this is not valid JSON"}};
  for (const auto& [from, to, message] : cases) {
    EXPECT_THAT(complaint(replaced(version_1, from, to)), ::testing::StartsWith(message));
  }
}

TEST(Replay, RejectsAConflictThatTheAccessesDoNotShow) {
  const std::string text = record([](Simulator& machine) {
                             const auto cell = machine.allocate<int>("cell", 1);
                             machine.step("race", 2, [=](auto& cpu) { cpu.write(cell, 0, 7); });
                           }).text;
  EXPECT_EQ(complaint(text), "");
  EXPECT_NE(complaint(replaced(text, "write-write", "read-write")), "");
  EXPECT_NE(complaint(replaced(text, "[7,7]", "[7,8]")), "");
  EXPECT_THAT(complaint(replaced(text, R"("processor":1,)", R"("processor":1,"task":0,)")),
              HasSubstr("line 5"));
}

TEST(Reader, RefusesEveryCutWithItsLine) {
  for (std::size_t length = 2; length + 1 < version_1.size(); ++length) {
    const std::string cut = version_1.substr(0, length);
    const auto line = 1 + std::count(cut.begin(), cut.end() - 1, '\n');
    ASSERT_THAT(complaint(cut), ::testing::StartsWith("t: line " + std::to_string(line) + ":"));
    if (!cut.ends_with("\n{")) {
      ASSERT_THAT(complaint(cut), HasSubstr("cut off"));
    }
  }
  EXPECT_THAT(complaint(""), HasSubstr("empty"));
  EXPECT_THAT(complaint(std::string(3 << 20, ' ')), HasSubstr("longer than"));
}

TEST(Reader, TakesATraceThatAnEditorSaved) {
  std::string text = "\xef\xbb\xbf";
  for (const char c : version_1) text += c == '\n' ? "\r\n\r\n" : c == ',' ? ", " : std::string{c};
  EXPECT_EQ(complaint(text), "");
}

TEST(Recorder, WritesFieldsAndAwkwardValues) {
  struct Odd {
    std::array<double, 4> reals;
    std::uint64_t bits;
    bool flag;
    LOCKSTEP_FIELDS(reals, bits, flag)
  };
  const Recorded run = record([](Simulator& machine) {
    const Odd odd{{-0.0, 5e-324, 1e300, std::numeric_limits<double>::infinity()}, ~0ULL, true};
    machine.read(machine.load("</script>\"\n", std::vector{odd}), 0);
  });
  EXPECT_THAT(
      run.text,
      HasSubstr(R"({"reals":[-0,5e-324,1e+300,"inf"],"bits":18446744073709551615,"flag":true})"));
  EXPECT_THAT(run.text, Not(HasSubstr("<")));
  EXPECT_EQ(complaint(run.text), "");
}

TEST(Recorder, StreamsAndStopsAtItsLimitButKeepsTheConflict) {
  for (const std::uint64_t limit : {10'000, 300'000}) {
    std::ostringstream out;
    TraceRecorder recorder(out, 64, Model::crew, {.max_bytes = limit});
    Simulator& machine = recorder.machine();
    const auto values = machine.load("values", std::vector<int>(20'000, 1));
    machine.step("read", values.size(), [=](auto& cpu) { cpu.read(values, cpu.id()); });
    EXPECT_LT(limit, out.str().size() + 80'000) << "the recorder holds back too much";
    EXPECT_THROW(machine.step("race", 2, [=](auto& cpu) { cpu.write(values, 0, 2); }),
                 ConflictError);
    EXPECT_TRUE(recorder.reached_limit());
    EXPECT_LE(out.str().size(), limit);
    EXPECT_EQ(complaint(out.str()), "");
    EXPECT_TRUE(read(out.str()).conflict);
    EXPECT_THAT(caveats(read(out.str())), ::testing::ElementsAre(HasSubstr("Cut short")));
  }
}

TEST(Recorder, LeavesAValidTraceWhenAStepThrows) {
  std::ostringstream out;
  const auto run = [&] {
    TraceRecorder recorder(out, 2);
    const auto phase = recorder.machine().phase("doomed");
    const auto cell = recorder.machine().allocate<int>("cell", 1);
    recorder.machine().step("throw", 1, [=](auto& cpu) {
      cpu.write(cell, 0, 1);
      throw std::domain_error("no");
    });
  };
  EXPECT_THROW(run(), std::domain_error);
  EXPECT_EQ(complaint(out.str()), "");
  EXPECT_EQ(read(out.str()).status, "failed");
}

TEST(Recorder, ReportsAStreamThatFails) {
  std::ostream broken(nullptr);
  TraceRecorder recorder(broken, 2);
  add_one(recorder.machine());
  EXPECT_THROW(recorder.finish(), std::runtime_error);
}

TEST(Selection, MarksTheWritesThatLose) {
  const auto contend = [](Simulator& machine) {
    machine.concurrent_write("all", machine.allocate<int>("cell", 1), 3, [](auto&) {
      return Write<int>{0, 1};
    });
  };
  for (const auto& [model, winner] :
       {std::pair(Model::crcw_priority, 0), {Model::crcw_arbitrary, 2}}) {
    Selection all({}, Selection::Contents::none);
    read(record(contend, 2, model).text, {&all});
    ASSERT_EQ(all.accesses().size(), 3);
    for (const auto& access : all.accesses()) EXPECT_EQ(access.lost, access.task != winner);
  }
}

}  // namespace
}  // namespace lockstep::trace
