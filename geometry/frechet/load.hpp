#pragma once

#include <span>
#include <utility>

#include <lockstep/geometry/frechet/free_space.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// Brings two valid lines into one frame.
template <Machine M>
std::pair<LinePair, Frame> load_lines(M& machine, std::span<const Point> a,
                                      std::span<const Point> b);

}  // namespace lockstep::detail
