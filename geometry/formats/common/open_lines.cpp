#include <lockstep/geometry/formats/common/vertex_lists.hpp>

#include <algorithm>
#include <cmath>

#include <lockstep/geometry/shape_parts.hpp>

namespace lockstep::detail {
namespace {

bool lacks_last_side(std::span<const Segment> line) {
  return line.size() > 1 && line.back().to != line.front().from;
}

/// Whether the side that would close a line of four or more vertices is no longer than another.
bool nearly_closes(std::span<const Segment> line) {
  const auto square = [](const Segment& side) {
    const Point step{side.to.x - side.from.x, side.to.y - side.from.y};
    return step.x * step.x + step.y * step.y;
  };
  const double gap = square({line.back().to, line.front().from});
  return line.size() > 2 &&
         std::ranges::any_of(line, [&](const Segment& side) { return square(side) >= gap; });
}

}  // namespace

void close_lines(Shape& shape) {
  std::vector<Segment> closed;
  std::vector<std::size_t> ends;  // Of the lines that gain a side, among the old segments.
  for (const Feature& feature : lines_of(shape)) {
    const std::span<const Segment> line = feature.segments;
    closed.insert(closed.end(), line.begin(), line.end());
    if (!lacks_last_side(line)) continue;
    ends.push_back(closed.size() - ends.size());
    closed.push_back({line.back().to, line.front().from});
  }
  shape.segments = std::move(closed);
  shape.renumber([&](std::size_t first) {
    return first + static_cast<std::size_t>(std::ranges::upper_bound(ends, first) - ends.begin());
  });
}

void warn_of_open_outlines(Shape& shape, Listing listing) {
  if (listing != Listing::vertices && listing != Listing::outlines) return;
  // The long way to a placeholder says nothing of the sides.
  if (std::ranges::count(shape.diagnostics, "placeholder_kept", &Diagnostic::code) > 0) return;
  constexpr std::size_t most_lines = 1000;
  std::size_t lines = 0;
  std::size_t open = 0;
  for (std::span<const Segment> rest = shape.segments; !rest.empty() && lines < most_lines;
       ++lines) {
    const Segment* next = after_gap(rest);
    const auto line = next == nullptr ? rest : std::span(rest.data(), next);
    open += lacks_last_side(line) && (listing == Listing::outlines || nearly_closes(line)) ? 1 : 0;
    rest = rest.subspan(line.size());
  }
  if (listing == Listing::outlines ? open == 0 : 2 * open <= lines) return;
  shape.warn({"open_outline",
              "a line looks like an outline, but is open: its last vertex is not its first",
              {},
              "to measure the side between them too, give `close`; if the rows of a table are "
              "separate points, give `rows=points`"});
}

}  // namespace lockstep::detail
