// How much memory the process may still take, so that a run is refused rather than killed.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace lockstep {

class NotEnoughMemory : public std::runtime_error {
 public:
  /// The message reads "`what` needs about … of memory, but only … is available".
  NotEnoughMemory(std::string_view what, std::size_t needed_bytes, std::size_t available_bytes);
};

namespace detail {

/// The least that the system's free memory, the process's control groups and its `ulimit -v` and
/// `-d` leave, in bytes. Swap does not count. Tests give a `root` with their own /proc and /sys.
std::size_t available_memory(const std::string& root = "");

/// Throws `NotEnoughMemory` unless that much is available.
void require_memory(std::string_view what, std::size_t bytes);

}  // namespace detail
}  // namespace lockstep
