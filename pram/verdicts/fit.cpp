#include <lockstep/pram/verdicts/fit.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace lockstep::detail {
namespace {

double dot(const Column& a, const Column& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

Fit::Fit(Column values, const std::vector<Column>& terms) : residuals_(std::move(values)) {
  for (Column term : terms) {
    remove_basis(term);
    const double length = std::sqrt(dot(term, term));
    for (double& entry : term) entry /= length;
    basis_.push_back(std::move(term));
  }
  remove_basis(residuals_);
}

Fit::Extension Fit::with(Column term) const {
  const double whole = dot(term, term);
  remove_basis(term);
  const double novel = dot(term, term);
  if (novel <= 1e-20 * whole) return {0, misfit(), 0};
  const double coefficient = dot(term, residuals_) / novel;
  return {coefficient, std::max(misfit() - coefficient * coefficient * novel, 0.0),
          1 / std::sqrt(novel)};
}

double Fit::misfit() const { return dot(residuals_, residuals_); }

void Fit::remove_basis(Column& column) const {
  // Powers of log n are nearly parallel, and one pass would leave too much of the rounding.
  for (int pass = 0; pass < 2; ++pass) {
    for (const Column& unit : basis_) {
      const double share = dot(unit, column);
      for (std::size_t i = 0; i < column.size(); ++i) column[i] -= share * unit[i];
    }
  }
}

double student_tail(double t, std::size_t freedom) {
  // For whole degrees of freedom, the distribution is a finite series in the cosine of this angle.
  const double angle = std::atan(t / std::sqrt(static_cast<double>(freedom)));
  const double cosine = std::cos(angle);
  const bool odd = freedom % 2 == 1;
  double sum = 0;
  double term = odd ? cosine : 1;
  for (std::size_t power = odd ? 1 : 0; power + 2 <= freedom; power += 2) {
    sum += term;
    term *= cosine * cosine * static_cast<double>(power + 1) / static_cast<double>(power + 2);
  }
  const double inside =
      odd ? (angle + std::sin(angle) * sum) * 2 / std::numbers::pi : std::sin(angle) * sum;
  return std::max((1 - inside) / 2, 0.0);
}

}  // namespace lockstep::detail
