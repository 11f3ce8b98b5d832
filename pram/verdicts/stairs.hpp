// A loop that makes one more turn only now and then gives stairs, which no smooth term fits, and
// each of which looks like a step that gets busy. Their regular spacing gives them away.
#pragma once

#include <span>

#include <lockstep/pram/verdicts/curve.hpp>

namespace lockstep::detail {

/// Whether the counts have a factor ⌈log log n⌉, or a term such as ⌈1 / c⌉ + … + ⌈log n / c⌉,
/// beyond a bound of this degree in log n. The samples are of doubling sizes.
bool climbs_stairs(std::span<const CountSample> samples, int degree);

/// Whether count ÷ bound jumps where ⌈log log n⌉ does, and the sizes end before its next jump.
bool awaits_second_stair(std::span<const CountSample> samples);

}  // namespace lockstep::detail
