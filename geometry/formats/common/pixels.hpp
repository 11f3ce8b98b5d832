// What the readers of a mask's pixels share.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <lockstep/geometry/mask.hpp>

namespace lockstep::detail {

/// Keeps the values, which run row by row.
inline Pixels pixels_of(std::size_t rows, std::size_t columns, std::vector<double> values) {
  return {rows, columns, [columns, kept = std::move(values)](std::size_t row, std::size_t column) {
            return kept[row * columns + column];
          }};
}

}  // namespace lockstep::detail
