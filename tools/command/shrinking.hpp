// Looks for a smaller input on which a program fails in the same way.
#pragma once

#include "command/isolated_runs.hpp"

namespace lockstep::tools {

/// Lowers n within the family. If the program takes any keys, it then drops keys and simplifies the
/// rest, and the result has them as `given` values.
Fault shrunk(const Program& program, Fault fault);

}  // namespace lockstep::tools
