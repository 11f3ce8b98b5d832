// Exact predicates on Voronoi edges and the points that they define, as functions of sites alone.
// Points are in the order of curves/sweep_order.hpp.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include <lockstep/geometry/curves/sweep_order.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

/// The part of a Voronoi edge's curve on which it is monotone, with `upper` the site above it. It
/// is not the perpendicular between a segment and its end.
struct Bisector {
  Segment upper;
  Segment lower;
  Sign upper_side = Sign::zero;  ///< Between two segments: the side of each on which it runs.
  Sign lower_side = Sign::zero;
};

/// Which way the bisector of two sites bends away from its chords: zero if it is straight.
inline Sign bulge(const Segment& upper, const Segment& lower) {
  if (upper.is_point() == lower.is_point()) return Sign::zero;
  return upper.is_point() ? Sign::negative : Sign::positive;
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
