// The verdict on the runs so far, with its reason.
#pragma once

#include <lockstep/pram/verdicts/runs.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep::detail {

Verification verdict_on(const Experiment& experiment, const Runs& runs);

/// Whether more runs could change the verdict: a trend is undecided, or it is beyond its bound, as
/// that of a step which is just getting busy can be for a while.
bool is_open(const Verification& result);

}  // namespace lockstep::detail
