// What the machines make of the system's limits on memory and on CPU time.
#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>
#include <string>

#include <gtest/gtest.h>
#include <omp.h>

#include <lockstep/pram/detail/cgroups.hpp>
#include <lockstep/pram/detail/team.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep {
namespace {

constexpr std::size_t no_quota = std::numeric_limits<std::size_t>::max();

class FakeSystem : public ::testing::Test {
 protected:
  void SetUp() override {
    ASSERT_NE(mkdtemp(root.data()), nullptr);
    write("/proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:    4000 kB\n");
  }
  void TearDown() override { std::filesystem::remove_all(root); }

  void write(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(root + path).parent_path());
    std::ofstream(root + path) << text;
  }

  std::string root = std::filesystem::temp_directory_path() / "lockstep-XXXXXX";
};

using AvailableMemory = FakeSystem;
using CpuQuota = FakeSystem;

TEST_F(AvailableMemory, HeedsTheAncestorsOfAVersion2Group) {
  write("/proc/self/cgroup", "0::/outer/inner\n");
  write("/sys/fs/cgroup/outer/inner/memory.max", "max\n");
  EXPECT_EQ(detail::available_memory(root), 4096000U);
  write("/sys/fs/cgroup/outer/memory.max", "1000\n");
  write("/sys/fs/cgroup/outer/memory.current", "700\n");
  write("/sys/fs/cgroup/outer/memory.stat", "anon 550\ninactive_file 100\nactive_file 50\n");
  EXPECT_EQ(detail::available_memory(root), 450U);
}

TEST_F(AvailableMemory, HeedsAVersion1GroupSeenFromAContainer) {
  write("/proc/self/cgroup", "5:cpu:/\n4:memory:/hidden/group\n");
  write("/sys/fs/cgroup/memory/memory.limit_in_bytes", "1000\n");
  write("/sys/fs/cgroup/memory/memory.usage_in_bytes", "300\n");
  EXPECT_EQ(detail::available_memory(root), 700U);
}

TEST(MemoryLimit, TheSimulatorRefusesAnArrayThatCannotFitAndGoesOn) {
  if (detail::available_memory() > std::size_t{1} << 39U) GTEST_SKIP() << "it might fit here";
  using Wide = std::array<double, 32>;
  Simulator machine(1);
  EXPECT_THROW(machine.allocate<Wide>("terabyte", max_array_size), NotEnoughMemory);
  EXPECT_EQ(machine.allocate<Wide>("small", 4).size(), 4U);
  EXPECT_EQ(machine.cost().memory, 4U);
}

TEST_F(CpuQuota, IsTheLeastOfAVersion2GroupAndItsAncestorsRoundedUp) {
  write("/proc/self/cgroup", "0::/outer/inner\n");
  write("/sys/fs/cgroup/outer/inner/cpu.max", "max 100000\n");
  EXPECT_EQ(detail::cpu_quota(root), no_quota);
  write("/sys/fs/cgroup/outer/inner/cpu.max", "400000 50000\n");
  EXPECT_EQ(detail::cpu_quota(root), 8U);
  write("/sys/fs/cgroup/outer/cpu.max", "250000 100000\n");
  EXPECT_EQ(detail::cpu_quota(root), 3U);
  write("/sys/fs/cgroup/cpu.max", "1000 100000\n");
  EXPECT_EQ(detail::cpu_quota(root), 1U);
}

TEST_F(CpuQuota, IsThatOfAVersion1GroupSeenFromAContainer) {
  write("/proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/hidden/group\n");
  write("/sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "100000\n");
  write("/sys/fs/cgroup/cpu/other/cpu.cfs_period_us", "100000\n");
  write("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  write("/sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(detail::cpu_quota(root), no_quota);
  write("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "200000\n");
  EXPECT_EQ(detail::cpu_quota(root), 2U);
}

TEST(DefaultThreads, HeedTheQuotaUnlessTheUserChoseANumber) {
  if (std::getenv("OMP_NUM_THREADS") != nullptr) GTEST_SKIP() << "OMP_NUM_THREADS is set";
  const int cores = omp_get_num_procs();
  EXPECT_EQ(detail::default_threads(no_quota), static_cast<std::size_t>(cores));
  EXPECT_EQ(detail::default_threads(1), 1U);
  EXPECT_EQ(Native().threads(), detail::default_threads(detail::cpu_quota()));

  omp_set_num_threads(cores + 3);
  EXPECT_EQ(detail::default_threads(1), static_cast<std::size_t>(cores + 3));
  omp_set_num_threads(cores);

  setenv("OMP_NUM_THREADS", std::to_string(cores).c_str(), 1);
  EXPECT_EQ(detail::default_threads(1), static_cast<std::size_t>(cores));
  unsetenv("OMP_NUM_THREADS");
}

}  // namespace
}  // namespace lockstep
