#pragma once

#include <lockstep/geometry/formats/svg/values.hpp>

namespace lockstep::detail {

/// Whether the element is a path or one of the basic shapes.
bool has_outline(const SvgElement& element);

/// Adds the element's outline, mapped by `transform`, as it would be stroked.
void add_outline(const Source& source, const SvgElement& element, const Transform& transform,
                 const Viewport& viewport, ShapeBuilder& builder);

}  // namespace lockstep::detail
