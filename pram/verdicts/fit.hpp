// Least squares on a dozen points, and Student's distribution. The machines depend on fmt alone,
// which these few lines do not justify changing.
#pragma once

#include <cstddef>
#include <vector>

namespace lockstep::detail {

using Column = std::vector<double>;

/// The best fit of some values by a sum of terms.
class Fit {
 public:
  Fit(Column values, const std::vector<Column>& terms);

  /// What one further term would get, and what it would leave.
  struct Extension {
    double coefficient = 0;
    double misfit = 0;
    double error_per_noise = 0;  ///< The coefficient's standard error, for noise of size 1.
  };
  [[nodiscard]] Extension with(Column term) const;

  /// The sum of the residuals' squares.
  [[nodiscard]] double misfit() const;
  /// The degrees of freedom that are left after one further term.
  [[nodiscard]] std::size_t freedom() const { return residuals_.size() - basis_.size() - 1; }

 private:
  void remove_basis(Column& column) const;

  std::vector<Column> basis_;  // Orthonormal.
  Column residuals_;
};

/// The chance that Student's t exceeds `t` ≥ 0.
double student_tail(double t, std::size_t freedom);

}  // namespace lockstep::detail
