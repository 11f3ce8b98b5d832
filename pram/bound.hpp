// Asymptotic bounds as values, so that a program states its claim once for every report.
#pragma once

#include <cstddef>
#include <string>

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

/// What a program promises: on `model` with `processors`, it needs O(`time`) and O(`memory`).
struct Claim {
  Model model = Model::crew;
  Bound time;
  Bound processors;
  Bound memory;

  /// The processor bound at `n`, rounded down.
  [[nodiscard]] std::size_t processors_at(std::size_t n) const;
};

}  // namespace lockstep
