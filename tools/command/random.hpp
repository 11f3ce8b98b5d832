// Seeded numbers that are the same with every standard library, which its distributions are not.
#pragma once

#include <cstdint>
#include <random>

namespace lockstep::tools {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// An integer from 0 to `bound` − 1.
  std::uint64_t below(std::uint64_t bound) { return engine_() % bound; }

  double between(double low, double high) {
    return low + (high - low) * (static_cast<double>(engine_() >> 11U) * 0x1p-53);
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace lockstep::tools
