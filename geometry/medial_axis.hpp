// The medial axis of an area: the points inside it that have two or more nearest points on its
// outline. Polygons that touch or overlap count as their union, and lines and points are left out.
// It is the same for every seed, machine and number of threads. docs/areas.md tells more.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <lockstep/geometry/area.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {

/// A quadratic Bézier curve, also if it is straight. A radius is the distance to the outline.
struct MedialEdge {
  Point from;
  Point control;
  Point to;
  double from_radius = 0;
  double to_radius = 0;
  bool is_parabolic = false;
  LOCKSTEP_FIELDS(from, control, to, from_radius, to_radius, is_parabolic)

  /// t runs from 0 to 1.
  [[nodiscard]] Point point_at(double t) const;

  friend bool operator==(const MedialEdge&, const MedialEdge&) = default;
};

struct MedialAxis {
  std::vector<MedialEdge> edges;
  Point centre;  ///< Of a largest inscribed circle, which pruning does not change.
  double radius = 0;
  Index segment = 0;  ///< The first of a polygon that holds the centre.
};

struct MedialAxisOptions {
  /// Leaves only the points whose two nearest points are at least twice this far apart.
  double prune = 0;
  /// With the input, it makes the random choices, which change only the cost.
  std::uint64_t seed = 1;
  /// The most threads to use, or 0 for the default. A machine that is passed has its own.
  std::size_t threads = 0;
};

/// Throws `InvalidRing`, or `InputError` as `voronoi` does and if no ring encloses anything.
MedialAxis medial_axis(const Area& area, const MedialAxisOptions& options = {});
template <Machine M>
MedialAxis medial_axis(M& machine, const Area& area, const MedialAxisOptions& options = {});

}  // namespace lockstep
