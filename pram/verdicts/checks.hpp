// Holds the runs against each bound of a claim: by the derivation as far as it goes, and the counts
// of the rest in total, by phase and by step.
#pragma once

#include <optional>
#include <vector>

#include <lockstep/pram/verdicts/argument.hpp>
#include <lockstep/pram/verdicts/curve.hpp>
#include <lockstep/pram/verdicts/runs.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep::detail {

std::vector<CountSample> samples_of(const Series& series, const Bound& bound, const Runs& runs);

/// The totals alone, not judged yet.
std::vector<BoundCheck> collect_totals(const Claim& claim, const Runs& runs);

/// Then larger sizes would not change the verdict, and might take hours.
bool is_running_away(const Claim& claim, const Runs& runs);

/// Throws `std::invalid_argument` if a bound is on something that was never counted.
std::vector<BoundCheck> judge_bounds(const Experiment& experiment, const Argument& argument);

std::optional<Trend> judge_work_against_sequential(const Claim& claim, const Argument& argument);

}  // namespace lockstep::detail
