// Alt and Godau's free space, in a frame's coordinates. A cell is a pair of edges, one of each
// line. A border of a cell is a vertex of one line against an edge of the other.
//
// Every end of a free interval is exact for a leash that differs by a few roundings, and no
// interval shrinks as the leash grows. So a decision errs only within those roundings.
#pragma once

#include <algorithm>
#include <cmath>

#include <lockstep/geometry/index/frame.hpp>
#include <lockstep/geometry/numbers/vectors.hpp>
#include <lockstep/pram/array.hpp>

namespace lockstep::detail {

/// The places on an edge that are within reach of a vertex.
struct FreeInterval {
  double low = unbounded;
  double high = -unbounded;
  LOCKSTEP_FIELDS(low, high)

  [[nodiscard]] bool empty() const { return low > high; }
};

/// A vertex as an edge sees it. Lengths are multiplied by the edge's, which spares all roots but
/// one.
struct Sight {
  double along;
  double squared_across;
};

/// Places on it run from 0 to `end`.
struct LineEdge {
  LineEdge(Point from, Point to)
      : from(from), to(to), direction(difference(to, from)), end(dot(direction, direction)) {
    if (end >= 0x1p-600) return;
    // Too short to matter, and its squares would vanish.
    direction = {1, 0};
    end = 0;
  }
  template <class Cpu>
  LineEdge(Cpu& cpu, const Array<Point>& vertices, Index edge)
      : LineEdge{cpu.read(vertices, edge), cpu.read(vertices, edge + 1)} {}

  [[nodiscard]] double unit() const { return end > 0 ? end : 1; }

  [[nodiscard]] Sight sight(Point vertex) const {
    const Point offset = difference(vertex, from);
    const double across = cross(direction, offset);
    return {dot(offset, direction), across * across};
  }

  [[nodiscard]] double foot(const Sight& sight) const { return std::clamp(sight.along, 0.0, end); }

  [[nodiscard]] double squared_at(const Sight& sight, double place) const {
    return (sight.squared_across + (sight.along - place) * (sight.along - place)) / unit();
  }
  [[nodiscard]] double squared_to(const Sight& sight) const {
    return squared_at(sight, foot(sight));
  }

  [[nodiscard, gnu::always_inline]] FreeInterval within(const Sight& sight,
                                                        double squared_leash) const {
    const double squared_half = squared_leash * unit() - sight.squared_across;
    if (squared_half < 0) return {};
    const double half = std::sqrt(squared_half);
    return {std::max(sight.along - half, 0.0), std::min(sight.along + half, end)};
  }

  /// Where to wait while the other line goes back from `earlier` to `later`: as far from both.
  static double waiting_place(const Sight& earlier, const Sight& later) {
    const double gap = earlier.along - later.along;
    const double shift = (earlier.squared_across - later.squared_across) / (2 * gap);
    return later.along + std::clamp(gap / 2 + shift, 0.0, gap);
  }
  /// The squared leash that this waiting needs. The lesser of the two, so that it errs low.
  [[nodiscard]] double squared_to_wait(const Sight& earlier, const Sight& later) const {
    if (earlier.along <= later.along) return 0;
    const double place = waiting_place(earlier, later);
    return std::min(squared_at(earlier, place), squared_at(later, place));
  }

  [[nodiscard]] Point point_at(double place) const {
    if (place <= 0) return from;
    if (place >= end) return to;
    return {from.x + place / end * direction.x, from.y + place / end * direction.y};
  }

  Point from;
  Point to;
  Point direction;
  double end;
};

/// Two lines of at least two vertices each, in their common frame.
struct LinePair {
  Array<Point> a;
  Array<Point> b;
  double slack = 0;
  Segment longer_end;  ///< The longer of the first and the last leash, which every walk has.
  double least = 0;    ///< Its length.
};

/// The distance, and a leash from a to b that an optimal walk needs.
struct Bottleneck {
  double distance = 0;
  Segment leash;
};

}  // namespace lockstep::detail
