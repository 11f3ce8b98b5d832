// What the text, the JSON and the picture of a verification have in common.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>

#include <lockstep/pram/verify.hpp>

namespace lockstep::detail {

inline const char* name_of(Guarantee guarantee) {
  constexpr std::array names = {"worst-case", "expected", "high-probability"};
  return names.at(static_cast<std::size_t>(guarantee));
}

/// For example "NO, on random input, …".
std::string verdict_text(const Verification& verification);

/// After a run that failed, no growth was fitted.
inline bool was_judged(const Verification& verification) {
  return verification.derivation.has_value();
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
