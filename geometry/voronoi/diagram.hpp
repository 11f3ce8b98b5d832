// The Voronoi diagram of points and open segments, as flat arrays that hold no coordinates but the
// sites' own.
//
// Sites lie on the grid. Four more points, the *frame*, stand so far around them that they are
// nearest to no point of the grid's square. They bound every other cell, so unbounded edges and
// diagrams without a vertex need no special cases. Beyond each side of the frame stands a *post*,
// which only ends the edge between two frame points, out of every site's reach.
#pragma once

#include <array>

#include <lockstep/algorithms/curves.hpp>
#include <lockstep/geometry/curves/grid.hpp>
#include <lockstep/geometry/segment.hpp>

namespace lockstep::detail {

inline constexpr Index frame_size = 4;
/// The number of the first site after the frame and the posts.
inline constexpr Index first_given_site = 8;
/// The frame counter-clockwise, and then the post after each of its points.
inline constexpr std::array<Point, first_given_site> outer_points = {
    {{-3.5 * grid_limit, -3.5 * grid_limit},
     {3.5 * grid_limit, -3.5 * grid_limit},
     {3.5 * grid_limit, 3.5 * grid_limit},
     {-3.5 * grid_limit, 3.5 * grid_limit},
     {0, -9 * grid_limit},
     {9 * grid_limit, 0},
     {0, 9 * grid_limit},
     {-9 * grid_limit, 0}}};

constexpr bool is_post(Index site) { return site >= frame_size && site < first_given_site; }

/// Segments that share at most ends, each end being a site of its own. A segment of no length has
/// its place among the segments too, but only its point appears in the diagram.
struct Sites {
  Array<Segment> all;     ///< Frame and posts, the other points in ascending order, the segments.
  Array<CurveEnds> ends;  ///< For each segment, the sites that are its ends.
  Array<Index> segment_at_point;  ///< For each given point, the first segment that ends there.

  [[nodiscard]] Index point_count() const { return static_cast<Index>(all.size() - ends.size()); }
};

inline Point other_end(const Segment& segment, Point end) {
  return segment.from == end ? segment.to : segment.from;
}

inline bool is_end_of(const Segment& point, const Segment& segment) {
  return point.is_point() && segment.ends_at(point.from);
}

/// Whether the edge between two sites is the perpendicular at a segment's end.
inline bool is_perpendicular(const Segment& left, const Segment& right) {
  return is_end_of(left, right) || is_end_of(right, left);
}

/// Three of the sites that a vertex's circle touches, counter-clockwise.
using VertexSites = std::array<Index, 3>;
using SiteTriple = std::array<Segment, 3>;

template <class Cpu>
SiteTriple read_triple(Cpu& cpu, const Array<Segment>& sites, const VertexSites& numbers) {
  return {cpu.read(sites, numbers[0]), cpu.read(sites, numbers[1]), cpu.read(sites, numbers[2])};
}

struct GridEdge {
  Index from = 0;  ///< A vertex.
  Index to = 0;
  Index left = 0;  ///< The site on that side, going from `from` to `to`. It is the greater number.
  Index right = 0;
  LOCKSTEP_FIELDS(from, to, left, right)

  friend bool operator==(const GridEdge&, const GridEdge&) = default;
};

/// No two vertices coincide, and so every edge has a length. The vertices and edges, and their
/// order, depend on the segments alone: not on the seed, the schedule or the machine.
struct GridDiagram {
  Sites sites;
  Array<VertexSites> vertices;  ///< In sweep order.
  Array<GridEdge> edges;        ///< By their left site. None lies between two points of the frame.
  /// For each probe, a site that is nearest. Of several, the seed chooses.
  Array<Index> nearest_sites;
  Index rounds = 0;
};

}  // namespace lockstep::detail
