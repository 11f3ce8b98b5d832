// The rule: whether one series of counts keeps to a bound. docs/verify.md explains it, and
// tools/benchmarks/verdict_errors.cpp measures how often it errs.
#pragma once

#include <cstddef>
#include <span>

#include <lockstep/pram/verdicts/curve.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep::detail {

struct Scrutiny {
  /// The bound's power of log n, rounded up, and at least 1.
  int degree = 1;
  /// How many series are judged side by side. The more there are, the less one fluke counts.
  std::size_t rivals = 1;
  /// A part only speaks against a claim; the total must also be precise enough to speak for it.
  bool is_part = false;
};

/// With fewer samples, nothing is decided.
inline constexpr std::size_t fewest_samples = 5;

/// The samples are of doubling sizes.
Growth judge_growth(std::span<const CountSample> samples, const Scrutiny& scrutiny);

/// Whether count ÷ bound rose by half at each of the last four doublings, and did so no less in
/// the end, as a power of n makes it.
bool runs_away(std::span<const CountSample> samples);

}  // namespace lockstep::detail
