// The limits that the proof in docs/voronoi.md gives for each round on n segments.
#pragma once

#include <cstddef>

#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// E Σ exp(p·w/2) over the edges of a sample's diagram, by Lemma 2 with p ≤ ½ and Euler's formula;
/// and n for a round with smaller groups.
constexpr std::size_t most_expected_tasks(std::size_t n) { return 37 * n + 192; }
constexpr std::size_t most_expected_vertices(std::size_t n) { return 175 * most_expected_tasks(n); }
constexpr std::size_t most_expected_entries(std::size_t n) { return 680 * n; }
constexpr std::size_t most_expected_tests(std::size_t n) { return 46'000 * n; }

/// Of one list, but with probability n⁻⁵, in a round that multiplies the sample by `growth`.
constexpr std::size_t most_fresh(std::size_t n, std::size_t growth) {
  return (19 * log2_up(n) + 25) * divide_up(growth, 2);
}

}  // namespace lockstep::detail
