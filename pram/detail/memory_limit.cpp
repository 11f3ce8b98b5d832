#include <lockstep/pram/memory_limit.hpp>

#include <sys/resource.h>

#include <algorithm>

#include <fmt/core.h>

#include <lockstep/pram/detail/cgroups.hpp>

namespace lockstep {
namespace {

using detail::number_in;

constexpr std::size_t unlimited = std::size_t{1} << 60U;
constexpr std::size_t kibibyte = 1024;

std::string size_text(std::size_t bytes) {
  const auto size = static_cast<double>(bytes);
  return size < 1e9 ? fmt::format("{:.0f} MB", size / 1e6) : fmt::format("{:.1f} GB", size / 1e9);
}

std::size_t left_of(std::size_t limit, std::size_t used) { return limit - std::min(limit, used); }

/// The names differ between the two versions of Linux control groups.
struct GroupFiles {
  const char* limit;
  const char* usage;
  const char* active_cache;
  const char* inactive_cache;
};
constexpr GroupFiles version_1{"/memory.limit_in_bytes", "/memory.usage_in_bytes",
                               "total_active_file ", "total_inactive_file "};
constexpr GroupFiles version_2{"/memory.max", "/memory.current", "active_file ", "inactive_file "};

std::size_t left_in_groups(const std::string& root) {
  std::size_t left = unlimited;
  for (const auto& [folder, version] : detail::cgroups(root, "memory")) {
    const GroupFiles& files = version == 1 ? version_1 : version_2;
    const auto limit = number_in(folder + files.limit);
    if (!limit) continue;
    // The system gives up cached files before it kills.
    const std::string stat = folder + "/memory.stat";
    const std::size_t cache = number_in(stat, files.active_cache).value_or(0) +
                              number_in(stat, files.inactive_cache).value_or(0);
    const std::size_t used = left_of(number_in(folder + files.usage).value_or(0), cache);
    left = std::min(left, left_of(*limit, used));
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

void detail::require_memory(std::string_view what, std::size_t bytes) {
  // Asking the system takes longer than a small input does.
  constexpr std::size_t trifle = 16'000'000;
  if (bytes < trifle) return;
  const std::size_t available = available_memory();
  if (bytes > available) throw NotEnoughMemory(what, bytes, available);
}

}  // namespace lockstep
