#include <lockstep/pram/detail/cgroups.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

namespace lockstep::detail {
namespace {

/// Empty if it cannot be read. A program's first use of a stream would take longer than all of
/// this.
std::string text_of(const std::string& path) {
  std::string text;
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return text;
  std::array<char, 1024> buffer{};
  for (ssize_t size = 0; (size = read(file, buffer.data(), buffer.size())) > 0;) {
    text.append(buffer.data(), static_cast<std::size_t>(size));
  }
  close(file);
  return text;
}

/// Removes what precedes the first `separator`, and that, and returns the former.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), taken.size() + 1));
  return taken;
}

void add_with_ancestors(std::vector<Cgroup>& groups, const std::string& mount,
                        std::string_view group, int version) {
  if (group == "/") group = {};
  while (true) {
    groups.push_back({mount + std::string(group), version});
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos) return;
    group = group.substr(0, slash);
  }
}

std::optional<std::size_t> cores_of(const Cgroup& group) {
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
  const std::string text = text_of(path);
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = take_until(rest, '\n');
    const std::size_t start = line.find_first_not_of(" \t", key.size());
    if (!line.starts_with(key) || start == std::string::npos) continue;
    std::size_t number = 0;
    const auto parsed = std::from_chars(line.data() + start, line.data() + line.size(), number);
    if (parsed.ec == std::errc()) return number;
  }
  return std::nullopt;
}

std::vector<Cgroup> cgroups(const std::string& root, std::string_view controller) {
  const std::string mount = root + "/sys/fs/cgroup";
  std::vector<Cgroup> groups;
  const std::string text = text_of(root + "/proc/self/cgroup");
  for (std::string_view rest = text; !rest.empty();) {
    std::string_view group = take_until(rest, '\n');  // At first NUMBER:CONTROLLERS:GROUP.
    take_until(group, ':');
    std::string_view controllers = take_until(group, ':');
    if (controllers.empty()) add_with_ancestors(groups, mount, group, 2);
    while (!controllers.empty()) {
      if (take_until(controllers, ',') != controller) continue;
      add_with_ancestors(groups, mount + '/' + std::string(controller), group, 1);
    }
  }
  return groups;
}

std::size_t cpu_quota(const std::string& root) {
  std::size_t cores = std::numeric_limits<std::size_t>::max();
  for (const Cgroup& group : cgroups(root, "cpu")) {
    cores = std::min(cores, cores_of(group).value_or(cores));
  }
  return cores;
}

}  // namespace lockstep::detail
