#include <lockstep/pram/detail/control_groups.hpp>

#include <algorithm>
#include <charconv>
#include <fstream>
#include <limits>

#include <fmt/core.h>

namespace lockstep::detail {
namespace {

void add_with_ancestors(std::vector<ControlGroup>& groups, const std::string& mount,
                        std::string group, int version) {
  if (group == "/") group.clear();
  while (true) {
    groups.push_back({mount + group, version});
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos) return;
    group.resize(slash);
  }
}

std::optional<std::size_t> cores_of(const ControlGroup& group) {
  const std::string file = group.folder + (group.version == 1 ? "/cpu.cfs_quota_us" : "/cpu.max");
  const auto quota = number_in(file);
  if (!quota) return std::nullopt;
  const auto period = group.version == 1 ? number_in(group.folder + "/cpu.cfs_period_us")
                                         : number_in(file, std::to_string(*quota));
  if (!period || *period == 0) return std::nullopt;
  return std::max<std::size_t>(1, (*quota + *period - 1) / *period);
}

}  // namespace

std::optional<std::size_t> number_in(const std::string& path, std::string_view key) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    const std::size_t start = line.find_first_not_of(" \t", key.size());
    if (!line.starts_with(key) || start == std::string::npos) continue;
    std::size_t number = 0;
    const auto parsed = std::from_chars(line.data() + start, line.data() + line.size(), number);
    if (parsed.ec == std::errc()) return number;
  }
  return std::nullopt;
}

std::vector<ControlGroup> control_groups(const std::string& root, std::string_view controller) {
  const std::string mount = root + "/sys/fs/cgroup";
  std::vector<ControlGroup> groups;
  std::ifstream file(root + "/proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(file, number, ':') && std::getline(file, controllers, ':') &&
         std::getline(file, group)) {
    if (controllers.empty()) {
      add_with_ancestors(groups, mount, group, 2);
    } else if (fmt::format(",{},", controllers).find(fmt::format(",{},", controller)) !=
               std::string::npos) {
      add_with_ancestors(groups, fmt::format("{}/{}", mount, controller), group, 1);
    }
  }
  return groups;
}

std::size_t cpu_quota(const std::string& root) {
  std::size_t cores = std::numeric_limits<std::size_t>::max();
  for (const ControlGroup& group : control_groups(root, "cpu")) {
    cores = std::min(cores, cores_of(group).value_or(cores));
  }
  return cores;
}

}  // namespace lockstep::detail
