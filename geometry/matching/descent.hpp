// The way downhill from one motion: trimmed closest points, with Levenberg and Marquardt's steps.
// It takes a constant number of measurements, and finds a local minimum at best.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include <lockstep/geometry/matching/misfit.hpp>

namespace lockstep::detail {

/// The motions that a fit may take.
struct Freedom {
  bool turns = false;
  double least_log_scale = 0;
  double most_log_scale = 0;
};

struct Descended {
  MotionVector motion;
  Misfit misfit;
};

inline double inner(const MotionVector& a, const MotionVector& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

inline MotionVector minus(const MotionVector& a, const MotionVector& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]};
}

/// A contact with a vertex resists sliding, although the next vertex soon takes over. So the
/// curvature along the last step is lowered to what that step met, by the BFGS formula.
inline MotionMatrix softened(const Descended& before, const Descended& after) {
  MotionMatrix curvature = after.misfit.curvature;
  const MotionVector step = minus(after.motion, before.motion);
  const MotionVector met = minus(after.misfit.slope, before.misfit.slope);
  MotionVector foreseen{};
  for (std::size_t i = 0; i < 4; ++i) foreseen[i] = inner(curvature[i], step);
  const double actual = inner(met, step);
  const double expected = inner(foreseen, step);
  if (!(actual > expected / 1024 && actual < expected)) return curvature;
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j)
      curvature[i][j] += met[i] * (met[j] / actual) - foreseen[i] * (foreseen[j] / expected);
  }
  return curvature;
}

/// The least of the quadratic model along its first `axes`, by Gaussian elimination. An axis
/// without curvature stays put.
inline MotionVector model_step(MotionMatrix curvature, MotionVector slope, std::size_t axes) {
  for (std::size_t k = 0; k < axes; ++k) {
    for (std::size_t i = k + 1; i < axes && curvature[k][k] > 0; ++i) {
      const double factor = curvature[i][k] / curvature[k][k];
      for (std::size_t j = k; j < axes; ++j) curvature[i][j] -= factor * curvature[k][j];
      slope[i] -= factor * slope[k];
    }
  }
  MotionVector step{};
  for (std::size_t k = axes; k-- > 0;) {
    if (curvature[k][k] > 0) step[k] = -(slope[k] + inner(curvature[k], step)) / curvature[k][k];
  }
  return step;
}

/// With a `damping` of 1, each contact is also held as by a spring to where it is.
inline MotionVector next_motion(const Descended& at, MotionMatrix curvature, double damping,
                                const Freedom& freedom) {
  for (std::size_t i = 0; i < 4; ++i)
    curvature[i][i] += damping * (i < turn_angle ? at.misfit.weight : at.misfit.squared_arms);
  const double least = std::max(freedom.least_log_scale - at.motion[log_scale], -1.0);
  const double most = std::min(freedom.most_log_scale - at.motion[log_scale], 1.0);
  const std::size_t rigid_axes = freedom.turns ? 3 : 2;
  MotionVector slope = at.misfit.slope;
  const double growth =
      least < most ? std::clamp(model_step(curvature, slope, 4)[log_scale], least, most) : 0;
  for (std::size_t i = 0; i < rigid_axes; ++i) slope[i] += curvature[i][log_scale] * growth;
  MotionVector step = model_step(curvature, slope, rigid_axes);
  step[log_scale] = growth;
  if (!(inner(step, step) < 0x1p200)) return at.motion;
  for (std::size_t i = 0; i < 4; ++i) step[i] += at.motion[i];
  step[turn_angle] = std::remainder(step[turn_angle], 2 * std::numbers::pi);
  return step;
}

struct DescentPlan {
  Freedom freedom;
  int most_steps = 0;
  double least_gain = 0;  ///< It ends when a step promises less than this share.
};

/// Lowers the mean of that `power` of the kept distances.
template <class Measure>
Descended descend(Measure& measure, const MotionVector& start, double power,
                  const DescentPlan& plan) {
  constexpr double nothing = 0x1p-100;  // Rounding leaves about so much of a squared distance.
  Descended best{start, measure(start, power)};
  MotionMatrix curvature = best.misfit.curvature;
  double damping = 0x1p-10;
  for (int step = 0; step < plan.most_steps; ++step) {
    const MotionVector motion = next_motion(best, curvature, damping * (power - 1), plan.freedom);
    MotionVector way = minus(best.motion, motion);
    way[turn_angle] = std::remainder(way[turn_angle], 2 * std::numbers::pi);
    const double promise = inner(way, best.misfit.slope) / best.misfit.weight;
    if (!(promise > plan.least_gain * best.misfit.value + nothing * best.misfit.squared_arms))
      break;
    const Descended next{motion, measure(motion, power)};
    if (next.misfit.value < best.misfit.value) {
      curvature = power == 2 ? softened(best, next) : next.misfit.curvature;
      best = next;
      damping = std::max(damping / 8, 0x1p-30);
    } else {
      curvature = best.misfit.curvature;
      damping = std::max(8 * damping, 0x1p-4);
    }
  }
  return best;
}

/// Lowers the greatest kept distance, by ever higher powers. The result's `value` is the mean
/// square.
template <class Measure>
Descended descend_to_max(Measure& measure, const MotionVector& start, DescentPlan plan) {
  Descended best = descend(measure, start, 2, plan);
  MotionVector motion = best.motion;
  plan.most_steps = plan.most_steps / 4 + 2;
  for (int doublings = 3; doublings <= 13; doublings += 2) {
    const double power = std::ldexp(1, doublings);
    plan.least_gain = 0x1p-6 / power;
    const Descended next = descend(measure, motion, power, plan);
    motion = next.motion;
    if (next.misfit.top < best.misfit.top) best = next;
  }
  return {best.motion, measure(best.motion, 2)};
}

}  // namespace lockstep::detail
