// Asymptotic bounds as values, so that a program states its claim once for every report.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <lockstep/pram/model.hpp>

namespace lockstep {

/// The function n^n_power · (log₂ n)^log_power.
struct Bound {
  int n_power = 0;
  int log_power = 0;

  /// The value at `n`, never below 1.
  [[nodiscard]] double at(std::size_t n) const;
  /// For example "n log² n".
  [[nodiscard]] std::string text() const;

  friend bool operator==(const Bound&, const Bound&) = default;
};

namespace bounds {
inline constexpr Bound constant{0, 0};
inline constexpr Bound log_n{0, 1};
inline constexpr Bound log2_n{0, 2};
inline constexpr Bound n{1, 0};
inline constexpr Bound n_log_n{1, 1};
inline constexpr Bound n_squared{2, 0};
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

  /// The processor bound at `n`, rounded down.
  [[nodiscard]] std::size_t processors_at(std::size_t n) const;
  /// For example "crew: O(log n) time on n processors, O(n) memory".
  [[nodiscard]] std::string text() const;
};

namespace detail {
/// The members of a JSON object, without its braces.
std::string json_members(const Claim& claim);
}  // namespace detail

}  // namespace lockstep
