// Holds the counts of all runs against each bound of a claim: in total, by phase and by step label.
#pragma once

#include <optional>
#include <vector>

#include <lockstep/pram/verdicts/runs.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep::detail {

/// The totals alone, not judged yet.
std::vector<BoundCheck> collect_totals(const Claim& claim, const Runs& runs);

/// Then larger sizes would not change the verdict, and might take hours.
bool is_running_away(const Claim& claim, const Runs& runs);

/// Throws `std::invalid_argument` if a bound is on something that was never counted.
std::vector<BoundCheck> judge_bounds(const Experiment& experiment, const Runs& runs);

std::optional<Trend> judge_work_against_sequential(const Claim& claim, const Runs& runs);

}  // namespace lockstep::detail
