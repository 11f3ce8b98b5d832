// Floating-point numbers that carry a bound on their own error: the filters of all predicates.
//
// The true value lies within `radius` of the middle. Radii are rounded too, by a relative 2^-53 an
// operation, which the margin in `Filter::sign` covers. After an overflow no sign is certain.
#pragma once

#include <cmath>
#include <limits>

#include <lockstep/algorithms/curves.hpp>
#include <lockstep/geometry/numbers/strict_arithmetic.hpp>

namespace lockstep::detail {

inline constexpr double rounding_error = 0x1p-53;
/// More than an underflow can lose, even in the low half of a `WideBall`.
inline constexpr double underflow_error = 0x1p-960;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct Ball {
  double middle = 0;
  double radius = 0;
  LOCKSTEP_FIELDS(middle, radius)

  friend Ball operator-(Ball a) { return {-a.middle, a.radius}; }
  friend Ball operator+(Ball a, Ball b) {
    const double sum = a.middle + b.middle;
    return {sum, a.radius + b.radius + rounding_error * std::abs(sum)};
  }
  friend Ball operator-(Ball a, Ball b) { return a + -b; }
  friend Ball operator*(Ball a, Ball b) {
    const double product = a.middle * b.middle;
    return {product, (std::abs(a.middle) + a.radius) * b.radius + std::abs(b.middle) * a.radius +
                         (rounding_error * std::abs(product) + underflow_error)};
  }
  friend Ball operator/(Ball a, Ball b) {
    if (!(std::abs(b.middle) > 2 * b.radius)) return {0, infinity};
    const double quotient = a.middle / b.middle;
    const double spread = a.radius + std::abs(quotient) * b.radius + underflow_error;
    const double radius = spread / (std::abs(b.middle) - b.radius) +
                          rounding_error * std::abs(quotient) + underflow_error;
    return radius < infinity ? Ball{quotient, radius} : Ball{0, infinity};
  }

  /// The true value must not be negative.
  [[nodiscard]] Ball sqrt() const {
    if (middle <= 0) return {0, std::sqrt(radius)};
    const double root = std::sqrt(middle);
    return {root, radius / root + rounding_error * root};
  }
};

/// A ball around the sum of two doubles, for about 100 bits.
struct WideBall {
  double middle = 0;
  double radius = 0;
  double low = 0;

  /// Several times the relative error of one operation below.
  static constexpr double error = 0x1p-100;

  /// Knuth's error-free sum.
  static WideBall sum_of(double a, double b, double radius) {
    const double sum = a + b;
    const double b_taken = sum - a;
    return {sum, radius, (a - (sum - b_taken)) + (b - b_taken)};
  }

  friend WideBall operator-(const WideBall& a) { return {-a.middle, a.radius, -a.low}; }
  friend WideBall operator+(const WideBall& a, const WideBall& b) {
    const WideBall high = sum_of(a.middle, b.middle, 0);
    const double lows = std::abs(a.low) + std::abs(b.low);
    const double lost = lows == 0 ? 0 : 4 * rounding_error * (lows + std::abs(high.low));
    return sum_of(high.middle, high.low + (a.low + b.low), a.radius + b.radius + lost);
  }
  friend WideBall operator-(const WideBall& a, const WideBall& b) { return a + -b; }
  friend WideBall operator*(const WideBall& a, const WideBall& b) {
    const double high = a.middle * b.middle;
    const double rest = std::fma(a.middle, b.middle, -high) + (a.middle * b.low + a.low * b.middle);
    return sum_of(high, rest,
                  (std::abs(a.middle) + a.radius) * b.radius + std::abs(b.middle) * a.radius +
                      (error * std::abs(high) + underflow_error));
  }

  /// Rounded to a double.
  friend Ball operator/(const WideBall& a, const WideBall& b) {
    const double guess = a.middle / b.middle;
    if (!is_finite(guess)) return {0, infinity};
    return Ball{guess} + (a - WideBall{guess} * b).narrow() / b.narrow();
  }

  [[nodiscard]] WideBall sqrt() const {
    if (middle <= underflow_error) return {0, std::sqrt(radius + 2 * underflow_error)};
    const double root = std::sqrt(middle);
    const double correction = (std::fma(-root, root, middle) + low) / (2 * root);
    return sum_of(root, correction, radius / root + error * root);
  }

  [[nodiscard]] Ball narrow() const { return {middle, radius + std::abs(low)}; }
};

/// Evaluates a formula in balls, and notes whether every sign that it asked for was certain.
template <class BallType>
class Filter {
 public:
  using Number = BallType;

  static Number number(double value) { return {value}; }
  static Number sqrt(const Number& value) { return value.sqrt(); }

  Sign sign(const Number& value) {
    constexpr double margin = 1 + 0x1p-20;
    const bool is_zero = value.middle == 0 && value.radius == 0;
    if (!(std::abs(value.middle) > margin * value.radius) && !is_zero) certain_ = false;
    return compare_values(value.middle, 0.0);
  }

  [[nodiscard]] bool certain() const { return certain_; }

 private:
  bool certain_ = true;
};

}  // namespace lockstep::detail
