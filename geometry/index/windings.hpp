// Cuts segments where they enter or leave an area, and gives each part its winding number.
//
// A segment is *nudged* by (ε, ε²), so that it meets no vertex and runs along no ring, and also by
// the opposite. Which rings it then crosses is decided exactly, and only the places are rounded.
// So a part on the wrong side lies within a rounding of a ring.
// CREW, O(n + k) memory for k crossings; one search may take O(m) ticks among m ring segments.
#pragma once

#include <cstdint>

#include <lockstep/geometry/index/box_tree.hpp>

namespace lockstep::detail {

/// Under each of the two nudges. They differ only on a ring.
struct Winding {
  int plus = 0;
  int minus = 0;
  LOCKSTEP_FIELDS(plus, minus)

  [[nodiscard]] bool is_inside() const { return plus > 0 && minus > 0; }
  [[nodiscard]] bool is_outside() const { return plus <= 0 && minus <= 0; }

  friend Winding operator+(Winding a, Winding b) { return {a.plus + b.plus, a.minus + b.minus}; }
  friend Winding operator-(Winding a, Winding b) { return {a.plus - b.plus, a.minus - b.minus}; }
};

/// What a segment is to its area.
struct Wall {
  std::int8_t weight = 0;  ///< 1 if the inside is on its left, −1 if on its right, 0 for a line.
  bool opens_ring = false;
  LOCKSTEP_FIELDS(weight, opens_ring)
};

/// An area in a machine.
struct FilledShape {
  Array<Segment> segments;  ///< As given.
  BoxTree tree;
  Array<Wall> walls{};  ///< Empty if it has no ring.
  std::size_t first_wall = 0;

  template <class Cpu>
  Wall wall(Cpu& cpu, std::size_t segment) const {
    return cpu.read(walls, first_wall + segment);
  }
};

/// Which walls count for one ring, where a shape is cut by itself.
struct RingScope {
  Range counted;
  double left = 0;           ///< No wall that counts reaches beyond this.
  Box box;                   ///< Of the ring.
  bool only_larger = false;  ///< Only rings count that `may_hold` it.
  double fill = 0;           ///< The share of its box that the ring encloses.
  LOCKSTEP_FIELDS(counted, left, box, only_larger, fill)

  /// Of two rings with the same box, one must be larger by more than a rounding.
  [[nodiscard]] bool may_hold(const RingScope& other) const {
    const auto corners = [](const Box& some) { return Segment{some.low, some.high}; };
    return only_larger && corners(box.with(other.box)) == corners(box) &&
           (corners(box) != corners(other.box) || fill > other.fill + 0x1p-20);
  }
};

/// By default, all walls count.
struct RingScopes {
  Array<Index> ring_of;  ///< For each segment, or `no_index`.
  Array<RingScope> of_ring;
};

struct WoundPart {
  Segment segment;
  Index origin = 0;
  Winding winding;
  bool follows_crossing = false;  ///< It begins where a wall crosses, at an end of neither.
  bool is_void = false;  ///< It lies between two cuts at one place, and its winding means nothing.
  bool is_met = false;   ///< A wall meets its segment.
  LOCKSTEP_FIELDS(segment, origin, winding, follows_crossing, is_void, is_met)
};

/// Whether the nudge by (ε, ε²) leads to the left of a segment that has a length.
inline bool is_nudged_left(const Segment& line) {
  return line.to.y == line.from.y ? line.to.x > line.from.x : line.to.y < line.from.y;
}

/// In order, and at least one for each segment. It is quickest if each begins near the last, as in
/// a `BoxTree`.
template <Machine M>
Array<WoundPart> wound_parts(M& machine, const Array<Segment>& source, const FilledShape& area,
                             const RingScopes& scopes = {});

/// The first segment of a polygon that holds the point, or `no_index`. O(m) work.
template <Machine M>
Index polygon_around(M& machine, const FilledShape& area, Point point);

}  // namespace lockstep::detail
