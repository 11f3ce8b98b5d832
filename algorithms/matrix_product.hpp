// The product of two matrices: each entry is cut into runs of log n terms, whose sums are added in
// pairs. CREW, O(log n) time on n³ / log n processors, O(n³) work, O(n³ / log n) memory.
// Where each processor has 16 entries or more, and the product at least four rows and columns, a
// task sums a tile of 4 × 4 in its private words.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <stdexcept>

#include <lockstep/pram/matrix.hpp>

namespace lockstep {
namespace detail {

// Here n is the longest side.
inline constexpr Bound product_time = bounds::n_cubed / bounds::processors + bounds::log_n;
inline constexpr Bound run_length = bounds::min_of(bounds::n, product_time);
inline constexpr Bound run_count = bounds::n_cubed / run_length;
inline constexpr proof::Contract multiplying("matrix product", product_time, bounds::n_cubed);

inline constexpr std::size_t tile_side = 4;

/// A tile that juts out of the product repeats the last row or column, and does not write those.
template <Machine M, Cell T, class Plus, class Times>
Matrix<T> multiply_by_tiles(M& machine, const Matrix<T>& a, const Matrix<T>& b, const Plus& plus,
                            const Times& times) {
  constexpr std::size_t side = tile_side;
  const std::size_t terms = a.columns;
  const std::size_t across = divide_up(b.columns, side);
  const std::size_t tiles = divide_up(a.rows, side) * across;
  const proof::List cells(
      machine, {"a matrix has at most n² entries", bounds::n_squared, "n is the longest side"},
      tiles, a.rows * b.columns);
  // A tile then reads its columns of b from consecutive cells.
  const auto panels = tabulate(
      machine, "panels", cells_of("the panels", across * side, terms), [=](auto& cpu, Index i) {
        const auto row = static_cast<Index>(i / side);
        const auto count = static_cast<Index>(terms);
        return cpu.read(b, row % count, std::min(row / count * side + i % side, b.columns - 1));
      });
  auto product = allocate<T>(machine, "product", a.rows, b.columns);
  machine.step({"sum tiles", side * side * terms}, tiles, [=](auto& cpu) {
    const std::size_t top = cpu.id() / across * side;
    const std::size_t left = cpu.id() % across * side;
    std::array<std::array<T, side>, side> sums{};
    const auto take_terms = [&](std::size_t k, const auto& add) {
      std::array<T, side> right{};
      for (std::size_t j = 0; j < side; ++j)
        right[j] = cpu.read(panels, left * terms + k * side + j);
      for (std::size_t i = 0; i < side; ++i) {
        const T factor = cpu.read(a, std::min(top + i, a.rows - 1), k);
        cpu.charge(side);
        for (std::size_t j = 0; j < side; ++j)
          sums[i][j] = add(sums[i][j], times(factor, right[j]));
      }
    };
    take_terms(0, [](const T&, const T& first) { return first; });
    const proof::Loop turns(
        cpu, {"an entry has at most n terms", bounds::n, "n is the longest side"}, terms);
    for (std::size_t k = 1; k < terms; ++k) {
      proof::turn(cpu);
      take_terms(k, plus);
    }
    for (std::size_t cell = 0; cell < side * side; ++cell) {
      const std::size_t i = cell / side, j = cell % side;
      if (top + i < a.rows && left + j < b.columns)
        cpu.write(product, top + i, left + j, sums[i][j]);
    }
  });
  return product;
}

}  // namespace detail

/// Over any semiring. `a` needs as many columns as `b` has rows, and at least one. With few
/// processors an entry has few runs, so memory shrinks, and `plus` should be exactly associative.
template <Machine M, Cell T, class Plus = std::plus<T>, class Times = std::multiplies<T>>
Matrix<T> matrix_product(M& machine, const Matrix<T>& a, const Matrix<T>& b, const Plus& plus = {},
                         const Times& times = {}) {
  const std::size_t terms = a.columns;
  if (terms != b.rows || terms == 0) {
    throw std::invalid_argument("matrix_product: the first's columns must match the second's rows");
  }
  const std::size_t entries = detail::cells_of("the product", a.rows, b.columns);
  const std::size_t most_runs =
      std::max<std::size_t>(machine.processors() / std::max<std::size_t>(entries, 1), 1);
  const std::size_t length = std::max(log2_up(terms), divide_up(terms, most_runs));
  const std::size_t runs = divide_up(terms, length);
  const proof::Call call(machine, detail::multiplying, std::max({a.rows, terms, b.columns}));
  if (a.rows / detail::tile_side * (b.columns / detail::tile_side) >= machine.processors()) {
    return detail::multiply_by_tiles(machine, a, b, plus, times);
  }
  const std::size_t most_in_entry =
      std::min(most_runs, divide_up(terms, std::max<std::size_t>(log2_up(terms), 1)));
  const proof::List tasks(machine,
                          {"an entry has at most ⌈n / log n⌉ runs, and p / n² or one",
                           detail::run_count, "a run has at least log n terms, and a processor"},
                          entries * runs, entries * most_in_entry);
  const auto sums = tabulate(
      machine, {"sums of runs", 3 * length}, entries * runs, [=](auto& cpu, std::size_t task) {
        const std::size_t entry = task / runs;
        const auto term = [&](std::size_t k) -> T {
          const T left = cpu.read(a, entry / b.columns, k);
          return times(left, cpu.read(b, k, entry % b.columns));
        };
        const std::size_t begin = task % runs * length;
        T sum = term(begin);
        const proof::Loop turns(cpu,
                                {"a run has ⌈log n⌉ terms, or its processor's share",
                                 detail::run_length, "by its definition"},
                                length);
        for (std::size_t k = begin + 1; k < std::min(begin + length, terms); ++k) {
          proof::turn(cpu);
          sum = plus(sum, term(k));
        }
        return sum;
      });
  const proof::Sweep levels(
      machine, {"at most ⌈log n⌉ levels of sums", bounds::log_n, "each halves the runs"},
      log2_up(terms));
  for (std::size_t gap = 1; gap < runs; gap *= 2) {
    proof::turn(machine);
    const std::size_t pairs = divide_up(runs - gap, 2 * gap);
    machine.step("add pairs of runs", entries * pairs, [=](auto& cpu) {
      const std::size_t i = cpu.id() / pairs * runs + cpu.id() % pairs * 2 * gap;
      const T left = cpu.read(sums, i);
      cpu.write(sums, i, plus(left, cpu.read(sums, i + gap)));
    });
  }
  return tabulate(machine, "product", a.rows, b.columns,
                  [=](auto& cpu, std::size_t row, std::size_t column) {
                    return cpu.read(sums, (row * b.columns + column) * runs);
                  });
}

}  // namespace lockstep
