// The Voronoi diagram of a set of line segments.
//
// The set may cross and overlap itself, and is cut where it does. The *sites* are then the open
// segments and all their ends. The diagram is complete within the smallest square around the set,
// with the same centre as its box, and mostly well beyond. Farther out, edges are cut off.
// It is the same for every seed, machine and number of threads. docs/voronoi.md tells more.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {

struct VoronoiSite {
  /// A point has equal ends. So may a segment that is shorter than doubles can tell where it lies.
  Segment shape;
  Index segment = 0;  ///< The position in the input of a segment on which it lies.
  bool is_point = true;
  LOCKSTEP_FIELDS(shape, segment, is_point)

  friend bool operator==(const VoronoiSite&, const VoronoiSite&) = default;
};

/// A point that three or more sites are nearest to, or else the place where an edge is cut off.
struct VoronoiVertex {
  Point at;
  double radius = 0;  ///< The distance to the nearest sites.
  bool is_cut = false;
  LOCKSTEP_FIELDS(at, radius, is_cut)

  friend bool operator==(const VoronoiVertex&, const VoronoiVertex&) = default;
};

struct VoronoiEdge {
  Index from = 0;  ///< A vertex.
  Index to = 0;
  Index left = 0;  ///< The site on that side, going from `from` to `to`.
  Index right = 0;
  /// Between a point and a segment that does not end there, the edge is an arc of a parabola.
  bool is_parabolic = false;
  /// With its two ends, this makes the edge a quadratic Bézier curve, also if it is straight.
  Point control;
  LOCKSTEP_FIELDS(from, to, left, right, is_parabolic, control)

  friend bool operator==(const VoronoiEdge&, const VoronoiEdge&) = default;
};

struct VoronoiDiagram {
  std::vector<VoronoiSite> sites;  ///< The points, and then the segments.
  std::vector<VoronoiVertex> vertices;
  std::vector<VoronoiEdge> edges;
  std::size_t rounds = 0;  ///< Of the construction. This alone depends on the seed and the machine.

  /// The point of an edge at t, which runs from 0 to 1.
  [[nodiscard]] Point point_on(const VoronoiEdge& edge, double t) const;
};

struct VoronoiOptions {
  /// With the input, it makes the random choices.
  std::uint64_t seed = 1;
  /// The most threads to use, or 0 for the default. A machine that is passed has its own.
  std::size_t threads = 0;
};

/// Throws `InputError` for an empty set, a coordinate that is not a number within `max_coordinate`,
/// or a set that crosses itself so often that its pieces would not fit in memory.
VoronoiDiagram voronoi(std::span<const Segment> segments, const VoronoiOptions& options = {});
template <Machine M>
VoronoiDiagram voronoi(M& machine, std::span<const Segment> segments,
                       const VoronoiOptions& options = {});

}  // namespace lockstep
