// Refuses a run that cannot fit in memory, from the measured peaks of much smaller runs.
#pragma once

#include <cstddef>

#include "command/registry.hpp"

namespace lockstep::tools {

/// Returns the bytes that `program` should need on `machine`, generously where there is room to
/// spare, or throws `NotEnoughMemory`. The small runs are child processes, which cannot use OpenMP
/// once their parent has, so call this before any parallel work.
std::size_t require_memory(const Program& program, const Input& input, AnyMachine machine);

}  // namespace lockstep::tools
