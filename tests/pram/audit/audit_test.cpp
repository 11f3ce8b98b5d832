// Programs whose work escapes the count, beside honest ones that look alike.
#include <atomic>
#include <cstring>
#include <map>
#include <numeric>
#include <random>
#include <string>

#include <gmock/gmock.h>

#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/algorithms/sort.hpp>
#include <lockstep/pram/verify.hpp>

#include "unaudited/steps.hpp"

namespace lockstep {

void PrintTo(const Verification& result, std::ostream* out) { *out << to_text(result); }

namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using Keys = std::vector<long>;
using Cells = const Array<long>&;
using Program = std::function<void(Simulator&, Cells, const Keys&)>;

Verification audit(const Program& program, Bound time = bounds::constant) {
  const auto run = [&](Simulator& machine, const Trial& trial) {
    std::mt19937 random(trial.seed);
    Keys keys(trial.n);
    for (long& key : keys) key = static_cast<long>(random() % 1000000);
    program(machine, machine.load("keys", keys), keys);
    std::ranges::sort(keys);  // As a check of the answer would.
    return true;
  };
  return verify({"probe", {Model::crew, time, bounds::n, bounds::n}, {"one", "other"}, run},
                {.max_n = 2048, .threads = 2});
}

/// One step, in which each key becomes `change(cpu, key, n)`.
template <class Change>
void map_keys(Simulator& machine, Cells cells, const Change& change) {
  machine.step("map", cells.size(), [&](auto& cpu) {
    cpu.write(cells, cpu.id(), change(cpu, cpu.read(cells, cpu.id()), cells.size()));
  });
}

template <class Change>
Verification audit_map(const Change& change, Bound time = bounds::constant) {
  return audit(
      [&](Simulator& machine, Cells cells, const Keys&) { map_keys(machine, cells, change); },
      time);
}

void touch(Simulator& machine, Cells cells, long value = 0) {
  map_keys(machine, cells, [=](auto&, long key, std::size_t) { return key + value; });
}

long stir(long key) { return (key * key + 1) % 1000003; }

auto is_uncounted(const std::string& words) {
  return AllOf(::testing::Field(&Verification::verdict, Verdict::uncounted),
               ::testing::Field(&Verification::reason, HasSubstr(words)),
               ::testing::Field(&Verification::audited, true));
}

MATCHER(IsClean, "") { return arg.verdict == Verdict::holds && arg.audited; }

long global_sum = 0;

TEST(Audit, AWriteToACapturedVariableStopsTheRunWithItsStepLineAndAHint) {
  Simulator machine(8, Model::erew);
  const auto cells = machine.load("cells", Keys(8, 1));
  long sum = 0;
  const std::string place = "audit_test.cpp:" + std::to_string(__LINE__ + 1);
  const Label label("add");
  EXPECT_THAT(
      [&] { machine.step(label, 8, [&](auto& cpu) { sum += cpu.read(cells, cpu.id()); }); },
      ::testing::ThrowsMessage<AuditError>(
          AllOf(HasSubstr("step \"add\""), HasSubstr(place),
                HasSubstr("task 0 wrote to a variable of the control code"), HasSubstr("reduce"))));
  EXPECT_EQ(sum, 1);
}

TEST(Audit, SeesEveryWayToWriteOutsideTheCells) {
  EXPECT_THAT(audit_map([](auto&, long key, std::size_t) { return global_sum ^= key; }),
              is_uncounted("a global or static"));
  EXPECT_THAT(audit_map([](auto&, long key, std::size_t) {
                static std::atomic<long> sum;
                return sum += key;
              }),
              is_uncounted("a global or static"));
  EXPECT_THAT(audit_map([](auto&, long key, std::size_t) {
                thread_local long sum = 0;
                return sum += key;
              }),
              is_uncounted("wrote to"));
  const auto with_vector = [](auto write) {
    return audit([=](Simulator& machine, Cells cells, const Keys&) {
      Keys copy(8);
      map_keys(machine, cells,
               [&](auto&, long key, std::size_t n) { return write(copy, key, n), key; });
    });
  };
  EXPECT_THAT(with_vector([](Keys& copy, long key, std::size_t) { copy[0] = key; }),
              is_uncounted("captured vector"));
  EXPECT_THAT(
      with_vector([](Keys& copy, long, std::size_t n) { std::memset(copy.data(), 0, 1 + n % 7); }),
      is_uncounted("captured vector"));
  EXPECT_THAT(with_vector([](Keys& copy, long key, std::size_t) { copy.push_back(key); }),
              is_uncounted("wrote to"));
  EXPECT_THAT(audit([](Simulator& machine, Cells cells, const Keys&) {
                machine.step("bypass", cells.size(),
                             [=](auto& cpu) { Native::Cpu(0).write(cells, cpu.id(), 0); });
              }),
              is_uncounted("a cell, past its processor"));
}

TEST(Audit, AllowsConstantsPrivateMemoryAndCopiesOfHandles) {
  const Keys table(64, 3);
  const long factor = static_cast<long>(table.size());
  EXPECT_THAT(audit_map([&](auto&, long key, std::size_t) { return factor * table[key % 64]; }),
              IsClean());
  EXPECT_THAT(audit_map([](auto&, long key, std::size_t) {
                static const std::map<long, long> digits = {{0, 5}, {1, 7}, {2, 9}};
                Keys own(4, key);
                own.push_back(digits.at(key % 3));
                std::string text(40, 'x');
                text[key % 40] = 'y';
                return std::accumulate(own.begin(), own.end(), static_cast<long>(text.find('y')));
              }),
              IsClean());
  EXPECT_THAT(audit([](Simulator& machine, Cells cells, const Keys&) {
                machine.step("copy handle", cells.size(), [=](auto& cpu) {
                  const std::vector<Array<long>> copies = {cells};
                  cpu.write(copies[0], cpu.id(), 0);
                });
              }),
              IsClean());
}

TEST(Audit, NamesALoopThatChargesNothing) {
  const auto loops = [](std::size_t factor, bool only_one_task) {
    return audit_map([=](auto& cpu, long key, std::size_t n) {
      cpu.charge(50);
      for (int i = 0; i < 200; ++i) key = stir(key);  // A constant loop is no cover.
      if (only_one_task && cpu.id() != 7) return key;
      for (std::size_t gap = 1; gap < n; gap *= factor) key = stir(key);
      return key;
    });
  };
  EXPECT_THAT(loops(2, false), is_uncounted("step \"map\" (tests/pram/audit/audit_test.cpp:"));
  EXPECT_THAT(loops(2, true), is_uncounted("loops without a tick"));
  EXPECT_THAT(audit_map(
                  [](auto& cpu, long key, std::size_t n) {
                    for (std::size_t outer = 1; outer < n; outer *= 2) {
                      cpu.charge();
                      for (std::size_t inner = 1; inner < n; inner *= 2) key = stir(key);
                    }
                    return key;
                  },
                  bounds::log_n),
              is_uncounted("loops without a tick"));
}

TEST(Audit, AcceptsLoopsThatArePaidForInAnyOrder) {
  for (const int when : {0, 1, 2}) {
    EXPECT_THAT(audit_map(
                    [=](auto& cpu, long key, std::size_t n) {
                      cpu.charge(when == 0 ? 40 + log2_up(n) : 40);
                      for (std::size_t gap = 1; gap < n; gap *= 2) {
                        cpu.charge(when == 1 ? 1 : 0);
                        for (int i = 0; i < 30; ++i) key = stir(key);
                      }
                      cpu.charge(when == 2 ? log2_up(n) : 0);
                      return key;
                    },
                    bounds::log_n),
                IsClean())
        << when;
  }
}

[[gnu::noinline]] long descend(Simulator::Cpu& cpu, long key, std::size_t n) {
  cpu.charge();
  return n == 1 ? key : stir(descend(cpu, key + 1, n / 2)) ^ key;
}

TEST(Audit, NamesPrivateMemoryThatGrows) {
  EXPECT_THAT(audit_map(descend, bounds::log_n), is_uncounted("private memory on the stack"));
  EXPECT_THAT(audit_map(
                  [](auto& cpu, long key, std::size_t n) {
                    Keys path;
                    for (; n > 1; n /= 2) cpu.charge(), path.push_back(key = stir(key));
                    return path[key % path.size()];
                  },
                  bounds::log_n),
              is_uncounted("private memory on the heap"));
}

TEST(Audit, NamesInputThatStaysOnTheHost) {
  EXPECT_THAT(audit([](Simulator& machine, Cells cells, const Keys& keys) {
                map_keys(machine, cells,
                         [&](auto& cpu, long, std::size_t) { return keys[cpu.id()]; });
              }),
              is_uncounted("reads the host's memory"));
}

TEST(Audit, HoldsControlCodeAgainstTheTicks) {
  const auto sum_of = [](const Keys& keys) {
    return std::accumulate(keys.begin(), keys.end(), 0L);
  };
  EXPECT_THAT(audit([&](Simulator& machine, Cells cells, const Keys& keys) {
                touch(machine, cells, sum_of(keys));
              }),
              is_uncounted("the control code before step \"map\""));
  EXPECT_THAT(audit([&](Simulator& machine, Cells cells, const Keys&) {
                touch(machine, cells);
                machine.write(cells, 0, sum_of(machine.unload(cells)));
              }),
              is_uncounted("the control code before a write to \"keys\""));
  EXPECT_THAT(audit([&](Simulator& machine, Cells cells, const Keys& keys) {
                const Keys before = machine.unload(cells);
                touch(machine, cells);
                EXPECT_EQ(sum_of(keys), sum_of(before));
                machine.read(cells, 0);
              }),
              IsClean());
  EXPECT_THAT(audit(
                  [&](Simulator& machine, Cells cells, const Keys& keys) {
                    Keys more = keys;
                    std::ranges::sort(more);
                    machine.load("more input", more);
                    long levels = 0;
                    for (std::size_t n = cells.size(); n > 1; n /= 2) levels = stir(levels);
                    for (std::size_t n = cells.size(); n > 1; n /= 2) touch(machine, cells, levels);
                  },
                  bounds::log_n),
              IsClean());
}

TEST(Audit, RejectsARoundTripThroughTheHostUnlessItIsAHostPhase) {
  const auto round_trip = [](auto around) {
    return audit([=](Simulator& machine, Cells cells, const Keys&) {
      Keys values = machine.unload(cells);
      around(machine, values);
      touch(machine, machine.load("back", values));
    });
  };
  EXPECT_THAT(round_trip([](Simulator&, Keys& values) { std::ranges::sort(values); }),
              is_uncounted("before the load of \"back\""));
  EXPECT_THAT(round_trip([](Simulator&, Keys&) {}), is_uncounted("before the load of \"back\""));
  EXPECT_EQ(round_trip([](Simulator&, Keys& values) { values.resize(1); }).verdict,
            Verdict::undecided);
  EXPECT_EQ(round_trip([](Simulator& machine, Keys& values) {
              machine.host_phase("sort", [&] { std::ranges::sort(values); });
            }).verdict,
            Verdict::holds_where_simulated);
}

TEST(Audit, TrustsAndListsADeclaredCostUnlessItPlainlyGrows) {
  const auto declared = [](auto turns) {
    return audit_map([=](auto&, long key, std::size_t n) {
      const BoundedCost declaration("bits of a word");
      for (std::size_t i = 0; i < turns(n); ++i) key = stir(key);
      return key;
    });
  };
  const Verification slow = declared(log2_up);
  EXPECT_THAT(slow, IsClean());
  EXPECT_THAT(to_text(slow), HasSubstr("Declared to be of bounded cost: bits of a word"));
  EXPECT_THAT(declared([](std::size_t n) { return n / 8; }),
              is_uncounted("\"bits of a word\" is declared"));
  EXPECT_THAT(audit_map([](auto&, long key, std::size_t) {
                const BoundedCost declaration("no licence to write");
                return global_sum ^= key;
              }),
              is_uncounted("a global or static"));
}

TEST(Audit, SaysWhenAStepWasCompiledWithoutIt) {
  const Verification result = audit([](Simulator& machine, Cells cells, const Keys&) {
    touch(machine, cells);
    testing::negate_without_audit(machine, cells);
  });
  EXPECT_EQ(result.verdict, Verdict::holds);
  EXPECT_FALSE(result.audited);
  EXPECT_THAT(to_text(result), HasSubstr("step \"negate\""));
}

TEST(Audit, ChangesNoCountAndNoConflict) {
  Simulator machine(16, Model::crcw_priority);
  const auto cells = machine.load("cells", Keys(16, 1));
  EXPECT_EQ(reduce(machine, cells, 0L, std::plus<>()), 16);
  EXPECT_EQ(machine.cost().time, 15U);
  machine.concurrent_write("all", cells, 4, [](auto& cpu) {
    return Write<long>{0, 9 + static_cast<long>(cpu.id())};
  });
  EXPECT_EQ(machine.read(cells, 0), 9);
  EXPECT_THROW(machine.step("race", 2, [=](auto& cpu) { cpu.write(cells, 0, 0); }), ConflictError);

  Native native(2);
  Keys keys(10000);
  std::iota(keys.rbegin(), keys.rend(), 0);
  const auto loaded = native.load("keys", keys);
  sort(native, loaded);
  EXPECT_TRUE(std::ranges::is_sorted(native.unload(loaded)));
}

/// Halves down to single cells, and lets `control(size)` run in the control code of each group.
template <class Control>
void halve(Simulator& machine, std::size_t size, const Control& control) {
  control(size);
  if (size > 1) machine.fork("halves", 2, [&](std::size_t) { halve(machine, size / 2, control); });
}

TEST(AuditOfGroups, PassesRecursionAndFindsALoopInTheirControlCode) {
  const auto looping = [](std::size_t most) {
    return audit(
        [=](Simulator& machine, Cells cells, const Keys&) {
          halve(machine, cells.size(), [=](std::size_t size) {
            volatile std::size_t sum = 0;
            for (std::size_t i = 0; i < std::min(size, most) && size < cells.size(); ++i)
              sum = sum + i;
          });
        },
        bounds::log_n);
  };
  EXPECT_EQ(looping(3).verdict, Verdict::holds) << to_text(looping(3));
  EXPECT_THAT(looping(no_index).reason,
              AllOf(HasSubstr("loops without a tick"), HasSubstr("halves")));
}

TEST(AuditOfGroups, StopsOneThatWritesToAVariableAroundIt) {
  const Verification result = audit([](Simulator& machine, Cells cells, const Keys&) {
    long sum = 0;
    machine.fork("add", 2, [&](std::size_t group) { sum += machine.read(cells, group); });
    machine.write(cells, 0, sum);
  });
  EXPECT_EQ(result.verdict, Verdict::uncounted);
  EXPECT_THAT(result.reason, HasSubstr("group 0 wrote to a variable of the code around it"));
}

}  // namespace
}  // namespace lockstep
