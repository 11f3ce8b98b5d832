// The native machine's memory.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

namespace lockstep::detail {

/// A step program makes and drops large arrays all the time. The system's allocator gives each back
/// to the kernel, whose page faults then cost more than most steps. An arena keeps the pages, and
/// asks for huge ones. It lives until its machine and all its arrays are gone.
class CellArena : public std::enable_shared_from_this<CellArena> {
 public:
  /// Uninitialised, and aligned to a cache line.
  std::shared_ptr<void> allocate(std::size_t bytes);

 private:
  struct Region {
    explicit Region(std::size_t bytes);
    ~Region();
    Region(const Region&) = delete;
    Region& operator=(const Region&) = delete;

    std::size_t size;
    std::byte* memory;
    std::map<std::size_t, std::size_t> taken;  ///< From where each array begins to where it ends.
  };

  Region& add_region(std::size_t bytes);

  std::mutex mutex_;  // Any thread may drop an array.
  std::vector<std::unique_ptr<Region>> regions_;
};

}  // namespace lockstep::detail
