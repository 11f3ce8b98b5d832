// A derivation in words, for the text and for the page.
#pragma once

#include <string>
#include <vector>

#include <lockstep/pram/verify.hpp>

namespace lockstep::detail {

/// For example "184 log² n", with a "~" before it if some of it was only measured.
std::string cost_text(const DerivedCost& cost);
/// For example "used 41% of its limit on sticks".
std::string nearness_text(const CheckedLemma& lemma);
/// The lemma with its kind of guarantee.
std::string statement_text(const CheckedLemma& lemma);

/// Sentences on what a verdict rests on, and on what it leaves out.
std::vector<std::string> foundations_of(const Verification& verification);

/// The tree of phases and parts. Empty for a program that declares nothing.
std::string derivation_text(const Verification& verification);

}  // namespace lockstep::detail
