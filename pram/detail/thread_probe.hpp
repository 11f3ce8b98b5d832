// Finds out by trial how many more threads the system allows. No query tells: the limit may be on
// memory, on a user's processes, on a control group's, or on system calls.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace lockstep::detail {

/// How many of `wanted` threads, with stacks as large as OpenMP's, could run at once just now.
/// They are gone on return.
std::size_t startable_threads(std::size_t wanted);

/// The bytes that a value of `OMP_STACKSIZE` stands for, such as "512" or "16 M".
std::optional<std::size_t> stack_bytes(std::string_view setting);

}  // namespace lockstep::detail
