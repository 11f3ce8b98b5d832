// Asymptotic bounds as values, so that a program states its claim once for every report.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/pram/model.hpp>

namespace lockstep {

namespace detail {

enum class BoundOperation : int { none, operand, sum, least, product, quotient };

/// One symbol of an expression in postfix order.
struct BoundSymbol {
  BoundOperation operation = BoundOperation::none;
  std::array<int, 9> powers{};  // Of an operand, in the order of `bound_powers`.
  int root = 1;

  friend bool operator==(const BoundSymbol&, const BoundSymbol&) = default;
};

}  // namespace detail

/// A product of powers, such as n^n_power · (log₂ n)^log_power, or sums and minima of up to seven
/// such. It is easiest to build from the constants below: `bounds::n / bounds::log_n`.
struct Bound {
  int n_power = 0;
  int log_power = 0;
  int log_log_power = 0;
  int log_star_power = 0;
  int m_power = 0;  ///< m is a second size, such as a graph's number of edges.
  int log_m_power = 0;
  int sum_power = 0;  ///< Of n + m.
  int log_sum_power = 0;
  int root = 1;     ///< Divides every power.
  int p_power = 0;  ///< p is the number of processors. It is for lemmas and contracts.
  /// In a sum or a minimum, the powers above are those of the first product, and this is the rest.
  std::array<detail::BoundSymbol, 12> rest{};

  /// The value at `n`, with m = n and p = 1. Never below 1.
  [[nodiscard]] double at(std::size_t n) const;
  [[nodiscard]] double at(std::size_t n, std::size_t m) const;
  [[nodiscard]] constexpr bool has_second_size() const {
    bool has = m_power != 0 || log_m_power != 0 || sum_power != 0 || log_sum_power != 0;
    for (const detail::BoundSymbol& symbol : rest) {
      for (std::size_t i = 4; i < 8; ++i) has = has || symbol.powers[i] != 0;
    }
    return has;
  }
  [[nodiscard]] constexpr bool is_product() const {
    return rest[0].operation == detail::BoundOperation::none;
  }
  /// For example "n log² n".
  [[nodiscard]] std::string text() const;

  friend bool operator==(const Bound&, const Bound&) = default;
};

namespace detail {

inline constexpr std::array bound_powers = {
    &Bound::n_power,        &Bound::log_power,     &Bound::log_log_power,
    &Bound::log_star_power, &Bound::m_power,       &Bound::log_m_power,
    &Bound::sum_power,      &Bound::log_sum_power, &Bound::p_power};

/// a · b^(numerator / denominator) for two products, in lowest terms so that equal bounds compare
/// equal.
constexpr Bound times_power(const Bound& a, const Bound& b, int numerator, int denominator = 1) {
  if (!a.is_product() || !b.is_product())
    throw std::invalid_argument("a sum or a minimum has no power: raise each of its terms");
  const std::int64_t b_root = std::int64_t{b.root} * denominator;
  const std::int64_t root = std::lcm(std::int64_t{a.root}, b_root);
  const auto power_of = [&](int Bound::*power) {
    return a.*power * (root / a.root) + std::int64_t{numerator} * (b.*power) * (root / b_root);
  };
  std::int64_t common = root;
  for (const auto power : bound_powers) common = std::gcd(common, power_of(power));
  const auto lowest = [&](std::int64_t value) {
    constexpr std::int64_t most = 10'000'000;
    if (value / common > most || value / common < -most)
      throw std::invalid_argument("an exponent of the bound is too large or too fine");
    return static_cast<int>(value / common);
  };
  Bound product{.root = lowest(root)};
  for (const auto power : bound_powers) product.*power = lowest(power_of(power));
  return product;
}

constexpr Bound combined(Bound a, const Bound& b, BoundOperation operation) {
  std::size_t next = 0;
  const auto append = [&](const BoundSymbol& symbol) {
    while (next < a.rest.size() && a.rest[next].operation != BoundOperation::none) ++next;
    if (next == a.rest.size()) throw std::invalid_argument("a bound has at most seven terms");
    a.rest[next] = symbol;
  };
  BoundSymbol first{.operation = BoundOperation::operand, .root = b.root};
  for (std::size_t i = 0; i < bound_powers.size(); ++i) first.powers[i] = b.*bound_powers[i];
  append(first);
  for (const BoundSymbol& symbol : b.rest) {
    if (symbol.operation != BoundOperation::none) append(symbol);
  }
  append({operation});
  return a;
}

/// The value with p processors, and with logarithms and quotients rounded up as a program does.
double whole_value(const Bound& bound, std::size_t n, std::size_t p);
/// The product that prevails as n grows, if `size` stands for n and m, and `processors` for p.
Bound order_of(const Bound& bound, const Bound& size = {1}, const Bound& processors = {});
/// For two products in n alone.
bool outgrows(const Bound& a, const Bound& b);

}  // namespace detail

constexpr Bound operator*(const Bound& a, const Bound& b) {
  return a.is_product() && b.is_product() ? detail::times_power(a, b, 1)
                                          : detail::combined(a, b, detail::BoundOperation::product);
}
constexpr Bound operator/(const Bound& a, const Bound& b) {
  return a.is_product() && b.is_product()
             ? detail::times_power(a, b, -1)
             : detail::combined(a, b, detail::BoundOperation::quotient);
}
constexpr Bound operator+(const Bound& a, const Bound& b) {
  if (a == Bound{.n_power = 1} && b == Bound{.m_power = 1}) return {.sum_power = 1};
  return detail::combined(a, b, detail::BoundOperation::sum);
}

namespace bounds {

/// The root of the given positive degree, of a product.
constexpr Bound root_of(Bound bound, int degree) {
  return detail::times_power({}, bound, 1, degree);
}

/// A product to a real power, which is taken to four decimals: `power_of(n, 2.8074)`.
constexpr Bound power_of(const Bound& bound, double exponent) {
  constexpr int unit = 10'000;
  if (!(exponent >= -100 && exponent <= 100))
    throw std::invalid_argument("an exponent is at most 100");
  const auto halves = static_cast<int>(2 * unit * exponent);
  return detail::times_power({}, bound, (halves + (halves < 0 ? -1 : 1)) / 2, unit);
}

constexpr Bound min_of(const Bound& a, const Bound& b) {
  return detail::combined(a, b, detail::BoundOperation::least);
}

/// Reads a bound as `Bound::text` writes it, or as in "log^2 n", "n^1.5 + m" or "min(n, m) log n".
/// Throws `std::invalid_argument` with the place of a fault.
Bound parse(std::string_view text);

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
inline constexpr Bound processors{.p_power = 1};          ///< p
inline constexpr Bound n_over_p = n / processors;

}  // namespace bounds

/// Whether bounds hold for every run, for the mean over a program's random choices, or for all runs
/// but a share of at most 1 / n.
enum class Guarantee { worst_case, expected, high_probability };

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
  /// What the bounds do not cover, in a sentence for the report.
  std::string leaves_out{};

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
