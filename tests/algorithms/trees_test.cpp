#include <array>
#include <random>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/algorithms/first_last/narrowing.hpp>
#include <lockstep/algorithms/interval_tree.hpp>

#include "support/machines.hpp"

namespace lockstep {
namespace {

using testing::on_every_machine;

TEST(IntervalTrees, StabbingFindsEachIntervalOnce) {
  constexpr Index trees = 4;  // The last stays empty.
  for (Index n = 0; n < 60; n += 1 + n / 4) {
    std::mt19937 random(n);
    const Index keys = 2 + n / 2;
    std::vector<Interval<Index>> intervals;
    std::vector<std::uint64_t> expected(std::size_t{trees} * keys);
    for (Index i = 0; i < n; ++i) {
      const auto [low, high] = std::minmax({Index(random() % keys), Index(random() % keys)});
      intervals.push_back({Index(random() % (trees - 1)), low, high});
      for (Index key = low; key <= high; ++key)
        expected[intervals[i].tree * keys + key] += 1ULL << i;
    }
    on_every_machine([&](auto& machine) {
      const auto built = build_interval_trees(machine, machine.load("intervals", intervals), trees);
      const auto found = tabulate(machine, "found", expected.size(), [=](auto& cpu, Index query) {
        std::uint64_t bits = 0;
        built.stab(cpu, query / keys, query % keys,
                   [&](Index interval) { bits += 1ULL << interval; });
        return bits;
      });
      EXPECT_EQ(machine.unload(found), expected);
    });
  }
}

using Narrowed = std::vector<std::array<Index, 3>>;  // Blue curve, low rank, high rank.

template <Machine M>
Narrowed narrow_worked_example(M& machine, End end) {
  const std::vector<detail::RankInterval> intervals = {
      {0, 2, 4, 1}, {0, 4, 5, 2}, {0, 3, 4, 3}, {0, 1, 6, 4}, {0, 2, 7, 5}};
  const std::vector<detail::PlacedInterval> placed = {{0, 0}, {0, 1}, {0, 2}, {0, 3}, {0, 4}};
  Narrowed narrowed;
  for (const auto& interval : machine.unload(detail::narrow_rank_intervals(
           machine, machine.load("intervals", intervals), machine.load("placed", placed), end))) {
    narrowed.push_back({interval.blue, interval.low, interval.high});
  }
  return narrowed;
}

TEST(Narrowing, GivesThePapersTable) {
  on_every_machine([](auto& machine) {
    EXPECT_EQ(narrow_worked_example(machine, End::left),
              (Narrowed{{1, 2, 4}, {2, 5, 5}, {4, 1, 1}, {4, 6, 6}, {5, 7, 7}}));
    EXPECT_EQ(narrow_worked_example(machine, End::right), (Narrowed{{5, 2, 7}, {4, 1, 1}}));
  });
}

}  // namespace
}  // namespace lockstep
