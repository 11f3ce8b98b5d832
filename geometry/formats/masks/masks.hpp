// Reads masks. Each function throws `InputError`.
#pragma once

#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/common/source.hpp>
#include <lockstep/geometry/mask.hpp>

namespace lockstep::detail {

/// Chooses the pixels by the builder's options, and adds their contours as one feature.
void add_mask(const Source& source, const Pixels& pixels, ShapeBuilder& builder);

/// Of a table of numbers, or of JSON's list of such rows.
Pixels grid_pixels(const Source& source, const ReadOptions& options);

}  // namespace lockstep::detail
