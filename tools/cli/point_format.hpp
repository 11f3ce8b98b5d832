// Points in reports, with the fewest digits that read back exactly.
#pragma once

#include <string>

#include <fmt/core.h>

#include <lockstep/geometry/segment.hpp>

namespace lockstep::tools {

inline std::string point_json(Point point) { return fmt::format("[{},{}]", point.x, point.y); }
inline std::string point_text(Point point) { return fmt::format("({}, {})", point.x, point.y); }

}  // namespace lockstep::tools
