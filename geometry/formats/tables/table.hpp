// The reader of tables, which adds to `builder` or throws `InputError`.
#pragma once

#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/common/source.hpp>

namespace lockstep::detail {

/// Returns false, having added nothing, if no rows look like coordinates.
bool read_table(const Source& source, ShapeBuilder& builder);

}  // namespace lockstep::detail
