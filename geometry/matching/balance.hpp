// Where two witnesses pull in opposite directions, no motion of a box pleases both, though each
// alone could be pleased. Any weighted mean of their distances is a lower bound, and the simplex
// method finds good weights. The bound is computed from those afresh, so its errors do no harm.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>

#include <lockstep/geometry/matching/motions.hpp>

namespace lockstep::detail {

/// At the place x of a box, with each x[k] from −1 to 1, a distance is at least `value` +
/// `slope`·x.
struct Minorant {
  double value = 0;
  MotionVector slope{};
};

inline constexpr std::size_t most_minorants = 12;

/// Maximises Σ w·value − Σ (over + under), where Σ w·slope = over − under on each axis and Σ w = 1.
class BalanceTableau {
 public:
  template <class Cpu>
  BalanceTableau(Cpu& cpu, std::span<const Minorant> minorants) {
    cpu.charge(columns * (gain_row + 1));
    for (std::size_t w = 0; w < minorants.size(); ++w) {
      for (std::size_t k = 0; k < axes; ++k) rows_[k][w] = minorants[w].slope[k];
      rows_[sum_row][w] = 1;
      rows_[gain_row][w] = minorants[w].value;
    }
    rows_[sum_row].back() = 1;
    for (std::size_t k = 0; k < axes; ++k) {
      rows_[k][most_minorants + 2 * k] = -1;
      rows_[k][most_minorants + 2 * k + 1] = 1;
      rows_[gain_row][most_minorants + 2 * k] = rows_[gain_row][most_minorants + 2 * k + 1] = -1;
    }
    pivot(cpu, sum_row, 0);
    for (std::size_t k = 0; k < axes; ++k) {
      pivot(cpu, k, most_minorants + 2 * k + (minorants[0].slope[k] < 0 ? 1 : 0));
    }
    constexpr int most_pivots = 24;
    for (int done = 0; done < most_pivots && improve(cpu);) ++done;
  }

  [[nodiscard]] std::array<double, most_minorants> weights() const {
    std::array<double, most_minorants> weights{};
    for (std::size_t row = 0; row < gain_row; ++row) {
      if (basis_[row] < most_minorants) weights[basis_[row]] = std::max(0.0, rows_[row].back());
    }
    return weights;
  }

 private:
  static constexpr std::size_t axes = 4;
  static constexpr std::size_t sum_row = axes;
  static constexpr std::size_t gain_row = axes + 1;
  static constexpr std::size_t columns = most_minorants + 2 * axes + 1;
  static constexpr double tiny = 1e-11;

  template <class Cpu>
  bool improve(Cpu& cpu) {
    const auto& gains = rows_[gain_row];
    const auto column =
        static_cast<std::size_t>(std::max_element(gains.begin(), gains.end() - 1) - gains.begin());
    if (gains[column] <= tiny) return false;
    std::size_t leaving = gain_row;
    double least = unbounded;
    for (std::size_t row = 0; row < gain_row; ++row) {
      if (rows_[row][column] <= tiny || rows_[row].back() / rows_[row][column] >= least) continue;
      least = rows_[row].back() / rows_[row][column];
      leaving = row;
    }
    if (leaving == gain_row) return false;
    pivot(cpu, leaving, column);
    return true;
  }

  template <class Cpu>
  void pivot(Cpu& cpu, std::size_t row, std::size_t column) {
    cpu.charge(columns * (gain_row + 1));
    const double inverse = 1 / rows_[row][column];
    for (double& entry : rows_[row]) entry *= inverse;
    for (std::size_t other = 0; other <= gain_row; ++other) {
      const double factor = rows_[other][column];
      if (other == row || factor == 0) continue;
      for (std::size_t k = 0; k < columns; ++k) rows_[other][k] -= factor * rows_[row][k];
    }
    basis_[row] = column;
  }

  std::array<std::array<double, columns>, gain_row + 1> rows_{};
  std::array<std::size_t, gain_row> basis_{};
};

/// A lower bound on the greatest of the minorants, over the whole box. Their slopes are about
/// `play` at most.
template <class Cpu>
double balanced_bound(Cpu& cpu, std::span<const Minorant> minorants, double play) {
  std::array<Minorant, most_minorants> scaled;
  for (std::size_t w = 0; w < minorants.size(); ++w) {
    cpu.charge();
    scaled[w].value = (minorants[w].value - minorants[0].value) / play;
    for (std::size_t k = 0; k < 4; ++k) scaled[w].slope[k] = minorants[w].slope[k] / play;
  }
  const auto weights = BalanceTableau(cpu, std::span(scaled).first(minorants.size())).weights();
  Minorant mean;
  double total = 0;
  for (std::size_t w = 0; w < minorants.size(); ++w) {
    cpu.charge();
    total += weights[w];
    mean.value += weights[w] * minorants[w].value;
    for (std::size_t k = 0; k < 4; ++k) mean.slope[k] += weights[w] * minorants[w].slope[k];
  }
  for (const double slope : mean.slope) mean.value -= std::abs(slope);
  return total > 0 && is_finite(mean.value) ? mean.value / total : 0;
}

}  // namespace lockstep::detail
