// Finds in the audit's records what grows with the input and is in no count.
#pragma once

#include <string>
#include <vector>

#include <lockstep/pram/verdicts/runs.hpp>

namespace lockstep::detail {

/// One sentence for each finding, which names its place. Empty if the runs have no records.
std::vector<std::string> find_uncounted(const Runs& runs);

/// A program that does all its work on the host leaves no count whose growth could be judged.
bool reject_if_all_is_uncounted(const Runs& runs, Verification& result);

/// Fills in whether the runs were audited, and what the audit was told to trust.
void describe_audit(const Runs& runs, Verification& result);

}  // namespace lockstep::detail
