// The position of a lattice point along Hilbert's curve, in a constant number of word operations.
#pragma once

#include <cstdint>

namespace lockstep::detail {

/// Moves bit i to bit 2i.
constexpr std::uint64_t spread_bits(std::uint64_t bits) {
  bits = (bits | bits << 16U) & 0x0000ffff0000ffffU;
  bits = (bits | bits << 8U) & 0x00ff00ff00ff00ffU;
  bits = (bits | bits << 4U) & 0x0f0f0f0f0f0f0f0fU;
  bits = (bits | bits << 2U) & 0x3333333333333333U;
  return (bits | bits << 1U) & 0x5555555555555555U;
}

/// Inside a quadrant the curve is `swapped` (x for y), `mirrored`, both or neither. Each level
/// changes that pair of bits by an affine map over GF(2). Bit i of the six words below holds the
/// map of level i, and doubling composes each with all above it.
constexpr std::uint64_t hilbert_position(std::uint32_t x, std::uint32_t y) {
  struct Row {
    std::uint32_t of_swapped, of_mirrored, constant;
  };
  const std::uint32_t differ = x ^ y;
  Row swapped{~differ, ~0U, ~y};
  Row mirrored{differ, ~differ, differ & ~y};
  for (unsigned levels = 1; levels < 32; levels *= 2) {
    const auto after_upper_levels = [=](const Row& row) {
      const auto apply = [&](std::uint32_t s, std::uint32_t m) {
        return (row.of_swapped & s >> levels) ^ (row.of_mirrored & m >> levels);
      };
      return Row{apply(swapped.of_swapped, mirrored.of_swapped),
                 apply(swapped.of_mirrored, mirrored.of_mirrored),
                 apply(swapped.constant, mirrored.constant) ^ row.constant};
    };
    swapped = after_upper_levels(swapped);
    mirrored = after_upper_levels(mirrored);
  }
  const std::uint32_t second_half = x ^ (differ & swapped.constant >> 1U) ^ mirrored.constant >> 1U;
  return spread_bits(second_half) << 1U | spread_bits(differ);
}

}  // namespace lockstep::detail
