// With L = log₂ n, a count within its bound, times L^degree ÷ bound, is at most a polynomial of
// that degree in L, and its root of that degree is at most a line. This is such a curve with its
// fit.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include <lockstep/pram/verdicts/fit.hpp>

namespace lockstep::detail {

struct CountSample {
  double log_n;
  double count;
  double bound;

  /// A step that did not run counts 0, which has no logarithm.
  [[nodiscard]] double ratio() const { return (count < 1 ? 1 : count) / bound; }
};

/// A figure with its standard error.
struct Measured {
  double value = 0;
  double error = 0;
  std::size_t freedom = 1;

  /// The chance that noise alone has put it so far below `limit`, or 1 if it is not below.
  [[nodiscard]] double doubt_that_below(double limit) const;
  [[nodiscard]] double doubt_that_above(double limit) const;
};

using Shape = std::function<double(double log_n)>;

class CountCurve {
 public:
  /// `root` is 1 for the polynomial, and `degree` for the line.
  CountCurve(std::span<const CountSample> samples, int degree, int root);
  /// The same, with one more term that is taken for granted.
  [[nodiscard]] CountCurve granting(const Shape& shape) const;

  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] double first_log() const { return samples_.front().log_n; }
  [[nodiscard]] double last_log() const { return samples_.back().log_n; }
  [[nodiscard]] std::size_t freedom() const { return fit_.freedom(); }

  /// The sum of squares that is left by a positive multiple of one further term.
  [[nodiscard]] double misfit_with(const Shape& shape) const;
  /// The misfit to expect from rounding the counts to whole ticks.
  [[nodiscard]] double rounding() const { return rounding_ * static_cast<double>(freedom()); }
  /// Whether rounding explains all that the fit leaves.
  [[nodiscard]] bool is_exact() const { return fit_.misfit() <= 2 * rounding(); }
  /// The chance that noise alone lets one term lower the misfit so far.
  [[nodiscard]] double chance_of(double misfit) const;
  /// The share of the last count that a term of the next degree would take.
  [[nodiscard]] Measured bend() const;

 private:
  [[nodiscard]] Column column(const Shape& shape) const;

  std::span<const CountSample> samples_;
  int degree_;
  int root_;
  Column values_;
  std::vector<Column> terms_;
  Fit fit_;
  // Variances of one value.
  double rounding_ = 0;
  double negligible_ = 0;
};

/// The e for which count ÷ bound grows like (log n)^e, by least squares.
Measured excess_of(std::span<const CountSample> samples);

}  // namespace lockstep::detail
