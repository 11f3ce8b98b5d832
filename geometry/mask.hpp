// The contour of a 2D mask as a shape. docs/masks.md states the rule.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/shape.hpp>

namespace lockstep {

struct Pixels {
  std::size_t rows = 0;
  std::size_t columns = 0;
  /// It is called once for each pixel, row by row.
  std::function<double(std::size_t row, std::size_t column)> at;
};

/// Without `labels` or a `threshold`, a pixel is set unless it is 0.
struct MaskOptions {
  Spacing spacing{};
  std::vector<double> labels{};       ///< The values of the pixels that are set.
  std::optional<double> threshold{};  ///< Or else the value that they exceed.
};

/// One feature of polygons with holes, whose outline runs halfway between the centres of set and
/// unset pixels. x grows with the column and y with the row, from 0 at the first pixel's centre.
/// Pixels that share only a corner are apart, and all beyond the border are unset. An empty mask
/// gives a shape without segments. Takes time linear in the pixels.
///
/// Throws `InputError`, which calls the mask `name`, for NaN, for fractions without a threshold,
/// and for a spacing that is not positive.
Shape trace_mask(const Pixels& pixels, const MaskOptions& options = {},
                 const std::string& name = "the mask");

}  // namespace lockstep
