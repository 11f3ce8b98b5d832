#include <lockstep/pram/verdicts/curve.hpp>

#include <algorithm>
#include <cmath>

namespace lockstep::detail {
namespace {

/// No term is looked for below this share of the counts.
constexpr double least_share = 1e-4;

/// Between noise of a fixed size, as in a number of rounds, and noise in proportion to the count.
double noise_at(const CountSample& sample, int degree) {
  return std::pow(sample.log_n, degree - 0.5);
}

Measured estimate_of(const Fit& fit, const Column& term, double scale) {
  const Fit::Extension found = fit.with(term);
  const double noise = std::sqrt(found.misfit / static_cast<double>(fit.freedom()));
  return {found.coefficient * scale, noise * found.error_per_noise * scale, fit.freedom()};
}

}  // namespace

double Measured::doubt_that_below(double limit) const {
  return value < limit ? student_tail((limit - value) / error, freedom) : 1;
}

double Measured::doubt_that_above(double limit) const {
  return value > limit ? student_tail((value - limit) / error, freedom) : 1;
}

CountCurve::CountCurve(std::span<const CountSample> samples, int degree, int root)
    : samples_(samples), degree_(degree / root), root_(root), fit_({}, {}) {
  for (const CountSample& sample : samples) {
    const double reduced = sample.ratio() * std::pow(sample.log_n, degree);
    values_.push_back(std::pow(reduced, 1.0 / root) / noise_at(sample, degree_));
    const double square = std::pow(values_.back() / root, 2) / static_cast<double>(samples.size());
    rounding_ += square / (12 * std::pow(std::max(sample.count, 1.0), 2));
    negligible_ += square * least_share * least_share;
  }
  for (int power = 0; power <= degree_; ++power) {
    terms_.push_back(column([&](double log_n) { return std::pow(log_n, power); }));
  }
  fit_ = Fit(values_, terms_);
  if (samples.size() < terms_.size() + 5) return;
  // Whatever rounds a square root, or takes two levels at once, alternates from size to size.
  const Shape zigzag = [&](double log_n) {
    return std::pow(log_n, degree_) * (std::lround(log_n) % 2 == 0 ? 1 : -1);
  };
  const CountCurve bent = granting([&](double log_n) { return std::pow(log_n, degree_ + 1); });
  const Measured swing = estimate_of(bent.fit_, column(zigzag), 1);
  if (std::min(swing.doubt_that_above(0), swing.doubt_that_below(0)) < 0.01)
    *this = granting(zigzag);
}

CountCurve CountCurve::granting(const Shape& shape) const {
  CountCurve curve = *this;
  curve.terms_.push_back(column(shape));
  curve.fit_ = Fit(values_, curve.terms_);
  return curve;
}

double CountCurve::misfit_with(const Shape& shape) const {
  const Fit::Extension term = fit_.with(column(shape));
  return term.coefficient > 0 ? term.misfit : fit_.misfit();
}

double CountCurve::chance_of(double misfit) const {
  const double variance =
      std::max({misfit / static_cast<double>(freedom()), rounding_, negligible_});
  // If rounding explains all that is left, the noise is known rather than estimated.
  const std::size_t knowledge = misfit < rounding() ? 2 * freedom() + 2 : freedom();
  return student_tail(std::sqrt((fit_.misfit() - misfit) / variance), knowledge);
}

Measured CountCurve::bend() const {
  const Column next = column([&](double log_n) { return std::pow(log_n, degree_ + 1); });
  return estimate_of(fit_, next, root_ * next.back() / values_.back());
}

Column CountCurve::column(const Shape& shape) const {
  Column entries;
  for (const CountSample& sample : samples_) {
    entries.push_back(shape(sample.log_n) / noise_at(sample, degree_));
  }
  return entries;
}

Measured excess_of(std::span<const CountSample> samples) {
  Column ratios;
  Column logs;
  for (const CountSample& sample : samples) {
    ratios.push_back(std::log(sample.ratio() / samples.front().ratio()));
    logs.push_back(std::log(sample.log_n));
  }
  return estimate_of(Fit(ratios, {Column(logs.size(), 1)}), logs, 1);
}

}  // namespace lockstep::detail
