// Tells a task's private memory from the rest, and measures what the task uses of each.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <unordered_set>

namespace lockstep::detail {

struct SimulatedMemory;

class TaskMemory {
 public:
  /// The most bytes at once, outside code of bounded cost.
  struct Use {
    std::uint64_t stack = 0;
    std::uint64_t heap = 0;
    /// Of one allocation. A vector's capacity rises in rare jumps, and this evenly.
    std::uint64_t written_heap = 0;
  };

  void begin_step(const SimulatedMemory& arrays);
  /// The task's frames all lie below `stack_top`.
  void begin_task(std::uintptr_t stack_top);

  void reached(std::uintptr_t frame) { use_.stack = std::max(use_.stack, stack_top_ - frame); }
  /// `frame` is that of the hook, below all of the task's.
  [[nodiscard]] bool is_on_own_stack(std::uintptr_t address, std::uintptr_t frame) const {
    return address >= frame && address < stack_top_;
  }
  void read(std::uintptr_t address, std::size_t bytes);
  void wrote(std::uintptr_t address, std::size_t bytes);
  void allocated(std::uintptr_t address, std::size_t bytes, bool is_bounded);
  void freed(std::uintptr_t address);

  [[nodiscard]] const Use& use() const { return use_; }
  /// The address of the task's first write to what is not its own.
  [[nodiscard]] std::optional<std::uintptr_t> foreign_write() const { return foreign_write_; }
  /// What this step's tasks have read of writable memory that is not their own.
  [[nodiscard]] std::uint64_t host_bytes_read() const { return host_lines_.size() * line_bytes; }
  /// For example "a global or static variable".
  [[nodiscard]] const char* describe(std::uintptr_t address) const;

 private:
  static constexpr std::size_t line_bytes = 64;

  struct Allocation {
    std::size_t bytes;
    bool is_bounded;
  };
  using Allocations = std::map<std::uintptr_t, Allocation>;

  Allocations::iterator allocation_of(std::uintptr_t address);
  [[nodiscard]] bool is_count_of_handles(std::uintptr_t address);

  const SimulatedMemory* arrays_ = nullptr;
  std::uintptr_t stack_top_ = 0;
  Allocations allocations_;
  std::uint64_t heap_ = 0;
  Use use_;
  std::optional<std::uintptr_t> foreign_write_;
  std::unordered_set<std::uintptr_t> host_lines_;
  std::array<std::uintptr_t, 256> recent_lines_{};  // Spares most reads the look-up.
};

}  // namespace lockstep::detail
