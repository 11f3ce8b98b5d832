// The course's programs on arrays, against twins that try everything.
#include <algorithm>
#include <complex>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include <lockstep/algorithms/bitonic_sort.hpp>
#include <lockstep/algorithms/cole_sort.hpp>
#include <lockstep/algorithms/fast_maximum.hpp>
#include <lockstep/algorithms/fft.hpp>
#include <lockstep/algorithms/quicksort.hpp>
#include <lockstep/algorithms/selection.hpp>
#include <lockstep/algorithms/shortest_paths.hpp>
#include <lockstep/algorithms/string_matching.hpp>
#include <lockstep/algorithms/valiant_merge.hpp>

#include "support/seeds.hpp"

namespace lockstep {
namespace {

using testing::for_each_seed;

/// Only the key is ordered, so that a lost or swapped equal shows.
struct Item {
  int key;
  int origin;
  LOCKSTEP_FIELDS(key, origin)
  bool operator==(const Item&) const = default;
  bool operator<(const Item& other) const { return key < other.key; }
};

std::vector<Item> random_items(std::mt19937& random, std::size_t n) {
  const std::size_t range = 1 + random() % (random() % 2 == 0 ? 4 : 100);
  std::vector<Item> items(n);
  for (Item& item : items)
    item = {static_cast<int>(random() % range), static_cast<int>(random() % 1000000)};
  return items;
}

std::vector<Item> sorted(std::vector<Item> items) {
  std::stable_sort(items.begin(), items.end());
  return items;
}

TEST(BitonicSort, OrdersTheKeysAndLosesNone) {
  for_each_seed(Model::erew, [](auto& machine, auto& random, std::size_t n) {
    const auto items = random_items(random, n);
    const auto keys = machine.load("keys", items);
    bitonic_sort(machine, keys);
    const auto found = machine.unload(keys);
    EXPECT_TRUE(std::is_sorted(found.begin(), found.end()));
    EXPECT_TRUE(std::ranges::is_permutation(found, items));
  });
}

// A network that sorts all rows of zeros and ones sorts everything.
TEST(BitonicSort, SortsAllShortRowsOfBitsInTheGivenOrder) {
  for (unsigned n = 0; n <= 11; ++n) {
    for (unsigned bits = 0; bits < 1U << n; ++bits) {
      std::vector<unsigned> row(n);
      for (unsigned i = 0; i < n; ++i) row[i] = (bits >> i) & 1U;
      Native machine(1);
      const auto keys = machine.load("keys", row);
      bitonic_sort(machine, keys, std::greater<>());
      std::ranges::sort(row, std::greater<>());
      ASSERT_EQ(machine.unload(keys), row) << bits;
    }
  }
}

TEST(Quicksort, IsAStableSort) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t n) {
    const auto items = random_items(random, n);
    const auto keys = machine.load("keys", items);
    quicksort(machine, keys);
    ASSERT_EQ(machine.unload(keys), sorted(items));
  });
}

TEST(ColeSortByLevels, IsAStableSort) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t n) {
    const auto items = random_items(random, n);
    const auto keys = machine.load("keys", items);
    cole_sort_by_levels(machine, keys);
    ASSERT_EQ(machine.unload(keys), sorted(items));
  });
}

TEST(ValiantMerge, IsAStableMergeOfAnyTwoLengths) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t n) {
    const auto left = sorted(random_items(random, n));
    const auto right = sorted(random_items(random, random() % (3 * n + 2)));
    std::vector<Item> both = left;
    both.insert(both.end(), right.begin(), right.end());
    ASSERT_EQ(machine.unload(
                  valiant_merge(machine, machine.load("left", left), machine.load("right", right))),
              sorted(both));
  });
}

TEST(FastMaximum, FindsTheFirstGreatest) {
  for_each_seed(Model::crcw_common, [](auto& machine, auto& random, std::size_t n) {
    const auto items = random_items(random, n);
    const auto expected =
        static_cast<Index>(std::max_element(items.begin(), items.end()) - items.begin());
    ASSERT_EQ(fast_maximum(machine, machine.load("values", items)), n == 0 ? no_index : expected);
  });
}

TEST(Selection, FindsTheKeyAtEachPosition) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t n) {
    const auto items = random_items(random, n + 1);
    const auto keys = machine.load("keys", items);
    for (const std::size_t k : {std::size_t{0}, std::size_t{random() % (n + 1)}, n}) {
      ASSERT_EQ(select_kth(machine, keys, k).key, sorted(items)[k].key);
    }
    ASSERT_EQ(machine.unload(keys), items);
  });
  Native machine(1);
  EXPECT_THROW(select_kth(machine, machine.load("keys", std::vector{1}), 1), std::out_of_range);
}

TEST(StringMatching, FindsWhatComparingEverywhereFinds) {
  for_each_seed(
      Model::crcw_priority,
      [](auto& machine, auto& random, std::size_t n) {
        // Nearly periodic strings are the hard ones.
        std::string period(1 + random() % 4, 'a');
        for (char& letter : period) letter = random() % 2 == 0 ? 'a' : 'b';
        const auto flawed = [&](std::size_t length) {
          std::string made;
          for (std::size_t i = random() % 4; made.size() < length; ++i)
            made += period[i % period.size()];
          for (std::size_t flaws = random() % 3; flaws > 0 && length > 0; --flaws)
            made[random() % length] = 'b';
          return made;
        };
        const std::string text = flawed(2 * n);
        const std::size_t m = random() % (n + 2);
        const std::string pattern =
            random() % 2 == 0 ? flawed(m) : text.substr(random() % (n + 1), m);
        std::vector<bool> expected;
        for (std::size_t i = 0; i + pattern.size() <= text.size(); ++i)
          expected.push_back(text.substr(i, pattern.size()) == pattern);
        ASSERT_EQ(machine.unload(match_string(machine, machine.load("text", text),
                                              machine.load("pattern", pattern))),
                  expected)
            << text << " " << pattern;
      },
      4000);
}

TEST(Fft, IsTheSumOfItsDefinitionAndHasAnInverse) {
  for_each_seed(Model::erew, [](auto& machine, auto& random, std::size_t size) {
    const std::size_t n = std::bit_floor(size % 64 + 1);
    std::vector<ComplexCell> values(n);
    for (ComplexCell& value : values)
      value = {static_cast<double>(random() % 3), static_cast<double>(random() % 3)};
    const auto spectrum = fft(machine, machine.load("values", values));
    const auto again = machine.unload(fft(machine, spectrum, Transform::inverse));
    const auto found = machine.unload(spectrum);
    for (std::size_t k = 0; k < n; ++k) {
      std::complex<double> rest(found[k].real, found[k].imaginary);
      for (std::size_t j = 0; j < n; ++j) {
        const double angle =
            -2 * std::numbers::pi * static_cast<double>(j * k) / static_cast<double>(n);
        rest -= std::complex(values[j].real, values[j].imaginary) * std::polar(1.0, angle);
      }
      ASSERT_LT(std::abs(rest), 1e-10);
      ASSERT_LT(
          std::hypot(again[k].real - values[k].real, again[k].imaginary - values[k].imaginary),
          1e-12);
    }
  });
  Native machine(1);
  EXPECT_THROW(fft(machine, machine.load("values", std::vector<ComplexCell>(3))),
               std::invalid_argument);
}

TEST(MatrixProduct, IsTheSumOverAllTermsForAnyShapes) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t n) {
    const std::size_t rows = random() % 5;
    const std::size_t terms = n % 50 + 1;
    const std::size_t columns = random() % 5;
    std::vector<int> a(rows * terms);
    std::vector<int> b(terms * columns);
    for (auto* cells : {&a, &b})
      std::ranges::generate(*cells, [&] { return static_cast<int>(random() % 7) - 3; });
    std::vector<int> expected(rows * columns);
    for (std::size_t i = 0; i < expected.size() * terms; ++i) {
      const std::size_t entry = i / terms;
      expected[entry] +=
          a[entry / columns * terms + i % terms] * b[i % terms * columns + entry % columns];
    }
    const auto left = load_matrix(machine, "a", rows, terms, a);
    ASSERT_EQ(
        machine.unload(
            matrix_product(machine, left, load_matrix(machine, "b", terms, columns, b)).cells),
        expected);
  });
}

TEST(ShortestPaths, AreWhatRelaxingEveryEdgeGivesAlsoWithNegativeOnes) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t size) {
    const std::size_t n = size % (size % 16 == 0 ? 30 : 9);
    std::vector<int> lengths(n * n, no_path<int>);
    // Differences of heights add up to nothing round a cycle.
    for (std::size_t e = 0; e < 2 * n; ++e) {
      const std::size_t pair = random() % (n * n);
      lengths[pair] =
          static_cast<int>(random() % 3 + pair / n % 5) - static_cast<int>(pair % n % 5);
    }
    std::vector<int> expected(n * n, no_path<int>);
    for (std::size_t v = 0; v < n; ++v) expected[v * n + v] = 0;
    for (std::size_t i = 0; i < n * n * n; ++i) {
      const std::size_t edge = i % (n * n);
      for (std::size_t from = 0; from < n && lengths[edge] != no_path<int>; ++from) {
        const int there = expected[from * n + edge / n];
        int& on = expected[from * n + edge % n];
        if (there != no_path<int>) on = std::min(on, there + lengths[edge]);
      }
    }
    ASSERT_EQ(machine.unload(
                  shortest_paths(machine, load_matrix(machine, "lengths", n, n, lengths)).cells),
              expected);
  });
}

}  // namespace
}  // namespace lockstep
