// What the text, the JSON and the picture of a verification have in common.
#pragma once

#include <algorithm>
#include <cstddef>

#include <lockstep/pram/verify.hpp>

namespace lockstep::detail {

/// After a run that failed, no growth was fitted.
inline bool was_judged(const Verification& verification) {
  return !verification.checks.empty() && (verification.verdict == Verdict::uncounted
                                              ? verification.checks.front().parts_judged > 0
                                              : verification.verdict != Verdict::wrong_answer &&
                                                    verification.verdict != Verdict::conflict);
}

/// Count ÷ bound at the size of this position.
inline double ratio_at(const Verification& verification, const BoundCheck& check,
                       const Series& series, std::size_t position) {
  const std::size_t n = verification.sizes[position];
  return series.counts[position] / check.bound.at(n, series.m_at(n));
}

/// The series that is highest against its bound at the size of this position.
inline const Series& costliest_at(const Verification& verification, const BoundCheck& check,
                                  std::size_t position) {
  return *std::ranges::max_element(check.series, {}, [&](const Series& series) {
    return ratio_at(verification, check, series, position);
  });
}

}  // namespace lockstep::detail
