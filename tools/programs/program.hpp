// What the built-in programs share.
#pragma once

#include <algorithm>
#include <cstddef>

#include "command/registry.hpp"

namespace lockstep::tools {

/// `verify_up_to` for a program that is cheap to simulate.
inline constexpr std::size_t large_n = std::size_t{1} << 15U;
/// `verify_seeds` for a dear program whose chance is all in lemmas, which get seeds of their own.
inline constexpr std::size_t dear_seeds = 1;

inline Keys sorted(Keys keys) {
  std::sort(keys.begin(), keys.end());
  return keys;
}

}  // namespace lockstep::tools
