// The few vertices at which a projection is probed in place of a whole shape.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <span>
#include <vector>

#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

/// Some hundred vertices, among them those that lie farthest in each of sixteen directions.
inline std::vector<Point> landmarks(std::span<const Segment> segments) {
  if (segments.empty()) return {};
  constexpr std::size_t count = 16;
  std::array<Point, count> ways;
  std::array<double, count> reaches{};
  std::vector<Point> marks(count, segments.front().from);
  const auto along = [&](std::size_t k, Point p) { return ways[k].x * p.x + ways[k].y * p.y; };
  for (std::size_t k = 0; k < count; ++k) {
    const double angle = static_cast<double>(k) * 2 * std::numbers::pi / count;
    ways[k] = {std::cos(angle), std::sin(angle)};
    reaches[k] = along(k, marks[k]);
  }
  Point last = marks.front();
  double room = 0;  // No vertex this near to the last one that was tried lies farther out.
  for (const auto& [from, to] : segments) {
    for (const Point end : {from, to}) {
      if (std::abs(end.x - last.x) + std::abs(end.y - last.y) <= room) continue;
      last = end;
      room = std::numeric_limits<double>::max();
      for (std::size_t k = 0; k < count; ++k) {
        const double reach = along(k, end);
        if (reach > reaches[k]) {
          reaches[k] = reach;
          marks[k] = end;
        }
        room = std::min(room, reaches[k] - reach);
      }
    }
  }
  for (std::size_t i = 0; i < segments.size(); i += 1 + segments.size() / 200) {
    marks.push_back(segments[i].from);
  }
  return marks;
}

}  // namespace lockstep::detail
