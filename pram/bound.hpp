// Asymptotic bounds as values, so that a program states its claim once for every report.
#pragma once

#include <array>
#include <cstddef>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/pram/model.hpp>

namespace lockstep {

/// A product of powers, such as n^n_power · (log₂ n)^log_power. It is easiest to build from the
/// constants below: `bounds::n / bounds::log_n`.
struct Bound {
  int n_power = 0;
  int log_power = 0;
  int log_log_power = 0;
  int log_star_power = 0;
  int m_power = 0;  ///< m is a second size, such as a graph's number of edges.
  int log_m_power = 0;
  int sum_power = 0;  ///< Of n + m.
  int log_sum_power = 0;
  int root = 1;  ///< Divides every power.

  /// The value at `n`, with m = n. Never below 1.
  [[nodiscard]] double at(std::size_t n) const;
  [[nodiscard]] double at(std::size_t n, std::size_t m) const;
  [[nodiscard]] constexpr bool has_second_size() const {
    return m_power != 0 || log_m_power != 0 || sum_power != 0 || log_sum_power != 0;
  }
  /// For example "n log² n".
  [[nodiscard]] std::string text() const;

  friend bool operator==(const Bound&, const Bound&) = default;
};

namespace detail {

inline constexpr std::array bound_powers = {
    &Bound::n_power, &Bound::log_power,   &Bound::log_log_power, &Bound::log_star_power,
    &Bound::m_power, &Bound::log_m_power, &Bound::sum_power,     &Bound::log_sum_power};

/// a · b^exponent, in lowest terms so that equal bounds compare equal.
constexpr Bound times_power(const Bound& a, const Bound& b, int exponent) {
  Bound product{.root = a.root * b.root};
  int common = product.root;
  for (const auto power : bound_powers) {
    product.*power = a.*power * b.root + exponent * b.*power * a.root;
    common = std::gcd(common, product.*power);
  }
  for (const auto power : bound_powers) product.*power /= common;
  product.root /= common;
  return product;
}

}  // namespace detail

constexpr Bound operator*(const Bound& a, const Bound& b) { return detail::times_power(a, b, 1); }
constexpr Bound operator/(const Bound& a, const Bound& b) { return detail::times_power(a, b, -1); }

namespace bounds {

/// The root of the given positive degree.
constexpr Bound root_of(Bound bound, int degree) {
  bound.root *= degree;
  return bound * Bound{};
}

inline constexpr Bound constant{0, 0};
inline constexpr Bound log_star_n{.log_star_power = 1};
inline constexpr Bound log_log_n{.log_log_power = 1};
inline constexpr Bound log_n{0, 1};
inline constexpr Bound log2_n{0, 2};
inline constexpr Bound sqrt_n{.n_power = 1, .root = 2};
inline constexpr Bound n_over_log_n{1, -1};
inline constexpr Bound n{1, 0};
inline constexpr Bound n_log_n{1, 1};
inline constexpr Bound n_log2_n{1, 2};
inline constexpr Bound n_squared{2, 0};
inline constexpr Bound n_cubed{3, 0};
inline constexpr Bound log_m{.log_m_power = 1};
inline constexpr Bound second_size{.m_power = 1};  ///< m
inline constexpr Bound n_plus_m{.sum_power = 1};
inline constexpr Bound log_n_plus_m{.log_sum_power = 1};  ///< log(n + m), or log n + log m

}  // namespace bounds

/// Whether bounds hold for every run, or for the mean over a program's random choices.
enum class Guarantee { worst_case, expected };

/// A bound on the time of one phase, with the phases inside it.
struct PhaseClaim {
  std::string phase;  ///< The full name, as in `PhaseCost`.
  Bound time;
};

/// What a program promises: on `model` with `processors`, it needs O(`time`) and O(`memory`).
struct Claim {
  Model model = Model::crew;
  Bound time;
  Bound processors;
  Bound memory;
  std::string source{};  ///< Who states it, for example "Theorem 1".
  Guarantee guarantee = Guarantee::worst_case;
  std::vector<PhaseClaim> phases{};
  std::optional<Bound> work{};
  /// The time of the best sequential algorithm. A program that does no more work is work-optimal.
  std::optional<Bound> sequential{};

  /// This claim with those two bounds.
  [[nodiscard]] Claim with_work(const Bound& work_bound, const Bound& sequential_time) const;
  /// The processor bound at `n`, rounded down.
  [[nodiscard]] std::size_t processors_at(std::size_t n) const;
  [[nodiscard]] std::size_t processors_at(std::size_t n, std::size_t m) const;
  [[nodiscard]] bool has_second_size() const;
  /// For example "crew: O(log n) time on n processors, O(n) memory".
  [[nodiscard]] std::string text() const;
};

namespace detail {
/// The members of a JSON object, without its braces.
std::string json_members(const Claim& claim);
}  // namespace detail

}  // namespace lockstep
