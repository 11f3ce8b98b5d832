// Marching squares on pixels that are set or not.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <lockstep/geometry/formats/common/shape_builder.hpp>

namespace lockstep::detail {

/// Row by row, within a border of unset pixels, so that every contour closes.
struct Bitmap {
  explicit Bitmap(const MaskFrame& of)
      : frame(of), width(of.columns + 2), is_set(width * (of.rows + 2)) {}

  [[nodiscard]] std::size_t place(std::size_t row, std::size_t column) const {
    return (row + 1) * width + column + 1;
  }

  MaskFrame frame;
  std::size_t width;
  std::vector<std::uint8_t> is_set;
};

/// Adds each shell, anticlockwise if y points up, and after it its holes, clockwise. No two rings
/// touch, and every vertex is a corner.
void add_contours(const Bitmap& bitmap, ShapeBuilder& builder);

}  // namespace lockstep::detail
