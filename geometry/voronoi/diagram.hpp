// The Voronoi diagram of points and open segments, as flat arrays that hold no coordinates but the
// sites' own.
//
// Sites lie on the *grid*: integer coordinates of at most 2^50, so that their differences are exact
// doubles. Four more points, the *frame*, stand so far around them that they are nearest to no
// point of the grid's square. They bound every other cell, so unbounded edges and diagrams without
// a vertex need no special cases.
#pragma once

#include <array>

#include <lockstep/algorithms/curves.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

inline constexpr int grid_bits = 50;
inline constexpr double grid_limit = 0x1p50;
inline constexpr Index frame_size = 4;
/// Counter-clockwise.
inline constexpr std::array<Point, frame_size> frame_points = {
    {{-3.5 * grid_limit, -3.5 * grid_limit},
     {3.5 * grid_limit, -3.5 * grid_limit},
     {3.5 * grid_limit, 3.5 * grid_limit},
     {-3.5 * grid_limit, 3.5 * grid_limit}}};

/// Segments that share at most ends, each end being a site of its own. A segment of no length has
/// its place among the segments too, but only its point appears in the diagram.
struct Sites {
  Array<Segment> all;     ///< The frame, the other points in ascending order, then the segments.
  Array<CurveEnds> ends;  ///< For each segment, the sites that are its ends.

  [[nodiscard]] Index point_count() const { return static_cast<Index>(all.size() - ends.size()); }
};

/// The three sites that a vertex's circle touches, counter-clockwise. Where more sites touch one
/// circle, several vertices coincide.
using VoronoiVertex = std::array<Index, 3>;
using SiteTriple = std::array<Segment, 3>;

struct VoronoiEdge {
  Index from = 0;  ///< A vertex.
  Index to = 0;
  Index left = 0;  ///< The site on that side, going from `from` to `to`.
  Index right = 0;
  LOCKSTEP_FIELDS(from, to, left, right)
};

struct VoronoiDiagram {
  Array<Segment> sites;
  Array<VoronoiVertex> vertices;
  Array<VoronoiEdge> edges;  ///< All but those between two points of the frame.
};

}  // namespace lockstep::detail
