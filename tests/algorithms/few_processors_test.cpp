// The forms that the plain functions take where a processor has many items: their answers beside
// the textbook's forms, and their bounds.
#include <algorithm>
#include <numeric>

#include <gtest/gtest.h>

#include <lockstep/algorithms/cole_sort.hpp>
#include <lockstep/algorithms/connected_components.hpp>
#include <lockstep/algorithms/convex_hull.hpp>
#include <lockstep/algorithms/fft.hpp>
#include <lockstep/algorithms/independent_set.hpp>
#include <lockstep/algorithms/matrix_product.hpp>
#include <lockstep/algorithms/quicksort.hpp>
#include <lockstep/algorithms/selection.hpp>
#include <lockstep/algorithms/spanning_forest.hpp>
#include <lockstep/algorithms/string_matching.hpp>
#include <lockstep/algorithms/tree_contraction.hpp>
#include <lockstep/pram/verify.hpp>

#include "support/machines.hpp"
#include "support/seeds.hpp"

namespace lockstep {
namespace {

using testing::for_each_seed;

std::vector<Index> drawn(std::mt19937& random, std::size_t count, std::size_t below) {
  std::vector<Index> numbers(count);
  for (Index& number : numbers) number = static_cast<Index>(random() % below);
  return numbers;
}

std::vector<Index> drawn(const Trial& trial, std::size_t count) {
  std::mt19937 random(trial.seed);
  return drawn(random, count, trial.family == "few-values" ? 3 : trial.n);
}

/// `run(machine, trial)` must keep the time on a single processor, and on log n.
template <class Run>
void expect_derived(Model model, const Bound& work, const Run& run, std::size_t max_n = 4096) {
  for (const Bound& processors : {bounds::constant, bounds::log_n}) {
    Claim claim{model, work / processors, processors, work, "", Guarantee::expected};
    claim.work = work;
    const auto passing = [&](Simulator& machine, const Trial& trial) {
      return run(machine, trial), true;
    };
    const Verification result =
        verify({"few", claim, {"random", "few-values"}, passing}, {.max_n = max_n, .repeats = 2});
    ASSERT_EQ(result.verdict, Verdict::holds) << to_text(result);
    EXPECT_FALSE(result.derivation.value().work.is_measured) << to_text(result);
  }
}

TEST(FewProcessors, GiveTheGraphAnswersOfTheTextbook) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t size) {
    const std::size_t n = size + 1;
    std::vector<GraphEdge> edges;
    std::vector<WeightedEdge<Index>> weighted;
    const std::size_t reach = 1 + random() % n;
    for (const Index v : drawn(random, random() % (2 * n), n))
      edges.push_back({v, static_cast<Index>((v + random() % reach) % n)});
    const auto lower = [](GraphEdge edge) { return std::min(edge.from, edge.to); };
    const auto higher = [](GraphEdge edge) { return std::max(edge.from, edge.to); };
    if (size % 3 == 1) std::ranges::sort(edges, {}, lower);
    if (size % 3 == 2) std::ranges::sort(edges, {}, higher);
    weighted.reserve(edges.size());
    for (const auto [from, to] : edges)
      weighted.push_back({from, to, static_cast<Index>(random() % 4)});

    Native textbook(1);
    const auto wanted =
        textbook.unload(components_by_hooking(textbook, n, textbook.load("edges", edges)));
    const auto labels =
        machine.unload(components_by_union_find(machine, n, machine.load("edges", edges)));
    for (Index v = 0; v < n; ++v) {
      ASSERT_EQ(wanted[labels[v]], wanted[v]);
      ASSERT_EQ(labels[wanted[v]], labels[v]);
    }
    ASSERT_EQ(machine.unload(kruskal_forest(machine, n, machine.load("edges", weighted))),
              textbook.unload(boruvka_forest(textbook, n, textbook.load("edges", weighted))));
    std::vector<bool> members(n);
    for (Index v = 0; v < n; ++v) {
      members[v] = std::ranges::none_of(
          edges, [&](GraphEdge edge) { return higher(edge) == v && members[lower(edge)]; });
    }
    ASSERT_EQ(machine.unload(greedy_independent_set(machine, n, machine.load("edges", edges))),
              members);
  });
}

TEST(FewProcessors, GiveTheSpectrumOfManyWithoutSharedReads) {
  std::mt19937 random(1);
  for (std::size_t n = 16; n <= 8192; n *= 2) {
    std::vector<ComplexCell> values(n);
    for (ComplexCell& value : values)
      value = {static_cast<double>(random() % 9), static_cast<double>(random() % 9)};
    for (const Transform transform : {Transform::forward, Transform::inverse}) {
      const auto on = [&](auto&& machine) {
        return machine.unload(fft(machine, machine.load("values", values), transform));
      };
      const auto wanted = on(Simulator(n, Model::erew));
      for (const auto& found : {on(Simulator(1, Model::erew)), on(Simulator(3, Model::erew)),
                                on(Simulator(16, Model::erew)), on(Native(2))}) {
        for (std::size_t k = 0; k < n; ++k) {
          ASSERT_LT(
              std::hypot(found[k].real - wanted[k].real, found[k].imaginary - wanted[k].imaginary),
              1e-10)
              << n;
        }
      }
    }
  }
}

TEST(FewProcessors, MultiplyTilesInTheOrderOfTheTerms) {
  for_each_seed(
      Model::crew,
      [](auto& machine, auto& random, std::size_t size) {
        const std::size_t rows = 4 + random() % 11, terms = 1 + size % 9,
                          columns = 4 + random() % 11;
        const auto a = drawn(random, rows * terms, 9), b = drawn(random, terms * columns, 9);
        const auto last_unless_zero = [](Index sum, Index term) { return term == 0 ? sum : term; };
        std::vector<Index> wanted(rows * columns);
        for (std::size_t cell = 0; cell < wanted.size(); ++cell) {
          for (std::size_t k = 0; k < terms; ++k)
            wanted[cell] = last_unless_zero(
                wanted[cell], a[cell / columns * terms + k] * b[k * columns + cell % columns]);
        }
        const auto left = load_matrix(machine, "a", rows, terms, a);
        ASSERT_EQ(machine.unload(matrix_product(machine, left,
                                                load_matrix(machine, "b", terms, columns, b),
                                                last_unless_zero)
                                     .cells),
                  wanted);
      },
      400);
}

TEST(FewProcessors, QuicksortStablyAndSelect) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t size) {
    const std::size_t n = size * (size % 16 == 5 ? 150 : 4) % 6000 + 1;
    const auto keys = drawn(random, n, 1 + random() % (size % 2 == 0 ? 5 : n));
    std::vector<std::array<Index, 2>> items(n);
    for (Index i = 0; i < n; ++i) items[i] = {keys[i], i};
    const auto cells = machine.load("items", items);
    quicksort(machine, cells, [](const auto& a, const auto& b) { return a[0] < b[0]; });
    std::ranges::sort(items);
    ASSERT_EQ(machine.unload(cells), items);
    const std::size_t k = random() % n;
    ASSERT_EQ(select_kth(machine, machine.load("keys", keys), k), items[k][0]);
  });
}

struct DrawnExpression {
  std::vector<ExpressionNode<Index>> nodes;
  Index root = 0;
  Index value = 0;
};

/// In postfix order, but for so many swaps of two nodes. An eagerness of 0 or 4 makes a chain.
DrawnExpression drawn_expression(std::mt19937& random, std::size_t leaves, std::size_t swaps,
                                 std::size_t eagerness) {
  std::vector<Index> places(2 * leaves - 1);
  std::iota(places.begin(), places.end(), 0);
  while (swaps-- > 0) std::swap(places[random() % places.size()], places[random() % places.size()]);
  std::vector<ExpressionNode<Index>> nodes(places.size());
  std::vector<std::array<Index, 2>> operands;  // A node and its value.
  for (const Index place : places) {
    if (leaves > 0 && (operands.size() < 2 || random() % 4 >= eagerness)) {
      --leaves;
      nodes[place].value = static_cast<Index>(random());
      operands.push_back({place, nodes[place].value});
      continue;
    }
    const auto [right, y] = operands.back();
    operands.pop_back();
    const auto [left, x] = operands.back();
    const std::size_t operation = random() % 3;
    nodes[place] = {static_cast<Operator>(1 + operation), left, right};
    operands.back() = {place, std::array{x + y, x - y, x * y}.at(operation)};
  }
  return {nodes, operands[0][0], operands[0][1]};
}

TEST(FewProcessors, FoldAnExpressionInAnyOrder) {
  for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t size) {
    const std::size_t leaves = machine.processors() > 3 ? 1 + size : 100 + 5 * size;
    const auto [nodes, root, value] =
        drawn_expression(random, leaves, size % 4 * size, random() % 5);
    ASSERT_EQ(evaluate_expression(machine, machine.load("nodes", nodes), root), value);
  });
}

TEST(FewProcessors, FoldAParsedExpressionInAFewTicksForEachNode) {
  for (const std::size_t eagerness : {0, 2, 3, 4}) {
    std::mt19937 random(eagerness);
    const DrawnExpression drawn = drawn_expression(random, 20'000, 0, eagerness);
    Simulator simulator(4, Model::crew);
    testing::check_with_lemmas(simulator, [&](Simulator& machine) {
      EXPECT_EQ(evaluate_expression(machine, machine.load("nodes", drawn.nodes), drawn.root),
                drawn.value);
    });
    EXPECT_LE(simulator.cost().work, 8 * drawn.nodes.size()) << eagerness;
  }
}

TEST(FewProcessors, SortTheirSharesBeforeColesPipeline) {
  for_each_seed(
      Model::crew,
      [](auto& machine, auto& random, std::size_t size) {
        const auto keys = drawn(random, 190 + 3 * size, 1 + random() % 300);
        std::vector<std::array<Index, 2>> items(keys.size());
        for (Index i = 0; i < keys.size(); ++i) items[i] = {keys[i], i};
        const auto cells = machine.load("items", items);
        cole_sort(machine, cells, [](const auto& a, const auto& b) { return a[0] < b[0]; });
        std::ranges::sort(items);
        ASSERT_EQ(machine.unload(cells), items);
      },
      300);
}

TEST(FewProcessors, KeepTheWorkOfTheirLemmas) {
  expect_derived(Model::crew, bounds::n_log_n, [](Simulator& machine, const Trial& trial) {
    cole_sort(machine, machine.load("keys", drawn(trial, trial.n)));
  });
  expect_derived(Model::crew, bounds::n_log_n, [](Simulator& machine, const Trial& trial) {
    quicksort(machine, machine.load("keys", drawn(trial, trial.n)));
  });
  expect_derived(Model::crew, bounds::n, [](Simulator& machine, const Trial& trial) {
    select_kth(machine, machine.load("keys", drawn(trial, trial.n)), trial.n / 2);
  });
  expect_derived(
      Model::erew, bounds::n_log_n,
      [](Simulator& machine, const Trial& trial) {
        fft(machine, machine.load("values", std::vector<ComplexCell>(std::bit_floor(trial.n))));
      },
      1 << 15);
  expect_derived(
      Model::crew, bounds::n_cubed,
      [](Simulator& machine, const Trial& trial) {
        const auto a = load_matrix(machine, "a", trial.n, trial.n, drawn(trial, trial.n * trial.n));
        matrix_product(machine, a, a);
      },
      128);
  expect_derived(Model::crcw_priority, bounds::n, [](Simulator& machine, const Trial& trial) {
    const auto text = machine.load("text", drawn(trial, trial.n));
    match_string(machine, text, machine.load("pattern", drawn(trial, log2_up(trial.n) + 1)));
  });
}

}  // namespace
}  // namespace lockstep
