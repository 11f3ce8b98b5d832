// The order of points on and around the grid: by x + shear · y, and then by y.
//
// Maps and drawings are full of points with equal x, and each such tie between derived points would
// need exact arithmetic. Under this shear, distinct points all but never tie.
#pragma once

#include <cmath>
#include <optional>

#include <lockstep/geometry/numbers/estimate.hpp>
#include <lockstep/geometry/numbers/formulas.hpp>

namespace lockstep::detail {

/// 2 − φ, which is far from every simple fraction.
inline constexpr double shear = 0.3819660112501051;

/// The sweep order, if the estimates tell.
inline std::optional<Sign> compare_estimates(const Estimate& p, const Estimate& q) {
  const double dx = p.x - q.x;
  const double dy = p.y - q.y;
  const double gap = dx + shear * dy;
  const double error = 2 * (p.error + q.error) + 4 * rounding_error * (std::abs(dx) + std::abs(dy));
  if (std::abs(gap) > error || error == 0) return compare_values(gap, 0.0);
  return std::nullopt;
}

/// A point's place in the sweep as one number, for sorting.
struct SweepKey {
  double place = 0;
  double error = 0;
  LOCKSTEP_FIELDS(place, error)

  static SweepKey of(const Estimate& point) {
    return {point.x + shear * point.y,
            2 * point.error + 4 * rounding_error * (std::abs(point.x) + std::abs(point.y))};
  }
};

template <class Field, class N>
Sign sweep_order(Field& field, const Located<N>& p, const Located<N>& q) {
  const auto gap = scaled_difference(field, p, q);
  const Sign order = field.sign(gap.x + field.number(shear) * gap.y);
  return order != Sign::zero ? order : field.sign(gap.y);
}

inline Sign sweep_order(Point p, Point q) {
  if (const auto order = compare_estimates({p.x, p.y}, {q.x, q.y})) return *order;
  return decide_precisely(
      [&](auto& field) { return sweep_order(field, located(field, p), located(field, q)); });
}

}  // namespace lockstep::detail
