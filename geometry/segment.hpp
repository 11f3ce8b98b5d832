// Points and line segments of the plane.
#pragma once

#include <compare>
#include <span>

#include <lockstep/pram/cell.hpp>
#include <lockstep/pram/shown_as.hpp>

namespace lockstep {

/// Points compare by x, then by y.
struct Point {
  double x = 0;
  double y = 0;
  LOCKSTEP_FIELDS(x, y)

  friend auto operator<=>(const Point&, const Point&) = default;
};

/// A closed segment. With equal ends it is a point.
struct Segment {
  Point from;
  Point to;
  LOCKSTEP_FIELDS(from, to)
  static constexpr ShownAs shown_as = ShownAs::curves;

  [[nodiscard]] bool is_point() const { return from == to; }
  /// The same set of points, from the lesser end to the greater.
  [[nodiscard]] Segment ascending() const { return to < from ? Segment{to, from} : *this; }
  [[nodiscard]] bool ends_at(Point point) const { return from == point || to == point; }

  friend auto operator<=>(const Segment&, const Segment&) = default;
};

/// Coordinates beyond this are refused, so that every distance is finite.
inline constexpr double max_coordinate = 1e300;

namespace detail {

/// The first segment that does not begin where the last one ended, or null if they are one line.
inline const Segment* after_gap(std::span<const Segment> segments) {
  for (std::size_t i = 1; i < segments.size(); ++i) {
    if (segments[i].from != segments[i - 1].to) return &segments[i];
  }
  return nullptr;
}

}  // namespace detail

}  // namespace lockstep
