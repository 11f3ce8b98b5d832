// The pruning engine's result, from a frame's coordinates to the user's.
#pragma once

#include <lockstep/geometry/curves/nearest_point.hpp>
#include <lockstep/geometry/directed_distance.hpp>
#include <lockstep/geometry/index/frame.hpp>

namespace lockstep::detail {

/// A point of the source, in the frame's coordinates, with its nearest site.
struct Farthest {
  double squared = -1;
  Point point;
  Index segment = 0;
  Index site = 0;
  LOCKSTEP_FIELDS(squared, point, segment, site)
};

/// `segment` and `site` are those that `farthest` names. Their ends come back exactly.
inline DirectedDistance as_given(const Farthest& farthest, const Frame& frame,
                                 const Segment& segment, const Segment& site) {
  const auto given_on = [&](const Segment& on, Point local) {
    if (local == frame.local(on.from)) return on.from;
    return local == frame.local(on.to) ? on.to : frame.given(local);
  };
  const NearestPoint nearest = farthest.squared == 0
                                   ? NearestPoint{0, farthest.point}
                                   : nearest_point(frame.local(site), farthest.point);
  return {frame.given(nearest.distance), given_on(segment, farthest.point),
          given_on(site, nearest.point), farthest.segment, farthest.site};
}

}  // namespace lockstep::detail
