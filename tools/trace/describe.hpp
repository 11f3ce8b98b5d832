// Answers about a trace, as text for a terminal and as JSON.
#pragma once

#include <string>
#include <vector>

#include <lockstep/pram/cost.hpp>

#include "trace/selection.hpp"

namespace lockstep::trace {

/// The cost as the run reported it, rebuilt from the records.
Cost cost_of(const Outline& outline);

/// One sentence for each way in which the trace holds less than a whole run.
std::vector<std::string> caveats(const Outline& outline);

/// The run, its phases and any conflict.
std::string summary(const Outline& outline);

/// For each step in `steps`, a table of processors against ticks.
std::string step_tables(const Outline& outline, const Selection& selection, NumberRange steps);

/// One line for each selected access.
std::string access_log(const Outline& outline, const Selection& selection);

std::string steps_json(const Outline& outline, const Query& query);
/// The key "group" with a comma before it, or nothing for the whole machine.
std::string share_json(const Outline& outline, std::size_t group);
std::string arrays_json(const Outline& outline);
std::string accesses_json(const Outline& outline, const Selection& selection);
std::string strings_json(const std::vector<std::string>& strings);

}  // namespace lockstep::trace
