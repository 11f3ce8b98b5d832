// The fits that have no lower bound: by the root mean square, and by a trimmed maximum.
#pragma once

#include <lockstep/geometry/match.hpp>

namespace lockstep::detail {

/// For valid sets. It leaves the result's `distance` to the caller.
template <Machine M>
MatchResult robust_fit(M& machine, const Array<Segment>& a, const Array<Segment>& b,
                       const MatchOptions& options);

}  // namespace lockstep::detail
