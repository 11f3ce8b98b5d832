// Exact predicates on Voronoi edges and the points that they define, as functions of sites alone.
//
// The sweep here is by x + shear · y, and then by y. Maps and drawings are full of points with
// equal x, and each such tie between algebraic points would need exact arithmetic; under this shear
// distinct points all but never tie. Distances do not depend on the direction of the sweep.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include <lockstep/geometry/numbers/estimate.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

/// 2 − φ, which is far from every simple fraction.
inline constexpr double shear = 0.3819660112501051;

/// The part of a Voronoi edge's curve on which it is monotone, with `upper` the site above it.
struct Bisector {
  Segment upper;
  Segment lower;
  Sign upper_side = Sign::zero;  ///< Between two segments: the side of each on which it runs.
  Sign lower_side = Sign::zero;
};

/// Which way the bisector of two sites bends away from its chords: zero if it is straight.
inline Sign bulge(const Segment& upper, const Segment& lower) {
  if (upper.is_point() == lower.is_point()) return Sign::zero;
  if (upper.is_point()) return lower.ends_at(upper.from) ? Sign::zero : Sign::negative;
  return upper.ends_at(lower.from) ? Sign::zero : Sign::positive;
}

enum class PointKind : std::uint8_t {
  given,     ///< On the grid.
  vertex,    ///< The centre of three sites.
  turn,      ///< Where the parabola of two sites is vertical.
  crossing,  ///< Where a third segment passes through the bisector of two sites.
};

struct PointDefinition {
  PointKind kind = PointKind::given;
  Bisector sites;  ///< The first two.
  Segment third;   ///< Or the given point.
  Sign direction = Sign::zero;
};

/// The sweep order, if the estimates tell; points on the grid have no error.
inline std::optional<Sign> compare_estimates(const Estimate& p, const Estimate& q) {
  const double dx = p.x - q.x;
  const double dy = p.y - q.y;
  const double gap = dx + shear * dy;
  const double error = 2 * (p.error + q.error) + 4 * rounding_error * (std::abs(dx) + std::abs(dy));
  if (std::abs(gap) > error || error == 0) return compare_values(gap, 0.0);
  return std::nullopt;
}

/// With an error of at most `tolerance` grid units, or else two roundings.
Estimate estimate_point(const PointDefinition& point, double tolerance);
Sign compare_points(const PointDefinition& p, const PointDefinition& q);

/// Positive above, for a point within the range of the monotone part.
Sign side_of_bisector(const Bisector& bisector, const PointDefinition& point);
/// The same from the estimate alone, if that tells.
std::optional<Sign> side_of_bisector(const Bisector& bisector, const Estimate& point);
/// Positive on the left.
Sign side_of_segment(const Segment& segment, const PointDefinition& point);

/// Whether a `crossing` exists, and where. Its segment runs in sweep order.
std::optional<Estimate> find_crossing(const PointDefinition& crossing);

/// For a point on the parabola of two sites: which of its two monotone parts it is on, or zero at
/// the turn between them.
Sign parabola_part(const Bisector& parabola, const PointDefinition& point,
                   const Estimate& estimate);

/// Bounds on y along a parabola between two of its points.
std::array<double, 2> parabola_heights(const Bisector& parabola, const Estimate& from,
                                       const Estimate& to);

}  // namespace lockstep::detail
