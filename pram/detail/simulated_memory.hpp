// The simulator's register of its arrays.
#pragma once

#include <cstddef>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include <lockstep/pram/detail/simulated_cpu.hpp>

namespace lockstep::detail {

struct SimulatedMemory {
  /// Asking the system is slow, so each question clears this much more than is needed.
  static constexpr std::size_t spare_bytes = std::size_t{16} << 20U;

  std::unordered_set<SimulatedArray*> live;
  std::size_t live_cells = 0;
  std::size_t live_bytes = 0;
  std::size_t cleared_bytes = spare_bytes;  // Up to here, `live_bytes` is known to fit.
  std::size_t limit_bytes = ~std::size_t{0};
  std::unordered_map<std::string, std::size_t> uses_of_name;
  // Both are null once the simulator is gone.
  Observer* observer = nullptr;
  Ledger* ledger = nullptr;
};

}  // namespace lockstep::detail
