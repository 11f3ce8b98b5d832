// The curves that files contain, and the segments that replace them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

/// A control point times its weight, and that weight.
struct Weighted {
  double x = 0;
  double y = 0;
  double weight = 1;

  [[nodiscard]] Point point() const { return {x / weight, y / weight}; }
  [[nodiscard]] Weighted towards(const Weighted& other, double share) const {
    return {x + share * (other.x - x), y + share * (other.y - y),
            weight + share * (other.weight - weight)};
  }
};

/// A curve between the ends of a chord, which is stored elsewhere. `u` and `v` are vectors, so an
/// affine map acts on them by its linear part.
struct Curve {
  enum class Kind : std::uint8_t {
    /// A cubic Bézier curve with the control points `from + u` and `to + v`.
    cubic,
    /// The elliptical arc `from + u (cos t − 1) + v sin t` for t from 0 to `sweep`. It is not
    /// written around its centre, because that of a nearly straight arc is far away.
    arc,
    /// A rational Bézier curve of any degree, whose `controls` are relative to `from` and have
    /// positive weights.
    rational
  };

  Kind kind = Kind::cubic;
  Point u;
  Point v;
  double sweep = 0;
  std::vector<Weighted> controls;

  /// The point at `share` of the parameter's range.
  [[nodiscard]] Point at(const Segment& chord, double share) const;

  /// Into how many equal parameter steps to cut the curve, so that the Hausdorff distance between
  /// it and their chords is at most `tolerance`. May be huge or infinite. For a rational curve,
  /// which is cut as it needs, an estimate.
  [[nodiscard]] double pieces(const Segment& chord, double tolerance) const;

  /// Visits, in order, the vertices between those pieces.
  void flatten(const Segment& chord, double tolerance,
               const std::function<void(Point)>& visit) const;
};

/// The circular arc whose tangent at `from` makes the angle `half` with its chord, to the right if
/// positive.
Curve arc_between(Point from, Point to, double half);

/// The arcs from `a` to `b` and from `b` to `c` of the circle through all three, or nothing if they
/// are collinear. If `a` is `c`, then `b` lies opposite it on a whole circle.
std::optional<std::pair<Curve, Curve>> circular_arcs(Point a, Point b, Point c);

}  // namespace lockstep::detail
