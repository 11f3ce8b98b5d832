#include <lockstep/pram/memory_limit.hpp>

#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <sstream>

#include <fmt/core.h>

namespace lockstep {
namespace {

constexpr std::size_t unlimited = std::size_t{1} << 60U;
constexpr std::size_t kibibyte = 1024;

std::string size_text(std::size_t bytes) {
  const auto size = static_cast<double>(bytes);
  return size < 1e9 ? fmt::format("{:.0f} MB", size / 1e6) : fmt::format("{:.1f} GB", size / 1e9);
}

/// The number after `key` at the start of a line. The word "max" is no number.
std::optional<std::size_t> number_in(const std::string& path, std::string_view key = "") {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::size_t number = 0;
    if (line.starts_with(key) && std::istringstream(line.substr(key.size())) >> number)
      return number;
  }
  return std::nullopt;
}

std::size_t left_of(std::size_t limit, std::size_t used) { return limit - std::min(limit, used); }

/// The names differ between the two versions of Linux control groups.
struct GroupFiles {
  const char* mount;
  const char* limit;
  const char* usage;
  const char* active_cache;
  const char* inactive_cache;
};
constexpr GroupFiles version_1{"/sys/fs/cgroup/memory", "/memory.limit_in_bytes",
                               "/memory.usage_in_bytes", "total_active_file ",
                               "total_inactive_file "};
constexpr GroupFiles version_2{"/sys/fs/cgroup", "/memory.max", "/memory.current", "active_file ",
                               "inactive_file "};

/// The limits of a group's ancestors bind it too. In a container only the topmost may be visible.
std::size_t left_in_group(const std::string& root, const GroupFiles& files, std::string group) {
  std::size_t left = unlimited;
  while (true) {
    const std::string folder = fmt::format("{}{}{}", root, files.mount, group);
    if (const auto limit = number_in(folder + files.limit)) {
      // The system gives up cached files before it kills.
      const std::string stat = folder + "/memory.stat";
      const std::size_t cache = number_in(stat, files.active_cache).value_or(0) +
                                number_in(stat, files.inactive_cache).value_or(0);
      const std::size_t used = left_of(number_in(folder + files.usage).value_or(0), cache);
      left = std::min(left, left_of(*limit, used));
    }
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos) return left;
    group.resize(slash);
  }
}

std::size_t left_in_groups(const std::string& root) {
  std::size_t left = unlimited;
  std::ifstream file(root + "/proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(file, number, ':') && std::getline(file, controllers, ':') &&
         std::getline(file, group)) {
    if (controllers.empty()) {
      left = std::min(left, left_in_group(root, version_2, group));
    } else if (controllers.find("memory") != std::string::npos) {
      left = std::min(left, left_in_group(root, version_1, group));
    }
  }
  return left;
}

std::size_t left_under_ulimit(const std::string& root, int resource, std::string_view usage_key) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  return left_of(limit.rlim_cur,
                 number_in(root + "/proc/self/status", usage_key).value_or(0) * kibibyte);
}

}  // namespace

NotEnoughMemory::NotEnoughMemory(std::string_view what, std::size_t needed_bytes,
                                 std::size_t available_bytes)
    : std::runtime_error(fmt::format("{} needs about {} of memory, but only {} is available", what,
                                     size_text(needed_bytes), size_text(available_bytes))) {}

std::size_t detail::available_memory(const std::string& root) {
  const auto free = number_in(root + "/proc/meminfo", "MemAvailable:");
  return std::min({free ? *free * kibibyte : unlimited, left_in_groups(root),
                   left_under_ulimit(root, RLIMIT_AS, "VmSize:"),
                   left_under_ulimit(root, RLIMIT_DATA, "VmData:")});
}

}  // namespace lockstep
