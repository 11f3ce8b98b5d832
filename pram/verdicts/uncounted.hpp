// Finds in the audit's records what grows with the input and is in no count.
#pragma once

#include <string>
#include <vector>

#include <lockstep/pram/verdicts/runs.hpp>

namespace lockstep::detail {

/// One sentence for each finding, which names its place. Empty if the runs have no records.
std::vector<std::string> find_uncounted(const Runs& runs);

/// Fills in whether the runs were audited, and what the audit was told to trust.
void describe_audit(const Runs& runs, Verification& result);

}  // namespace lockstep::detail
