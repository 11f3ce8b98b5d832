// Pairs of shapes as plotters, machine tools and GPS loggers make them: long, slanted, nested or
// retraced. Tests and benchmarks share them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include <lockstep/geometry/segment.hpp>

#include "command/random.hpp"

namespace lockstep::tools {

using SegmentPair = std::array<std::vector<Segment>, 2>;

struct DrawingFamily {
  std::string_view name;
  /// About `n` segments a side.
  SegmentPair (*make)(std::size_t n, double parameter, Random& random);
  std::array<double, 3>
      parameters;  ///< Its angle, its corners or the like. The first is the usual.
};

const std::vector<DrawingFamily>& drawing_families();

/// One for each parameter, and one with the first whose segments are shuffled and turned round.
inline constexpr std::size_t drawing_variants = 4;

/// Throws `std::invalid_argument` for an unknown family.
SegmentPair make_drawing(std::string_view name, std::size_t n, std::size_t variant,
                         std::uint64_t seed);

/// Puts the segments in random order, and reverses about half of them.
void scramble(std::vector<Segment>& segments, Random& random);

}  // namespace lockstep::tools
