// The Fréchet distance by composing strips of the free space. CREW, O(nm) memory. On nm processors
// a decision takes O(log²(n + m)) time. docs/frechet.md has the proof.
#pragma once

#include <cstddef>

#include <lockstep/geometry/frechet/free_space.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// Throws `InputError` if lines of so many vertices have more than `most_parallel_cells` cells.
void require_few_cells(std::size_t first, std::size_t second);

/// One decision for each bit of a double, and ⌈log₂ 4nm⌉ more to find the bottleneck.
template <Machine M>
Bottleneck distance_by_strips(M& machine, const LinePair& lines);

/// For a leash of at least `lines.least`.
template <Machine M>
bool decide_by_strips(M& machine, const LinePair& lines, double leash);

}  // namespace lockstep::detail
