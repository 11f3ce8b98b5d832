// Random bits that an input cannot steer.
//
// With bits that the seed alone fixed, an input could be laid out to meet the worst choices of the
// default seed. So they come from a cryptographic hash of the seed and the whole input. To reach
// choices that have a probability of ε, one must then try about 1/ε inputs, or 2^64 at most.
#pragma once

#include <cstdint>

#include <lockstep/geometry/segment.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

struct RandomKey {
  std::uint64_t key = 0;

  /// Number i of the key's sequence, by SplitMix64.
  [[nodiscard]] constexpr std::uint64_t bits(std::uint64_t i) const {
    std::uint64_t bits = key + (i + 1) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
  }
};

/// The root of a tree of SHA-1 hashes, whose shape does not depend on the machine.
/// EREW, O(n) work, O(n/p + log n) time.
template <Machine M>
RandomKey random_key(M& machine, const Array<Segment>& segments, std::uint64_t seed);

}  // namespace lockstep::detail
