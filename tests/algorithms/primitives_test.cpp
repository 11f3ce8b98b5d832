#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/radix_sort.hpp>
#include <lockstep/algorithms/sort.hpp>

#include "support/machines.hpp"

namespace lockstep {
namespace {

using testing::on_every_machine;

constexpr std::array<std::size_t, 12> sizes = {0, 1, 2, 3, 5, 8, 13, 31, 64, 100, 1025, 9001};

std::vector<int> random_values(std::size_t n, int range) {
  std::mt19937 random(n);
  std::vector<int> values(n);
  for (int& value : values) value = static_cast<int>(random() % range) - range / 2;
  return values;
}

/// x ↦ scale · x + shift. Composition is associative but not commutative.
struct Affine {
  std::uint32_t scale;
  std::uint32_t shift;
  LOCKSTEP_FIELDS(scale, shift)
  bool operator==(const Affine&) const = default;
};

Affine compose(const Affine& f, const Affine& g) {
  return {f.scale * g.scale, f.shift * g.scale + g.shift};
}

TEST(Scan, KeepsTheOrderOfOperandsAndIsErew) {
  for (const std::size_t n : sizes) {
    std::vector<Affine> maps;
    for (const std::uint32_t value : random_values(n, 1000))
      maps.push_back({2 * value + 1, value + 7});
    std::vector<Affine> expected(n);
    std::partial_sum(maps.begin(), maps.end(), expected.begin(), compose);
    const Affine identity{1, 0};
    on_every_machine(
        [&](auto& machine) {
          const auto values = machine.load("maps", maps);
          EXPECT_EQ(reduce(machine, values, identity, &compose),
                    n == 0 ? identity : expected.back());
          scan(machine, values, &compose);
          EXPECT_EQ(machine.unload(values), expected);
        },
        Model::erew);
  }
}

template <class Combine, class Plain, class Segmented>
void check_prefixes(Combine combine, Plain plain, Segmented segmented) {
  for (const std::size_t n : sizes) {
    const std::vector<int> values = random_values(n, 1000);
    std::vector<int> starts = random_values(n, 7);
    for (int& start : starts) start = start == 0 ? 1 : 0;
    std::vector<int> whole = values;
    std::vector<int> in_segments = values;
    for (std::size_t i = 1; i < n; ++i) {
      whole[i] = combine(whole[i - 1], values[i]);
      if (starts[i] == 0) in_segments[i] = combine(in_segments[i - 1], values[i]);
    }
    on_every_machine([&](auto& machine) {
      const auto first = machine.load("values", values);
      plain(machine, first);
      EXPECT_EQ(machine.unload(first), whole);
      const auto second = machine.load("values", values);
      segmented(machine, second, machine.load("starts", starts));
      EXPECT_EQ(machine.unload(second), in_segments);
    });
  }
}

TEST(Scan, SumsMinimaAndMaximaPlainAndSegmented) {
  check_prefixes(
      std::plus<>(), [](auto&&... arguments) { prefix_sum(arguments...); },
      [](auto&&... arguments) { segmented_prefix_sum(arguments...); });
  check_prefixes([](int a, int b) { return std::min(a, b); },
                 [](auto&&... arguments) { prefix_min(arguments...); },
                 [](auto&&... arguments) { segmented_prefix_min(arguments...); });
  check_prefixes([](int a, int b) { return std::max(a, b); },
                 [](auto&&... arguments) { prefix_max(arguments...); },
                 [](auto&&... arguments) { segmented_prefix_max(arguments...); });
}

TEST(Scan, IsRightOverLongBlocks) {
  for (const std::size_t n : {49153, 65536, 100001}) {
    std::vector<int> expected = random_values(n, 1000);
    const std::vector<int> values = expected;
    std::partial_sum(values.begin(), values.end(), expected.begin());
    on_every_machine(
        [&](auto& machine) {
          const auto sums = machine.load("values", values);
          prefix_sum(machine, sums);
          EXPECT_EQ(machine.unload(sums), expected);
        },
        Model::erew);
  }
}

TEST(Compact, KeepsTheChosenInOrder) {
  for (const std::size_t n : sizes) {
    for (const int threshold : {-100, 0, 100}) {
      const auto keep = [=](int value) { return value > threshold; };
      const std::vector<int> values = random_values(n, 100);
      std::vector<int> expected;
      std::copy_if(values.begin(), values.end(), std::back_inserter(expected), keep);
      on_every_machine(
          [&](auto& machine) {
            const auto kept = compact(machine, "kept", machine.load("values", values), keep);
            EXPECT_EQ(machine.unload(kept), expected);
          },
          Model::erew);
    }
  }
}

struct Tagged {
  int key;
  int tag;
  LOCKSTEP_FIELDS(key, tag)
  bool operator==(const Tagged&) const = default;
};

constexpr auto by_key = [](const Tagged& a, const Tagged& b) { return a.key < b.key; };

std::vector<Tagged> tagged_keys(std::size_t n, int range) {
  std::vector<Tagged> keys;
  for (const int key : random_values(n, range))
    keys.push_back({key, static_cast<int>(keys.size())});
  return keys;
}

TEST(Sort, IsStable) {
  for (const std::size_t n : sizes) {
    for (const int range : {1, 5, 100000}) {
      const std::vector<Tagged> input = tagged_keys(n, range);
      std::vector<Tagged> expected = input;
      std::stable_sort(expected.begin(), expected.end(), by_key);
      on_every_machine([&](auto& machine) {
        const auto keys = machine.load("keys", input);
        sort(machine, keys, by_key);
        EXPECT_EQ(machine.unload(keys), expected);
      });
    }
  }
}

TEST(Sort, KeepsTheOrderOfZerosInLongRunsOfNumbers) {
  const auto bits_of = [](const std::vector<double>& values) {
    std::vector<std::uint64_t> bits(values.size());
    std::ranges::transform(values, bits.begin(), std::bit_cast<std::uint64_t, double>);
    return bits;
  };
  for (const std::size_t n : {127, 128, 129, 1000, 20011}) {
    for (const int range : {6, 100000}) {
      std::vector<double> input;
      for (const int value : random_values(n, range)) input.push_back(value == 1 ? -0.0 : value);
      std::sort(input.begin(), input.begin() + static_cast<std::ptrdiff_t>(n / 3));
      std::vector<double> expected = input;
      std::stable_sort(expected.begin(), expected.end());
      on_every_machine([&](auto& machine) {
        const auto keys = machine.load("keys", input);
        sort(machine, keys);
        EXPECT_EQ(bits_of(machine.unload(keys)), bits_of(expected));
      });
    }
  }
}

TEST(RadixSort, IsStableAndErew) {
  for (const std::size_t n : sizes) {
    for (const std::size_t bits : {1, 7, 23}) {
      const int range = 1 << bits;
      const std::vector<Tagged> input = tagged_keys(n, range);
      std::vector<Tagged> expected = input;
      std::stable_sort(expected.begin(), expected.end(), by_key);
      const auto key = [=](Tagged item) { return static_cast<unsigned>(item.key + range / 2); };
      on_every_machine(
          [&](auto& machine) {
            const auto items = machine.load("items", input);
            radix_sort(machine, items, key, bits);
            EXPECT_EQ(machine.unload(items), expected);
          },
          Model::erew);
    }
  }
}

TEST(RadixSort, OrdersTheWholeRangeOfSignedIntegers) {
  std::mt19937_64 random(1);
  std::vector<std::int64_t> input = {INT64_MAX, 0, INT64_MIN, -1};
  for (std::size_t n = 100; n < 70000; n *= 2) {  // Each size has its own width of digit.
    while (input.size() < n) input.push_back(static_cast<std::int64_t>(random()) >> random() % 64);
    Native machine(2);
    const auto keys = machine.load("keys", input);
    radix_sort(machine, keys);
    std::vector<std::int64_t> expected = input;
    std::sort(expected.begin(), expected.end());
    EXPECT_EQ(machine.unload(keys), expected);
  }
}

TEST(Native, ArraysNeverOverlapAndMayOutliveTheMachine) {
  std::mt19937 random(1);
  std::vector<std::pair<Array<int>, int>> arrays(12);
  const auto is_intact = [](const auto& entry) {
    return std::ranges::all_of(Native().unload(entry.first),
                               [&](int value) { return value == entry.second; });
  };
  {
    Native machine(1);
    for (int mark = 0; mark < 100; ++mark) {
      auto& entry = arrays[random() % arrays.size()];
      ASSERT_TRUE(is_intact(entry));
      const std::size_t size = random() % (mark % 10 == 0 ? 3'000'000 : 300'000);
      entry = {tabulate(machine, "marked", size, [=](auto&, std::size_t) { return mark; }), mark};
    }
  }
  EXPECT_TRUE(std::ranges::all_of(arrays, is_intact));
}

TEST(Merge, IsStableForAnySplit) {
  for (const std::size_t n : sizes) {
    for (const std::size_t split : {std::size_t{0}, n / 7, n / 2, n}) {
      std::vector<Tagged> expected = tagged_keys(n, 20);
      const auto middle = expected.begin() + static_cast<std::ptrdiff_t>(split);
      std::stable_sort(expected.begin(), middle, by_key);
      std::stable_sort(middle, expected.end(), by_key);
      const std::vector<Tagged> left(expected.begin(), middle);
      const std::vector<Tagged> right(middle, expected.end());
      std::inplace_merge(expected.begin(), middle, expected.end(), by_key);
      on_every_machine([&](auto& machine) {
        const auto merged =
            merge(machine, machine.load("left", left), machine.load("right", right), by_key);
        EXPECT_EQ(machine.unload(merged), expected);
      });
    }
  }
}

template <class Run>
Cost cost_at(std::size_t log_n, const Run& run) {
  const std::size_t n = std::size_t{1} << log_n;
  Simulator machine(n);
  run(machine, machine.load("values", random_values(n, 1000)));
  return machine.cost();
}

TEST(Costs, ScanTakesLogarithmicTimeAndLinearWork) {
  for (const std::size_t log_n : {4, 9, 14}) {
    const Cost cost =
        cost_at(log_n, [](auto& machine, const auto& values) { prefix_sum(machine, values); });
    EXPECT_EQ(cost.time, 6 * log_n + 2);
    EXPECT_LE(cost.work, 11U << log_n);
  }
}

TEST(Costs, SortTakesLogSquaredTimeAndNLogNWork) {
  const auto run = [](auto& machine, const auto& values) { sort(machine, values); };
  const Cost small = cost_at(8, run);
  const Cost large = cost_at(16, run);
  EXPECT_LE(large.time / (16.0 * 16), 1.15 * small.time / (8.0 * 8));
  EXPECT_LE(large.work / (65536.0 * 16), 1.15 * small.work / (256.0 * 8));
  EXPECT_EQ(large.memory, 2U << 16U);
}

}  // namespace
}  // namespace lockstep
