// The reader of SVG, which adds to `builder` or throws `InputError`.
#pragma once

#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/common/source.hpp>

namespace lockstep::detail {

void read_svg(const Source& source, ShapeBuilder& builder);

}  // namespace lockstep::detail
