// Groups in a trace: the reader and the replay against the simulator.
#include <functional>
#include <random>
#include <sstream>

#include <gmock/gmock.h>

#include <lockstep/pram/trace.hpp>

#include "trace/describe.hpp"
#include "trace/replay.hpp"

namespace lockstep::trace {
namespace {

using ::testing::HasSubstr;

std::string complaint(const std::string& text) {
  try {
    return check_trace(text).fault.value_or(Fault()).cause;
  } catch (const TraceError& error) {
    return error.what();
  }
}

void run_random_forks(Simulator& machine, std::mt19937& random) {
  const auto cells = machine.load("cells", std::vector(1 + random() % 60, 1));
  const std::function<void(int)> work = [&](int depth) {
    const auto phase = machine.phase(random() % 2 == 0 ? "one" : "other");
    const auto own = machine.allocate<int>("own", random() % 9);
    const std::size_t first = random() % cells.size();
    machine.step("fill", own.size(), [&](auto& cpu) {
      cpu.charge(random() % 3);
      cpu.write(own, cpu.id(), cpu.id() == 0 ? cpu.read(cells, first) : 0);
    });
    if (random() % 6 == 0)
      machine.write(cells, random() % cells.size(), static_cast<int>(random() % 9));
    if (random() % 200 == 0) throw std::range_error("a failure");
    if (depth == 0) return;
    machine.fork("parts", {random() % 3, random() % 9, random() % 9},
                 [&](std::size_t) { work(static_cast<int>(random() % depth)); });
    machine.read(cells, random() % cells.size());
  };
  work(3);
}

TEST(GroupTraces, ReplayAndGiveTheSimulatorsCostsWithAnyFilter) {
  const std::array<TraceFilter, 4> filters = {{{.steps_only = true},
                                               {.phase = "one / other"},
                                               {.steps = NumberRange{2, 9}},
                                               {.processors = NumberRange{1, 3}}}};
  std::map<std::string, int> statuses;
  for (unsigned seed = 0; seed < 2000; ++seed) {
    std::mt19937 random(seed);
    std::stringstream out;
    TraceRecorder recorder(out, 1 + random() % 9, seed % 7 == 0 ? Model::erew : Model::crew,
                           {.filter = seed % 2 == 0 ? TraceFilter() : filters.at(seed / 2 % 4)});
    try {
      run_random_forks(recorder.machine(), random);
    } catch (const std::runtime_error&) {  // The trace says which it was.
    }
    recorder.finish();
    ASSERT_EQ(complaint(out.str()), "") << seed << "\n" << out.str();
    const Outline outline = read_trace(out, "t");
    ++statuses[outline.status];
    if (outline.status == "finished") {
      ASSERT_EQ(to_json(cost_of(outline)), to_json(recorder.machine().cost())) << seed;
    }
  }
  for (const char* status : {"finished", "conflict", "failed"})
    EXPECT_GT(statuses[status], 30) << status;
}

TEST(GroupTraces, AreRefusedIfTheGroupsCouldNotHaveRunSo) {
  std::ostringstream out;
  TraceRecorder recorder(out, 4);
  Simulator& machine = recorder.machine();
  const auto cells = machine.load("cells", std::vector{5, 5});
  machine.fork("halves", 2, [&](std::size_t group) {
    machine.step("write", 1, [=](auto& cpu) { cpu.write(cells, group, 5); });
  });
  recorder.finish();
  ASSERT_EQ(complaint(out.str()), "");
  for (const auto& [from, to, cause] : std::vector<std::array<std::string, 3>>{
           {R"("array":"cells","index":1)", R"("array":"cells","index":0)",
            "another group uses cells[0]"},
           {R"("first":2,"processors":2)", R"("first":2,"processors":3)", "not the fork's to give"},
           {R"("first":2,"processors":2)", R"("first":1,"processors":3)",
            "begins at tick 1, where 3 is due"},
           {R"("processor":2,"task":0)", R"("processor":0,"task":0)", "runs on processor 2, not 0"},
           {R"("join","tick":3)", R"("join","tick":2)", "the slowest group ends at 3"},
           {R"("groups":2)", R"("groups":3)", "a join must follow"},
           {R"("groups":2)", R"("groups":1)", "only 1 groups"}}) {
    std::string text = out.str();
    EXPECT_THAT(complaint(text.replace(text.find(from), from.size(), to)), HasSubstr(cause));
  }
}

}  // namespace
}  // namespace lockstep::trace
