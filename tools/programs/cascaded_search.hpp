#pragma once

#include <array>
#include <vector>

#include <lockstep/geometry/segment.hpp>

#include "programs/program.hpp"

namespace lockstep::tools {

/// The program `cascaded-search` on given red and blue sets. It is correct if it finds what step 2
/// finds on one thread by binary searches.
Outcome run_cascaded_search(AnyMachine machine, const std::array<std::vector<Segment>, 2>& sets);

}  // namespace lockstep::tools
