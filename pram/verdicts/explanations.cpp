#include <lockstep/pram/verdicts/explanations.hpp>

#include <algorithm>

namespace lockstep::detail {
namespace {

/// A step that got busy has settled after so many further doublings.
constexpr double settling = 3;

void consider(const CountCurve& curve, const Shape& shape, Explanation& best) {
  const double misfit = curve.misfit_with(shape);
  if (misfit < best.misfit) best = {misfit, shape};
}

void consider_higher_terms(const CountCurve& curve, Explanation& best) {
  const int degree = curve.degree();
  consider(
      curve, [=](double x) { return std::pow(x, degree) * std::log(x); }, best);
  for (const double more : {0.5, 1.0, 1.5, 2.0, 3.0}) {
    consider(
        curve, [=](double x) { return std::pow(x, degree + more); }, best);
  }
  for (const double power :
       {1 / 8., 1 / 6., 1 / 4., 1 / 3., 0.4, 1 / 2., 0.6, 3 / 4., 0.875, 1., 1.25, 1.5, 2.}) {
    consider(
        curve, [=](double x) { return std::exp2(power * x); }, best);
  }
}

void consider_lower_terms(const CountCurve& curve, Explanation& best) {
  const auto with_either_sign = [&](const Shape& shape) {
    consider(curve, shape, best);
    consider(
        curve, [=](double x) { return -shape(x); }, best);
  };
  const int degree = curve.degree();
  for (int power = 0; power < degree; ++power) {
    with_either_sign([=](double x) { return std::pow(x, power) * std::log(x); });
    with_either_sign([=](double x) { return std::pow(x, power + 0.5); });
  }
  with_either_sign([](double x) { return 1 / x; });
  // What is left of a constant, a logarithm or a root beside a bound that has a power of n.
  for (const double power : {0.5, 1.0}) {
    for (const int logs : {0, degree, degree + 1}) {
      with_either_sign([=](double x) { return std::exp2(-power * x) * std::pow(x, logs); });
    }
  }
}

/// A step gets busy from log n = `start` on: with a jump, with a knee, or gradually.
void consider_start(const CountCurve& curve, double start, Explanations& found) {
  const auto power = [degree = curve.degree()](double x) { return std::pow(x, degree); };
  const bool has_settled = start + settling <= curve.last_log();
  Explanation& best = has_settled ? found.faded : found.recent;
  consider(
      curve, [=](double x) { return x > start ? 1 : 0; }, best);
  consider(
      curve, [=](double x) { return x > start ? power(x) : 0; }, best);
  consider(
      curve, [=](double x) { return power(std::max(x - start, 0.0)); }, best);
  // Until it has settled, a gradual start is the same curve as a power of n.
  if (has_settled)
    consider(
        curve, [=](double x) { return power(std::log2(1 + std::exp2(x - start))); }, best);
}

}  // namespace

Explanations explain(const CountCurve& curve) {
  Explanations found;
  consider_higher_terms(curve, found.lasting);
  consider_lower_terms(curve, found.faded);
  for (int quarters = 0; curve.first_log() + quarters / 4.0 < curve.last_log(); ++quarters) {
    consider_start(curve, curve.first_log() + quarters / 4.0, found);
  }
  return found;
}

}  // namespace lockstep::detail
