#include <lockstep/algorithms/cole_sort.hpp>
#include <lockstep/algorithms/detail/sort_in_groups.hpp>
#include <lockstep/algorithms/optimal_sort.hpp>

#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

#include "support/machines.hpp"

namespace lockstep {
namespace {

std::vector<Index> random_keys(std::size_t n, Index range) {
  std::mt19937 random(n + range);
  std::vector<Index> keys(n);
  for (Index& key : keys) key = random() % range;
  return keys;
}

/// Sorts positions by the keys at them, which shows stability, with an order that reads memory.
template <class Sort = ColeSort, Machine M>
void check_sort(M& machine, const std::vector<Index>& values) {
  std::vector<Index> expected(values.size());
  std::iota(expected.begin(), expected.end(), 0);
  const auto keys = machine.load("keys", values);
  const auto positions = machine.load("positions", expected);
  Sort()(machine, positions,
         [=](auto& cpu, Index a, Index b) { return cpu.read(keys, a) < cpu.read(keys, b); });
  std::ranges::sort(expected, {}, [&](Index i) { return std::pair(values[i], i); });
  EXPECT_EQ(machine.unload(positions), expected) << values.size() << " keys";
}

TEST(ColeSort, IsStableForAnySize) {
  for (std::size_t n = 0; n < 5000; n += 1 + n / 24) {
    for (const Index range : {n % 2 == 0 ? 1U : 3U, 1000000U}) {
      testing::on_every_machine([&](auto& machine) { check_sort(machine, random_keys(n, range)); });
    }
  }
}

class Stages : public Observer {
 public:
  void step_began(std::uint64_t, const Label& label, std::size_t, std::uint64_t) override {
    label_ = label.text;
  }
  void step_ended(std::uint64_t time, std::uint64_t) override {
    if (label_ == "rank old lists in new samples") ticks.push_back(time);
    if (label_ == "merge within gaps") ticks.back() += time;
  }

  std::vector<std::uint64_t> ticks;

 private:
  std::string label_;
};

TEST(ColeSort, HasThreeStagesForEachLevelAndBoundedTicksInEach) {
  // The ranking probes 4 items and the merge moves at most 6. A comparison here takes 3 ticks.
  constexpr std::uint64_t most_ticks = (6 + 4 * (2 + 3)) + (3 + 6 * 3 + 5 * 3);
  for (const std::size_t height : {6, 9, 13}) {
    Stages stages;
    Simulator machine(std::size_t{1} << height, Model::crew, &stages);
    check_sort(machine, random_keys(machine.processors(), 1000000));
    EXPECT_EQ(stages.ticks.size(), 3 * height - 12);
    EXPECT_LE(std::ranges::max(stages.ticks), most_ticks);
  }
}

TEST(OptimalSort, IsStableWhereverThePipelineTakesOver) {
  for (std::size_t n = 1; n < 3000; n += 1 + n / 24) {
    for (const std::size_t share : {1, 2, 3}) {
      Simulator machine(divide_up(n, share));
      check_sort<OptimalSort>(machine, random_keys(n, n % 2 == 0 ? 3 : 1000000));
    }
  }
  Simulator two_keys_each(35'000);
  check_sort<OptimalSort>(two_keys_each, random_keys(69'999, 1000));
}

TEST(OptimalSort, TakesLogarithmicTimeOnManyProcessorsAndLittleWorkOnFew) {
  constexpr std::size_t n = 1 << 13;
  std::vector<int> values(n);
  for (std::size_t i = 0; i < n; ++i) values[i] = static_cast<int>(i * 7919 % 1009);
  const auto cost_of = [&](std::size_t processors, const auto& sort) {
    Simulator machine(processors);
    const auto keys = machine.load("keys", values);
    sort(machine, keys, std::less<>());
    EXPECT_TRUE(std::ranges::is_sorted(machine.unload(keys)));
    return machine.cost();
  };
  EXPECT_LT(cost_of(n, OptimalSort()).time, cost_of(n, ColeSort()).time);
  EXPECT_LT(cost_of(n / 4, OptimalSort()).time, cost_of(n / 4, MergeSort()).time);
  EXPECT_LT(cost_of(n / 4, OptimalSort()).work, cost_of(n / 4, ColeSort()).work);
  EXPECT_EQ(cost_of(n / 16, OptimalSort()).work, cost_of(n / 16, MergeSort()).work);
}

TEST(SortInGroups, SortsShortAndLongGroupsStably) {
  using Key = std::array<Index, 3>;  // Its group, its value, and its place in the input.
  const auto less = [](const Key& a, const Key& b) {
    return std::tie(a[0], a[1]) < std::tie(b[0], b[1]);
  };
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Key> keys;
    std::vector<Range> groups;
    for (Index group = 0; group < static_cast<Index>(trial % 9); ++group) {
      const auto begin = static_cast<Index>(keys.size());
      groups.push_back({begin, static_cast<Index>(begin + random() % 20)});
      for (Index i = begin; i < groups.back().end; ++i)
        keys.push_back({group, static_cast<Index>(random() % 5), i});
    }
    std::vector<Key> expected = keys;
    std::ranges::stable_sort(expected, less);
    testing::on_every_machine([&](auto& machine) {
      const auto loaded = machine.load("keys", keys);
      detail::sort_in_groups(
          machine, loaded, machine.load("groups", groups), [](const Key& key) { return key[0]; },
          trial % 23, less, MergeSort());
      EXPECT_EQ(machine.unload(loaded), expected);
    });
  }
}

}  // namespace
}  // namespace lockstep
