// A witness is a point of either set. Under every motion, its distance from the other set is a
// lower bound.
#pragma once

#include <algorithm>

#include <lockstep/geometry/index/distances.hpp>
#include <lockstep/geometry/matching/motions.hpp>

namespace lockstep::detail {

struct PoolWitness {
  Segment on;
  double share = 0;  ///< Of that segment, up to the point.
  bool is_of_a = true;
  Index site = 0;          ///< Of the other set: where a search begins.
  Index rival = no_index;  ///< A site that was as near when it was found, from the other side.
  LOCKSTEP_FIELDS(on, share, is_of_a, site, rival)
};

/// A witness at a box's centre.
struct PlacedWitness : PoolWitness {
  PlacedWitness() = default;
  PlacedWitness(const PoolWitness& given, const Pose& pose, const BoxPlay& box)
      : PoolWitness(given), unit(is_of_a ? 1 : pose.scale) {
    const Point own = point_at(on, share);
    arm = is_of_a ? pose.turned(own) : difference(own, pose.shift);
    point = is_of_a ? Point{arm.x + pose.shift.x, arm.y + pose.shift.y} : pose.turned_back(arm);
    play = box.at(length_of({{}, arm}));
  }

  Point arm;
  Point point;      ///< In the other set's coordinates.
  double unit = 1;  ///< Their length in b's.
  double play = 0;
  double distance = 0;
};

inline Point away_from(const Segment& site, Point point) {
  const Point offset = offset_from(site, point);
  const double length = length_of({{}, offset});
  return length > 0x1p-400 ? Point{offset.x / length, offset.y / length} : Point{};
}

/// The distance to a site is at least that to any line that has the site behind it.
inline double clearance(const Segment& site, Point point, Point direction) {
  return std::min(dot(direction, difference(point, site.from)),
                  dot(direction, difference(point, site.to)));
}

/// Where on its segment a witness is as far from one site as from another, to the first order.
struct Midway {
  Midway(const PlacedWitness& witness, const Pose& pose, const Segment& one, const Segment& other) {
    const Point along = difference(witness.on.to, witness.on.from);
    const Point first = away_from(one, witness.point);
    const Point second = away_from(other, witness.point);
    way = witness.is_of_a ? pose.turned(along) : pose.turned_back(along);
    across = difference(first, second);
    const double gain =
        clearance(other, witness.point, second) - clearance(one, witness.point, first);
    is_peak = dot(first, way) * dot(second, way) < 0;
    share = witness.share + (is_peak ? gain / dot(across, way) : 0);
    is_peak = is_peak && share > 0 && share < 1;
  }

  Point way;     ///< The segment, in the other set's coordinates.
  Point across;  ///< A move that is square to this keeps the two distances equal.
  double share;
  bool is_peak;  ///< It lies on the segment, and the lesser distance is greatest there.
};

}  // namespace lockstep::detail
