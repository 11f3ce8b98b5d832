// The sort of the programs that claim O(log n) time.
#pragma once

#include <lockstep/algorithms/cole_sort.hpp>
#include <lockstep/algorithms/sort.hpp>

namespace lockstep::tools {

/// Cole's sort on the PRAM. Its constants are large, so the native machine keeps the merge sort,
/// and so does a simulator that has its grain.
struct LogTimeSort {
  template <Machine M, Cell T, class Less>
  void operator()(M& machine, const Array<T>& keys, const Less& less) const {
    if constexpr (M::grain() < Native::grain()) {
      if (is_pipelined && machine.task_grain() < Native::grain())
        return cole_sort(machine, keys, less);
    }
    sort(machine, keys, less);
  }

  bool is_pipelined = true;  ///< Otherwise it is the merge sort on every machine.
};

}  // namespace lockstep::tools
