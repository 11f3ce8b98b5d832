#include <lockstep/geometry/guards/validate.hpp>

#include <cmath>

#include <fmt/core.h>

#include <lockstep/geometry/input_error.hpp>

namespace lockstep::detail {

namespace {

int is_bad(double value) { return std::abs(value) <= max_coordinate ? 0 : 1; }

}  // namespace

bool has_valid_coordinates(std::span<const Segment> segments) {
  // This pass has no branch on the data, since a small pair would spend a fifth of its time here.
  std::size_t faults = 0;
  for (const auto& [from, to] : segments) {
    faults += is_bad(from.x) + is_bad(from.y) + is_bad(to.x) + is_bad(to.y);
  }
  return faults == 0;
}

void validate(std::span<const Segment> segments, std::string_view name) {
  if (segments.empty()) throw InputError(fmt::format("{}: the shape is empty", name));
  if (has_valid_coordinates(segments)) return;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const auto& [from, to] = segments[i];
    for (const double coordinate : {from.x, from.y, to.x, to.y}) {
      if (is_bad(coordinate) == 0) continue;
      throw InputError(
          fmt::format("{}: segment {} has the coordinate {}, which is not a number within ±{}",
                      name, i, coordinate, max_coordinate));
    }
  }
}

void validate_line(std::span<const Point> vertices, std::string_view name) {
  if (vertices.empty()) throw InputError(fmt::format("{}: the line is empty", name));
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    for (const double coordinate : {vertices[i].x, vertices[i].y}) {
      if (is_bad(coordinate) == 0) continue;
      throw InputError(
          fmt::format("{}: vertex {} has the coordinate {}, which is not a number within ±{}", name,
                      i, coordinate, max_coordinate));
    }
  }
}

void require_limit(double limit) {
  if (limit >= 0) return;
  throw InputError(fmt::format("the limit is {}, but must be a number of at least 0", limit));
}

}  // namespace lockstep::detail
