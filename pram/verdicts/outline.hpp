// An argument as the tree that the reports show.
#pragma once

#include <lockstep/pram/verdicts/argument.hpp>

namespace lockstep::detail {

/// `result` has its checks, by which the parts without contract or lemma were judged.
Derivation outline_of(const Argument& argument, const Verification& result);

}  // namespace lockstep::detail
