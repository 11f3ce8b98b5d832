#pragma once

#include <cstddef>

#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// Tells a real processor that the cells `begin` to `end` − 1 will soon be read. A PRAM has no
/// cache.
template <Cell T>
[[gnu::always_inline]] inline void prefetch(Native::Cpu& /*cpu*/, const Array<T>& array,
                                            std::size_t begin, std::size_t end) {
  constexpr std::size_t cells_per_line = divide_up(64, sizeof(T));
  for (; begin < end; begin += cells_per_line)
    __builtin_prefetch(ArrayAccess::cells(array) + begin);
}

template <Cell T>
void prefetch(Simulator::Cpu& /*cpu*/, const Array<T>& /*array*/, std::size_t /*begin*/,
              std::size_t /*end*/) {}

}  // namespace lockstep::detail
