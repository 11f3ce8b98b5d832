// Boxes of motions, between coordinates in which each set is centred on the origin.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

#include <lockstep/geometry/index/frame.hpp>
#include <lockstep/geometry/numbers/vectors.hpp>

namespace lockstep::detail {

/// A number for each of the axes below.
using MotionVector = std::array<double, 4>;
enum MotionAxis : std::size_t { shift_x, shift_y, turn_angle, log_scale };

/// Turns and scales about the origin, and then shifts.
struct Pose {
  explicit Pose(const MotionVector& at)
      : scale(std::exp(at[log_scale])),
        unit{std::cos(at[turn_angle]), std::sin(at[turn_angle])},
        shift{at[shift_x], at[shift_y]} {}

  [[nodiscard]] Point turned(Point p) const {
    return {scale * (unit.x * p.x - unit.y * p.y), scale * (unit.y * p.x + unit.x * p.y)};
  }
  [[nodiscard]] Point turned_back(Point p) const {
    return {dot(unit, p) / scale, cross(unit, p) / scale};
  }

  double scale;
  Point unit;
  Point shift;
};

struct MotionBox {
  MotionVector centre{};
  MotionVector half{};
  double lower = 0;     ///< No motion in it gives a smaller distance.
  double estimate = 0;  ///< The greatest distance of a witness at its centre.
  Index worst = 0;      ///< That witness.
  /// A bit for each of the first 64 witnesses that stays below `lower` in all of it.
  std::uint64_t harmless = 0;
  LOCKSTEP_FIELDS(centre, half, lower, estimate, worst, harmless)

  /// One half, across the axis that moves a set of this radius most.
  [[nodiscard]] MotionBox halved(bool upper, double radius) const {
    const double arm = radius * std::exp(centre[log_scale] + half[log_scale]);
    const MotionVector moves = {half[shift_x], half[shift_y], arm * half[turn_angle],
                                arm * half[log_scale]};
    const auto axis = static_cast<std::size_t>(std::ranges::max_element(moves) - moves.begin());
    MotionBox part = *this;
    part.half[axis] /= 2;
    part.centre[axis] += upper ? part.half[axis] : -part.half[axis];
    return part;
  }
};

/// How far the motions of a box take a point from where its centre puts it. The point's *arm* is
/// its distance there from the image of the origin. Below, z is the log scale plus i times the
/// angle, both from the centre on.
struct BoxPlay {
  explicit BoxPlay(const MotionVector& half)
      : shift(length_of({{}, {half[shift_x], half[shift_y]}})),
        spin(length_of({{}, {half[turn_angle], half[log_scale]}})),
        shrink(std::exp(-half[log_scale])),
        bend(std::expm1(spin) - spin) {
    const double sine = std::sin(std::min(half[turn_angle], std::numbers::pi) / 2);
    swing = length_of({{}, {std::expm1(half[log_scale]), 2 * sine / std::sqrt(shrink)}});
  }

  [[nodiscard]] double at(double arm) const { return shift + swing * arm; }

  double shift;
  double spin;       ///< The most of |z|.
  double shrink;     ///< The least scale, over the centre's.
  double bend;       ///< The most of |e^z − 1 − z|.
  double swing = 0;  ///< The most of |e^z − 1|.
};

}  // namespace lockstep::detail
