// The limits that Linux control groups set. Tests give a `root` with their own /proc and /sys.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep::detail {

struct Cgroup {
  std::string folder;
  int version;  ///< 1 or 2, which name their files differently.
};

/// The process's groups under `controller`, and their ancestors, whose limits bind it too. In a
/// container only the topmost folder may exist.
std::vector<Cgroup> cgroups(const std::string& root, std::string_view controller);

/// The cores whose time the process may use, rounded up. Without a quota, the largest `size_t`.
std::size_t cpu_quota(const std::string& root = "");

/// The number after `key` at the start of a line. "max" and "-1", for no limit, are no numbers.
std::optional<std::size_t> number_in(const std::string& path, std::string_view key = "");

}  // namespace lockstep::detail
