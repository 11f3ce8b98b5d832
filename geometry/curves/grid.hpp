// The *grid*, on which crossings and Voronoi diagrams are exact: integer coordinates of at most
// 2^50, so that their differences are exact doubles. Shapes are mapped to it with a unit of at most
// 2^-50 of the longer side of their box.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include <lockstep/algorithms/curves.hpp>
#include <lockstep/algorithms/reduce.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

inline constexpr int grid_bits = 50;
inline constexpr double grid_limit = 0x1p50;

/// Holds the product of two differences on the grid.
__extension__ using Wide = __int128;

inline Wide whole(double coordinate) { return static_cast<std::int64_t>(coordinate); }

inline Point way_between(Point from, Point to) { return {to.x - from.x, to.y - from.y}; }

/// The cross product of two vectors on the grid.
inline Wide grid_cross(Point a, Point b) {
  return whole(a.x) * whole(b.y) - whole(a.y) * whole(b.x);
}

inline Sign turn(Point a, Point b) { return compare_values(grid_cross(a, b), Wide{0}); }

/// `orientation` for points of the grid, where a zero costs no more than any other answer.
inline Sign grid_side(const Segment& line, Point point) {
  return turn(way_between(line.from, line.to), way_between(line.from, point));
}

inline Point midpoint(const Segment& segment) {
  return {(segment.from.x + segment.to.x) / 2, (segment.from.y + segment.to.y) / 2};
}

class Grid {
 public:
  /// `box` runs from the lower left corner to the upper right.
  explicit Grid(const Segment& box)
      : origin_{(box.from.x + box.to.x) / 2, (box.from.y + box.to.y) / 2} {
    const double reach = std::max({box.to.x - origin_.x, origin_.x - box.from.x,
                                   box.to.y - origin_.y, origin_.y - box.from.y});
    std::frexp(reach, &unit_exponent_);
    unit_exponent_ -= grid_bits;
  }

  /// On the grid's scale, but not rounded to it.
  [[nodiscard]] Point scaled(Point point) const {
    return {std::ldexp(point.x - origin_.x, -unit_exponent_),
            std::ldexp(point.y - origin_.y, -unit_exponent_)};
  }
  [[nodiscard]] Segment scaled(const Segment& segment) const {
    return {scaled(segment.from), scaled(segment.to)};
  }

  [[nodiscard]] Point snapped(Point point) const {
    const Point exact = scaled(point);
    return {std::round(exact.x) + 0.0, std::round(exact.y) + 0.0};  // −0 + 0 is 0.
  }

  [[nodiscard]] double unscaled(double length) const { return std::ldexp(length, unit_exponent_); }
  [[nodiscard]] Point unscaled(Point point) const {
    return {origin_.x + unscaled(point.x), origin_.y + unscaled(point.y)};
  }

 private:
  Point origin_;
  int unit_exponent_ = 0;
};

/// The viewer needs the box around the input to undo the snapping.
struct InputBox : Segment {
  static constexpr ShownAs shown_as = ShownAs::layer;
};

template <Machine M>
Grid grid_around(M& machine, const Array<Segment>& a, const Array<Segment>& b) {
  const auto around = [](const Segment& s, const Segment& t) {
    const auto [left, right] = std::minmax({s.from.x, s.to.x, t.from.x, t.to.x});
    const auto [bottom, top] = std::minmax({s.from.y, s.to.y, t.from.y, t.to.y});
    return InputBox{{{left, bottom}, {right, top}}};
  };
  const auto segment = [=](auto& cpu, std::size_t i) {
    const Segment own = i < a.size() ? cpu.read(a, i) : cpu.read(b, i - a.size());
    return around(own, own);
  };
  return Grid(reduce_items(machine, a.size() + b.size(), segment, {}, around));
}

/// Each segment rounded to the grid, and ascending.
template <Machine M>
Array<Segment> snap_to(M& machine, const Grid& grid, const Array<Segment>& given) {
  return tabulate(machine, layer({"snapped", 8}), given.size(), [=](auto& cpu, Index i) {
    const Segment segment = cpu.read(given, i);
    return Segment{grid.snapped(segment.from), grid.snapped(segment.to)}.ascending();
  });
}

}  // namespace lockstep::detail
