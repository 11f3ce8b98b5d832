// Forks, random numbers and matrices.
#include <atomic>
#include <functional>
#include <optional>
#include <random>
#include <set>
#include <thread>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/pram/matrix.hpp>

#include "support/machines.hpp"

namespace lockstep {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

void spend(Simulator& machine, std::size_t ticks) {
  machine.step("spend", 1, [=](auto& cpu) { cpu.charge(ticks); });
}

template <class Work>
std::optional<Conflict> conflict_of(const Work& work) {
  try {
    work();
  } catch (const ConflictError& error) {
    return error.conflict();
  }
  return std::nullopt;
}

TEST(Groups, TakeTheTimeOfTheSlowestAndTheWorkOfAll) {
  Simulator machine(8);
  machine.fork("three", 3, [&](std::size_t group) {
    const auto phase = machine.phase(group == 1 ? "slow" : "quick");
    spend(machine, group == 1 ? 100 : 10);
  });
  // One tick to write the shares, one to enter a group, and one to join.
  const Cost cost = machine.cost();
  EXPECT_EQ(cost.time, 103);
  EXPECT_EQ(cost.work, 4 + 3 + 120 + 1);
  EXPECT_EQ(cost.steps, 4);
  std::vector<std::tuple<std::string, int, int>> rows;
  rows.reserve(cost.phases.size());
  for (const PhaseCost& phase : cost.phases) rows.emplace_back(phase.name, phase.time, phase.work);
  EXPECT_THAT(rows, ElementsAre(std::tuple("main", 3, 8), std::tuple("quick", 0, 20),
                                std::tuple("slow", 100, 100)));
}

TEST(Groups, GetProcessorsByWeightAndTakeTurnsIfThereAreTooFew) {
  Simulator machine(10);
  std::vector<std::size_t> shares;
  machine.fork("weighted", {1, 3, 6}, [&](std::size_t group) {
    shares.push_back(machine.processors());
    if (group == 2)
      machine.fork("inner", 2, [&](std::size_t) { shares.push_back(machine.processors()); });
  });
  EXPECT_THAT(shares, ElementsAre(1, 3, 6, 3, 3));
  EXPECT_EQ(machine.processors(), 10);

  Simulator two(2);
  two.fork("many", 40, [&](std::size_t) { spend(two, 99); });
  // Borders round to the nearest processor, and here the second gets the groups from the tenth on.
  EXPECT_EQ(two.cost().time, 21 + 30 * 100 + 1);
}

TEST(Groups, NeverDoMoreWorkThanTheirProcessorsCan) {
  for (unsigned seed = 0; seed < 500; ++seed) {
    std::mt19937 random(seed);
    Simulator machine(1 + random() % 12);
    const std::function<void(int)> work = [&](int depth) {
      machine.step("spend", random() % 9, [&](auto& cpu) { cpu.charge(random() % 5); });
      if (depth == 0) return;
      machine.fork("parts", {random() % 4, random() % 4, random() % 40},
                   [&](std::size_t) { work(depth - 1); });
    };
    work(3);
    const Cost cost = machine.cost();
    ASSERT_LE(cost.work, cost.time * cost.processors) << seed;
    std::uint64_t time = 0;
    for (const LabelCost& label : cost.labels) time += label.time;
    ASSERT_EQ(time, cost.time) << seed;
  }
}

TEST(Groups, SideBySideHoldTheirMemoryAtOnce) {
  for (const auto& [processors, cells] : {std::pair(1, 100), std::pair(4, 400)}) {
    Simulator machine(processors);
    machine.fork("four", 4, [&](std::size_t) { allocate<int>(machine, "own", 100); });
    EXPECT_EQ(machine.cost().memory, 5 + cells);
  }
}

TEST(Groups, CollideAcrossStepsAndNameBothSides) {
  Simulator machine(4, Model::crcw_priority);
  const auto cells = machine.load("cells", std::vector{1, 2});
  const auto conflict = conflict_of([&] {
    machine.fork("halves", 2, [&](std::size_t group) {
      if (group == 0) machine.step("write", 2, [=](auto& cpu) { cpu.write(cells, cpu.id(), 7); });
      spend(machine, 50);
      if (group == 1) machine.read(cells, 1);
    });
  });
  ASSERT_TRUE(conflict);
  EXPECT_THAT(
      to_text(conflict.value()),
      AllOf(HasSubstr("cells[1] is read by one group and written by another before they join"),
            HasSubstr("within the fork \"halves\", at tests/pram/groups_test.cpp:"),
            HasSubstr("group 0, in step 1: processor 1 (task 1) writes 7"),
            HasSubstr("group 1, before step 4: the control code reads it")));
  EXPECT_THROW(spend(machine, 1), std::logic_error);
}

/// Each access notes the groups that it is in, and all pairs are tried.
class RandomForks {
 public:
  RandomForks(unsigned seed, Model model) : random_(seed), machine_(5, model) {}

  void run(int depth) {
    for (std::size_t turns = 1 + random_() % 2; turns > 0; --turns) {
      if (depth == 0 || random_() % 3 == 0) {
        access();
        continue;
      }
      const std::size_t fork = forks_++;
      machine_.fork("parts", 1 + random_() % 3, [&](std::size_t group) {
        path_.emplace_back(fork, group);
        run(depth - 1);
        path_.pop_back();
      });
    }
  }

  /// The number of accesses up to the first that collides, or 0.
  [[nodiscard]] std::size_t first_collision() const {
    for (std::size_t late = 0; late < log_.size(); ++late) {
      for (std::size_t early = 0; early < late; ++early) {
        const Use& a = log_[early];
        const Use& b = log_[late];
        const auto [one, other] = std::ranges::mismatch(a.path, b.path);
        const bool are_apart =
            one != a.path.end() && other != b.path.end() && one->first == other->first;
        if (are_apart && a.cell == b.cell &&
            (a.writes || b.writes || machine_.model() == Model::erew))
          return late + 1;
      }
    }
    return 0;
  }
  [[nodiscard]] std::size_t accesses() const { return log_.size(); }

 private:
  using Path = std::vector<std::pair<std::size_t, std::size_t>>;
  struct Use {
    Path path;
    std::size_t cell;
    bool writes;
  };

  void access() {
    const Use use = log_.emplace_back(Use{path_, random_() % cells_.size(), random_() % 5 == 0});
    const auto touch = [&](auto& who) {
      use.writes ? who.write(cells_, use.cell, 1) : void(who.read(cells_, use.cell));
    };
    random_() % 2 == 0 ? touch(machine_) : machine_.step("touch", 1, touch);
  }

  std::mt19937 random_;
  Simulator machine_;
  Array<int> cells_ = machine_.load("cells", std::vector(1 + random_() % 12, 0));
  std::size_t forks_ = 0;
  Path path_;
  std::vector<Use> log_;
};

TEST(Groups, StopAtExactlyTheFirstCollisionOfAllPairs) {
  std::size_t conflicts = 0;
  for (unsigned seed = 0; seed < 4000; ++seed) {
    RandomForks program(seed, seed % 4 == 0 ? Model::erew : Model::crew);
    const bool stopped = conflict_of([&] { program.run(3); }).has_value();
    ASSERT_EQ(program.first_collision(), stopped ? program.accesses() : 0) << seed;
    conflicts += stopped ? 1 : 0;
  }
  EXPECT_THAT(conflicts, AllOf(::testing::Gt(1000), ::testing::Lt(3000)));
}

TEST(Groups, RefuseFallingStartsAndPassErrorsOn) {
  testing::on_every_machine([](auto& machine) {
    EXPECT_THROW(machine.fork(
                     "falling", 2, [](auto&, std::size_t g) { return 5 - g; }, [](std::size_t) {}),
                 std::invalid_argument);
    const auto inner = [](std::size_t group) {
      if (group == 1) throw std::range_error("in a group");
    };
    EXPECT_THROW(machine.fork("outer", 2, [&](std::size_t) { machine.fork("inner", 2, inner); }),
                 std::range_error);
  });
}

TEST(Groups, NativelyRunAtOnceAlsoWithinOneGroup) {
  Native machine(2);
  const auto meet = [&] {
    std::atomic<int> arrived = 0;
    machine.fork("two", 2, [&](std::size_t) {
      for (++arrived; arrived < 2;) std::this_thread::yield();
    });
    return arrived.load();
  };
  EXPECT_EQ(meet(), 2);
  machine.fork("one", 1, [&](std::size_t) { EXPECT_EQ(meet(), 2); });
}

template <Machine M>
std::vector<std::uint64_t> drawn(M& machine, std::uint64_t seed) {
  machine.set_seed(seed);
  const auto numbers = allocate<std::uint64_t>(machine, "numbers", 8 * 3000);
  const auto draw = [&](std::size_t row) {
    const RandomSource random = machine.random();
    step_by_blocks(machine, "draw", Blocks(machine, 3000),
                   [=](auto& cpu, std::size_t begin, std::size_t end) {
                     for (std::size_t i = begin; i < end; ++i)
                       cpu.write(numbers, row * 3000 + i, random.of(cpu, i).bits());
                   });
  };
  draw(0);
  machine.fork("outer", 2, [&](std::size_t outer) {
    machine.fork("inner", 2, [&](std::size_t inner) { draw(1 + 2 * outer + inner); });
    draw(5 + outer);
  });
  draw(7);
  return machine.unload(numbers);
}

TEST(RandomNumbers, AreTheSameOnEveryMachineAndDifferEverywhereElse) {
  Simulator one(1);
  const std::vector<std::uint64_t> expected = drawn(one, 5);
  testing::on_every_machine([&](auto& machine) { EXPECT_EQ(drawn(machine, 5), expected); });
  std::set<std::uint64_t> distinct(expected.begin(), expected.end());
  for (const std::uint64_t number : drawn(one, 6)) distinct.insert(number);
  EXPECT_EQ(distinct.size(), 2 * expected.size());
}

TEST(RandomNumbers, AreEvenAndCostATickEach) {
  Simulator machine(1 << 20);
  const RandomSource random = machine.random();
  const auto pairs = tabulate(machine, "pairs", 36000, [=](auto& cpu, Index) {
    auto own = random.of(cpu);
    const std::size_t first = own.below(6);
    return 6 * first + static_cast<std::size_t>(6 * own.fraction());
  });
  EXPECT_EQ(machine.cost().time, 3);
  std::array<int, 36> counts{};
  for (const std::size_t pair : machine.unload(pairs)) ++counts.at(pair);
  for (const int count : counts) EXPECT_NEAR(count, 1000, 130);  // Four standard deviations.
}

TEST(Matrices, AreReadAndWrittenByRowAndColumn) {
  testing::on_every_machine([](auto& machine) {
    const auto given = load_matrix(machine, "given", 2, 3, std::vector{1, 2, 3, 4, 5, 6});
    const auto turned =
        tabulate(machine, "turned", 3, 2, [=](auto& cpu, std::size_t row, std::size_t column) {
          return cpu.read(given, column, row);
        });
    machine.write(turned, 2, 0, machine.read(given, 1, 1));
    EXPECT_THAT(machine.unload(turned.cells), ElementsAre(1, 4, 2, 5, 5, 6));
    EXPECT_THROW(load_matrix(machine, "short", 2, 2, std::vector{1}), std::invalid_argument);
    EXPECT_THROW(allocate<int>(machine, "huge", 1ULL << 32U, 1ULL << 32U), std::length_error);
  });
}

TEST(Matrices, HaveNoColumnThatLeadsIntoTheNextRow) {
  Simulator machine(1);
  const auto matrix = allocate<int>(machine, "matrix", 2, 3);
  const auto conflict = conflict_of(
      [&] { machine.step("write", 1, [=](auto& cpu) { cpu.write(matrix, 0, 3, 1); }); });
  EXPECT_THAT(to_text(conflict.value()),
              HasSubstr("Row 0, column 3 lies outside a matrix of 2 by 3."));
}

TEST(Conflicts, APlainCollisionOnCrcwPointsToConcurrentWrite) {
  for (const Model model : {Model::crew, Model::crcw_common}) {
    Simulator machine(2, model);
    const auto cell = allocate<int>(machine, "cell", 1);
    const auto conflict =
        conflict_of([&] { machine.step("write", 2, [=](auto& cpu) { cpu.write(cell, 0, 1); }); });
    EXPECT_EQ(to_text(conflict.value()).find("machine.concurrent_write") != std::string::npos,
              model != Model::crew);
  }
}

}  // namespace
}  // namespace lockstep
