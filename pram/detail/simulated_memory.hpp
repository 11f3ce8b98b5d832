// The simulator's register of its arrays.
#pragma once

#include <cstddef>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include <lockstep/pram/detail/simulated_cpu.hpp>

namespace lockstep::detail {

struct SimulatedMemory {
  std::unordered_set<SimulatedArray*> live;
  std::size_t live_cells = 0;
  std::unordered_map<std::string, std::size_t> uses_of_name;
  Observer* observer = nullptr;  // Null once the simulator is gone.
};

}  // namespace lockstep::detail
