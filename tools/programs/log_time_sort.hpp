// The sort of the programs that claim O(log n) time.
#pragma once

#include <concepts>
#include <type_traits>

#include <lockstep/algorithms/cole_sort.hpp>
#include <lockstep/algorithms/sort.hpp>

namespace lockstep::tools {

/// Cole's sort on the simulator. Its constants are large, so a native run keeps the merge sort.
template <Machine M>
auto log_time_sort(const M& /*machine*/) {
  return std::conditional_t<std::same_as<M, Simulator>, ColeSort, MergeSort>();
}

}  // namespace lockstep::tools
