// Shows the inside of an area by the test that the measures use, in a path of bounded size.
#pragma once

#include <lockstep/geometry/area.hpp>
#include <lockstep/geometry/request/pictures/svg_canvas.hpp>

namespace lockstep::detail::svg {

enum class Hatch { level, upright };

/// Empty if it has no ring.
std::string hatching(const View& view, const Area& area, Hatch hatch, std::string_view colour);

}  // namespace lockstep::detail::svg
