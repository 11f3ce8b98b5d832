// Pruning for two sets of up to 128 segments, in one task and with no tree. The vertices give
// the lower bound, and few segments are left that no single site covers within it.
#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include <lockstep/geometry/directed_distance.hpp>
#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

bool is_small_pair(std::size_t first, std::size_t second);

/// From the first set to the second, and back unless `directed`. With a `limit`, it gives only the
/// first point that it finds beyond that, if any. The sets must be valid.
template <Machine M>
std::array<std::optional<DirectedDistance>, 2> measure_small_pair(M& machine,
                                                                  const Array<Segment>& first,
                                                                  const Array<Segment>& second,
                                                                  bool directed,
                                                                  std::optional<double> limit);

}  // namespace lockstep::detail
