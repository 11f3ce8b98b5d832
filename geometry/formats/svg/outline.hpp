#pragma once

#include <lockstep/geometry/formats/svg/clipping.hpp>

namespace lockstep::detail {

/// Whether the element is a path or one of the basic shapes.
bool has_outline(const SvgElement& element);

/// Where an element is drawn.
struct Canvas {
  Transform transform;
  Viewport viewport;
  std::span<const HalfPlane> clip;
};

struct Outline {
  bool encloses_area = false;  ///< Whether a fill would show.
  bool is_open = false;        ///< Whether a part that encloses an area ends away from its start.
  bool is_whole = true;        ///< Whether nothing was clipped.
};

/// Adds the element's outline as it would be stroked.
Outline add_outline(const Source& source, const SvgElement& element, const Canvas& canvas,
                    ShapeBuilder& builder);

}  // namespace lockstep::detail
