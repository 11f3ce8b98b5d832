// The programs on n × n matrices.
#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include <fmt/core.h>

#include <lockstep/algorithms/matrix_product.hpp>
#include <lockstep/algorithms/shortest_paths.hpp>

#include "command/random.hpp"
#include "programs/twins/graphs.hpp"

namespace lockstep::tools {
namespace {

constexpr std::int64_t none = no_path<std::int64_t>;
/// Past this, the n³ / log n tasks of a step no longer fit.
constexpr std::size_t most_rows = 2048;

struct Table {
  std::size_t rows;
  std::size_t columns;
  Keys cells = Keys(rows * columns);

  std::int64_t& at(std::size_t row, std::size_t column) { return cells[row * columns + column]; }
};

using Shown = std::vector<std::vector<std::optional<std::int64_t>>>;

Shown rows_of(const Input& input, const Keys& cells, std::size_t columns) {
  Shown rows(input.is_shown ? cells.size() / columns : 0);
  for (std::size_t i = 0; i < rows.size() * columns; ++i) {
    rows[i / columns].push_back(cells[i] == none ? std::nullopt : std::optional(cells[i]));
  }
  return rows;
}

Table make_factor(const Input& input, std::size_t which) {
  if (input.given.empty()) {
    Random random(input.seed + which * 0x10000);
    Table table{input.n, input.n};
    for (std::int64_t& cell : table.cells) cell = static_cast<std::int64_t>(random.below(10));
    return table;
  }
  constexpr std::int64_t largest = 10'000'000;  // So that no sum of products overflows.
  const Values& values = input.given[which];
  Keys cells = values.integers(std::max<std::size_t>(values.width(), 1), -largest, largest);
  const std::size_t columns = values.width() == 0 ? cells.size() : values.width();
  if (columns == 1 && cells.size() != values.items()) values.refuse("the rows differ in length");
  return {cells.size() / columns, columns, std::move(cells)};
}

std::size_t size_of_factors(const Input& input) {
  const Table a = make_factor(input, 0);
  const Table b = make_factor(input, 1);
  if (a.columns != b.rows) {
    input.given[1].refuse(
        fmt::format("the second matrix has {} rows, but the first {} columns", b.rows, a.columns));
  }
  const std::size_t n = std::max({a.rows, a.columns, b.columns});
  if (n > most_rows) input.given[0].refuse(fmt::format("a side has at most {} numbers", most_rows));
  return n;
}

const auto run_product = [](auto& machine, const Input& input) {
  Table a = make_factor(input, 0);
  Table b = make_factor(input, 1);
  const auto left = load_matrix(machine, "left", a.rows, a.columns, a.cells);
  const auto right = load_matrix(machine, "right", b.rows, b.columns, b.cells);
  const Stopwatch watch;
  const auto product = matrix_product(machine, left, right);
  const double elapsed = watch.milliseconds();
  const Keys result = machine.unload(product.cells);
  return Outcome{result == sequential_product(a.cells, b.cells, a.columns), elapsed}
      .against(input, sequential_product, a.cells, b.cells, a.columns)
      .showing(input,
               std::array{rows_of(input, a.cells, a.columns), rows_of(input, b.cells, b.columns)},
               rows_of(input, result, b.columns));
};

Table make_lengths(const Input& input) {
  const Graph graph = make_graph(input, 3);
  if (!input.given.empty() && graph.vertices > most_rows) {
    input.given[0].refuse(fmt::format("vertices are numbered from 0 to {}", most_rows - 1));
  }
  const Keys given = input.given.empty() ? Keys() : input.given[0].integers(3, 0);
  Random random(~input.seed);
  Table table{graph.vertices, graph.vertices, Keys(graph.vertices * graph.vertices, none)};
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    std::int64_t& cell = table.at(graph.edges[e].from, graph.edges[e].to);
    cell = std::min(
        cell, given.empty() ? static_cast<std::int64_t>(1 + random.below(9)) : given[3 * e + 2]);
  }
  return table;
}

const auto run_paths = [](auto& machine, const Input& input) {
  const Table table = make_lengths(input);
  const std::size_t n = table.rows;
  const auto lengths = load_matrix(machine, "lengths", n, n, table.cells);
  const Stopwatch watch;
  const auto distances = shortest_paths(machine, lengths);
  const double elapsed = watch.milliseconds();
  const Keys result = machine.unload(distances.cells);
  return Outcome{result == sequential_distances(table.cells, n), elapsed}
      .against(input, sequential_distances, table.cells, n)
      .showing(input, rows_of(input, table.cells, n), rows_of(input, result, n));
};

constexpr Bound cube_over_log = bounds::n_cubed / bounds::log_n;

const AddProgram product({"matrix-product",
                          "The product of two n × n matrices",
                          Claim{Model::crew, bounds::log_n, cube_over_log, cube_over_log}.with_work(
                              bounds::n_cubed, bounds::n_cubed),
                          {"random"},
                          on_any_machine(run_product),
                          256},
                         {"two matrices of whole numbers, such as '1 2; 3 4'", size_of_factors, 2});

const AddProgram paths({"shortest-paths",
                        "The distances between all pairs of n vertices, by squaring",
                        Claim{Model::crew, bounds::log2_n, cube_over_log, cube_over_log}.with_work(
                            bounds::n_cubed* bounds::log_n, bounds::n_cubed),
                        {"grid", "path"},
                        on_any_machine(run_paths),
                        128},
                       {"directed edges with lengths, such as '0 1 7, 1 2 4'",
                        [](const Input& input) { return make_lengths(input).rows; }});

}  // namespace
}  // namespace lockstep::tools
