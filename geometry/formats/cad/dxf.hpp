#pragma once

#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/common/source.hpp>

namespace lockstep::detail {

/// Adds what the model space of a drawing shows from above, or throws `InputError`.
void read_dxf(const Source& source, ShapeBuilder& builder);

}  // namespace lockstep::detail
