#include <lockstep/geometry/orientation.hpp>

#include <lockstep/geometry/numbers/formulas.hpp>

namespace lockstep::detail {

Sign exact_orientation(Point from, Point to, Point point) {
  // Shared ends and lines along an axis are most of the zeros, and need no arithmetic.
  const bool left_vanishes = to.x == from.x || point.y == from.y;
  const bool right_vanishes = to.y == from.y || point.x == from.x;
  if (point == to || (left_vanishes && right_vanishes)) return Sign::zero;
  return decide_precisely([&](auto& field) {
    return field.sign(cross(difference(field, to, from), difference(field, point, from)));
  });
}

}  // namespace lockstep::detail
