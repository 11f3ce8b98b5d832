// The first form of Theorem 1, with its one essential choice left open.
#pragma once

#include "programs/program.hpp"

namespace lockstep::tools {

/// `first-last-wide` takes one level for each task. With all levels, it needs Θ(log² n) time.
Outcome run_first_last_wide(AnyMachine machine, const Input& input, Index levels_per_task);

}  // namespace lockstep::tools
