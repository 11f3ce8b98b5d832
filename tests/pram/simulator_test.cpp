#include <array>
#include <optional>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/pram/machine.hpp>

#include "support/machines.hpp"

namespace lockstep {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Kind = Conflict::Kind;

/// The conflict of one step of `tasks` tasks over the cells {10, 20, 30, 40}, if it has one.
template <class Body>
std::optional<Conflict> conflict_of(Model model, std::size_t processors, std::size_t tasks,
                                    const Body& body) {
  Simulator machine(processors, model);
  const auto cells = machine.load("cells", std::vector{10, 20, 30, 40});
  try {
    machine.step("probe", tasks, [=](auto& cpu) { body(cpu, cells); });
  } catch (const ConflictError& error) {
    return error.conflict();
  }
  return std::nullopt;
}

TEST(Conflicts, ConcurrentWriteNamesStepCellProcessorsAndValues) {
  const auto conflict = conflict_of(Model::crew, 4, 4, [](auto& cpu, const auto& cells) {
    if (cpu.id() % 2 == 1) cpu.write(cells, 2, static_cast<int>(100 + cpu.id()));
  });
  ASSERT_TRUE(conflict);
  EXPECT_EQ(conflict->kind, Kind::write_write);
  EXPECT_THAT(conflict->source, ::testing::StartsWith("tests/pram/simulator_test.cpp:"));
  const std::string text = to_text(*conflict);
  for (const char* part : {"cells[2]", "\"probe\"", "processor 1 (task 1) writes 101",
                           "processor 3 (task 3) writes 103"}) {
    EXPECT_THAT(text, HasSubstr(part));
  }
  EXPECT_THAT(to_json(*conflict), HasSubstr(R"("array":"cells","index":2,"processors":[1,3])"));
}

TEST(Conflicts, ReadAndWriteCollideInEitherOrderAndOnOneProcessor) {
  for (const std::size_t processors : {1, 4}) {
    for (const std::size_t writer : {0, 1, 2}) {
      const auto conflict =
          conflict_of(Model::crcw_priority, processors, 3, [=](auto& cpu, const auto& cells) {
            const int seen = cpu.read(cells, 0);
            if (cpu.id() == writer) cpu.write(cells, 0, seen + 1);
          });
      ASSERT_TRUE(conflict);
      EXPECT_EQ(conflict->kind, Kind::read_write);
    }
  }
}

TEST(Conflicts, ATaskMayReuseItsOwnCell) {
  EXPECT_FALSE(conflict_of(Model::erew, 2, 4, [](auto& cpu, const auto& cells) {
    for (int turn = 0; turn < 2; ++turn) cpu.write(cells, cpu.id(), cpu.read(cells, cpu.id()) + 1);
  }));
}

TEST(Conflicts, OnlyErewForbidsConcurrentReads) {
  const auto read_first = [](auto& cpu, const auto& cells) { cpu.read(cells, 0); };
  EXPECT_FALSE(conflict_of(Model::crew, 4, 4, read_first));
  EXPECT_EQ(conflict_of(Model::erew, 4, 4, read_first).value().kind, Kind::read_read);
}

TEST(Conflicts, IndexOutOfRange) {
  const auto read = [](auto& cpu, const auto& cells) { cpu.read(cells, cpu.id() - 1); };
  const auto write = [](auto& cpu, const auto& cells) { cpu.write(cells, cpu.id(), 0); };
  EXPECT_EQ(conflict_of(Model::crew, 4, 4, read).value().kind, Kind::out_of_range);
  EXPECT_EQ(conflict_of(Model::crew, 4, 5, write).value().index, 4U);
}

TEST(Conflicts, UnwrittenCellsCannotBeReadOrUnloaded) {
  Simulator machine(2);
  const auto cells = machine.allocate<int>("cells", 2);
  machine.write(cells, 0, 7);
  EXPECT_EQ(machine.read(cells, 0), 7);
  EXPECT_THROW(machine.read(cells, 1), ConflictError);
  EXPECT_THROW(machine.unload(cells), ConflictError);
  try {
    machine.step("read", 2, [=](auto& cpu) { cpu.read(cells, cpu.id()); });
    FAIL();
  } catch (const ConflictError& error) {
    EXPECT_EQ(error.conflict().kind, Kind::uninitialized_read);
  }
}

TEST(Conflicts, MisuseOfTheMachineIsRefused) {
  Simulator machine(2);
  Simulator other(2);
  Native native(1);
  EXPECT_THROW(machine.read(native.load("cells", std::vector{1}), 0), std::logic_error);
  EXPECT_THROW(machine.read(other.load("cells", std::vector{1}), 0), std::logic_error);
  const auto cells = machine.load("cells", std::vector{1});
  EXPECT_THROW(machine.step("cheat", 1, [&](auto&) { machine.read(cells, 0); }), std::logic_error);
  EXPECT_THROW(Simulator(0), std::invalid_argument);
}

template <Machine M>
int contend(M& machine, const std::vector<int>& values) {
  const auto offers = machine.load("offers", values);
  const auto cell = machine.load("cell", std::vector{0});
  machine.concurrent_write("contend", cell, values.size(), [=](auto& cpu) {
    const int offer = cpu.read(offers, cpu.id());
    return offer == 0 ? Write<int>{} : Write<int>{0, offer};
  });
  return machine.read(cell, 0);
}

TEST(ConcurrentWrite, FollowsTheModel) {
  const auto under = [](Model model, const std::vector<int>& values) {
    Simulator machine(2, model);
    return contend(machine, values);
  };
  EXPECT_EQ(under(Model::crew, {0, 5, 0}), 5);
  EXPECT_THROW(under(Model::crew, {5, 5}), ConflictError);
  EXPECT_EQ(under(Model::crcw_common, {5, 0, 5}), 5);
  EXPECT_THROW(under(Model::crcw_common, {5, 5, 6}), ConflictError);
  EXPECT_EQ(under(Model::crcw_arbitrary, {4, 5, 6}), 6);
  EXPECT_EQ(under(Model::crcw_priority, {0, 4, 5, 6}), 4);
}

TEST(ConcurrentWrite, NativelyTheLowestTaskWins) {
  std::vector<int> values(100000);
  for (int i = 30000; i < 100000; ++i) values[i] = i;
  Native machine(4);
  EXPECT_EQ(contend(machine, values), 30000);
}

TEST(Costs, TimeIsThatOfTheBusiestProcessor) {
  // Task t lasts t ticks, but at least one; processor 0 of 3 has the tasks 0, 3 and 6.
  for (const auto& [processors, time] : {std::array{1U, 22U}, {3U, 10U}, {7U, 6U}, {100U, 6U}}) {
    Simulator machine(processors);
    machine.step("uneven", 7, [](auto& cpu) { cpu.charge(cpu.id()); });
    EXPECT_EQ(machine.cost().time, time);
    EXPECT_EQ(machine.cost().work, 22U);
  }
}

TEST(Costs, EmptyStepsAndControlAccessesCostOneTick) {
  Simulator machine(4);
  const auto cells = machine.load("cells", std::vector{1, 2});
  machine.unload(cells);
  EXPECT_EQ(machine.cost().time, 0U);
  machine.step("nothing", 0, [](auto&) {});
  machine.write(cells, 0, machine.read(cells, 1));
  EXPECT_EQ(machine.cost().time, 3U);
  EXPECT_EQ(machine.cost().steps, 1U);
}

TEST(Costs, PhasesAddUpAndHostPhasesAreMarked) {
  Simulator machine(4);
  const auto zero = [](auto&, std::size_t) { return 0; };
  for (int round = 0; round < 2; ++round) {
    const auto outer = machine.phase("outer");
    const auto kept = tabulate(machine, "kept", 8, zero);
    const auto inner = machine.phase("inner");
    tabulate(machine, "dropped", 3, zero);
  }
  EXPECT_FALSE(machine.cost().has_host_phase());
  EXPECT_EQ(machine.host_phase("library", [] { return 5; }), 5);

  const Cost cost = machine.cost();
  EXPECT_EQ(
      to_json(cost),
      R"({"processors":4,"time":6,"work":22,"steps":4,"memory":11,"complete":false,"phases":[)"
      R"({"name":"outer","simulated":true,"processors":4,"time":4,"work":16,"steps":2,)"
      R"("memory":8},{"name":"outer / inner","simulated":true,"processors":3,"time":2,)"
      R"("work":6,"steps":2,"memory":11},{"name":"library","simulated":false,)"
      R"("processors":0,"time":0,"work":0,"steps":0,"memory":0}]})");
  EXPECT_THAT(to_text(cost), HasSubstr("simulated phases only"));
}

TEST(Steps, InHalvesAllReadBeforeAnyWrites) {
  testing::on_every_machine([](auto& machine) {
    const auto cells = machine.load("cells", std::vector{1, 2, 3, 4});
    step_in_halves(
        machine, "rotate", 4, [=](auto& cpu) { return cpu.read(cells, (cpu.id() + 1) % 4); },
        [=](auto& cpu, int kept) { cpu.write(cells, cpu.id(), kept); });
    EXPECT_THAT(machine.unload(cells), ElementsAre(2, 3, 4, 1));
  });
}

TEST(Steps, AnExceptionLeavesAParallelStep) {
  Native machine(2);
  const auto fail_once = [](auto& cpu) {
    if (cpu.id() == 77777) throw std::runtime_error("stop");
  };
  EXPECT_THROW(machine.step("throw", 100000, fail_once), std::runtime_error);
}

struct Sample {
  double weight;
  std::array<int, 2> ends;
  bool marked;
  LOCKSTEP_FIELDS(weight, ends, marked)
};

TEST(Json, CellsAndStringsStayText) {
  std::string json;
  append_json(json, Sample{0.1, {1, -2}, true});
  EXPECT_EQ(json, R"({"weight":0.1,"ends":[1,-2],"marked":true})");
  EXPECT_EQ(json_string("</b>\"\\\né\xff"), R"("\u003c/b>\"\\\u000aé\ufffd")");
}

}  // namespace
}  // namespace lockstep
