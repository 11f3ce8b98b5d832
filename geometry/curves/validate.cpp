#include <lockstep/geometry/curves/validate.hpp>

#include <cmath>

#include <fmt/core.h>

#include <lockstep/geometry/input_error.hpp>

namespace lockstep::detail {

void validate(std::span<const Segment> segments, std::string_view name) {
  if (segments.empty()) throw InputError(fmt::format("{}: the shape is empty", name));
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const auto& [from, to] = segments[i];
    for (const double coordinate : {from.x, from.y, to.x, to.y}) {
      if (std::abs(coordinate) <= max_coordinate) continue;
      throw InputError(
          fmt::format("{}: segment {} has the coordinate {}, which is not a number within ±{}",
                      name, i, coordinate, max_coordinate));
    }
  }
}

}  // namespace lockstep::detail
