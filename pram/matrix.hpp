// Two-dimensional arrays. `cpu.read(matrix, row, column)` and `cpu.write(matrix, row, column,
// value)` cost one tick, as do the same calls on the machine.
#pragma once

#include <cstddef>
#include <ranges>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

#include <lockstep/pram/machine.hpp>

namespace lockstep {

/// A handle, as `Array` is. The simulator checks the row and the column each by itself.
template <class T>
struct Matrix {
  using value_type = T;

  Array<T> cells;  ///< Row by row. Unload this for the result.
  std::size_t rows = 0;
  std::size_t columns = 0;
};

namespace detail {

template <Machine M, class T>
Matrix<T> as_matrix(M& machine, const Array<T>& cells, std::size_t rows, std::size_t columns) {
  machine.show(cells, ShownAs::matrix, {.count = columns});
  return {cells, rows, columns};
}

inline std::size_t cells_of(std::string_view name, std::size_t rows, std::size_t columns) {
  if (columns > 0 && rows > max_array_size / columns) {
    throw std::length_error(std::string(name) + " has more cells than an array can hold");
  }
  return rows * columns;
}

template <class T>
struct MatrixMaker {
  template <Machine M>
  static Matrix<T> make(M& machine, std::string_view name, std::size_t rows, std::size_t columns) {
    const auto cells = allocate<T>(machine, name, cells_of(name, rows, columns));
    return as_matrix(machine, cells, rows, columns);
  }
};

}  // namespace detail

/// `values` holds the rows one after another.
template <Machine M, std::ranges::contiguous_range Values>
auto load_matrix(M& machine, std::string_view name, std::size_t rows, std::size_t columns,
                 const Values& values) {
  if (std::ranges::size(values) != detail::cells_of(name, rows, columns)) {
    throw std::invalid_argument(std::string(name) + " needs as many values as rows times columns");
  }
  return detail::as_matrix(machine, machine.load(name, values), rows, columns);
}

/// A new matrix of `item(cpu, row, column)`, with a task for each cell.
template <Machine M, class Item>
auto tabulate(M& machine, const Label& label, std::size_t rows, std::size_t columns,
              const Item& item) {
  const auto cells =
      tabulate(machine, label, detail::cells_of(label.text, rows, columns),
               [=](auto& cpu, std::size_t i) { return item(cpu, i / columns, i % columns); });
  return detail::as_matrix(machine, cells, rows, columns);
}

}  // namespace lockstep
