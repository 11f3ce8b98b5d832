// What can bend a curve upwards: a higher term, which lasts, or something that fades.
#pragma once

#include <cmath>

#include <lockstep/pram/verdicts/curve.hpp>

namespace lockstep::detail {

/// The shape that fits best, of those that were tried.
struct Explanation {
  double misfit = INFINITY;
  Shape shape{};
};

struct Explanations {
  Explanation lasting;  ///< A higher power of log n, a factor log log n, or a power of n.
  Explanation faded;    ///< A lower term, or a step that got busy several doublings ago.
  Explanation recent;   ///< A step that got busy at the largest sizes, and may yet prove either.
};

Explanations explain(const CountCurve& curve);

}  // namespace lockstep::detail
