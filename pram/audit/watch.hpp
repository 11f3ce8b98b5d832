// What the hooks of one thread report to. It belongs to the thread and not to a simulator, since
// control code runs between the machine's calls, where no machine is at hand.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>

#include <lockstep/pram/audit/block_counts.hpp>
#include <lockstep/pram/audit/task_memory.hpp>
#include <lockstep/pram/detail/unwatched.hpp>

namespace lockstep::detail {

struct Watch {
  /// A task's loops and memory, or the control code's loops.
  void ran(std::uintptr_t address, std::uint64_t turns, std::uintptr_t frame) {
    if (bounded_depth > 0) {
      bounded_blocks += turns;
    } else if (in_task) {
      task_blocks.add(address, turns);
      memory.reached(frame);
    } else {
      control_blocks.add(address, turns);
    }
  }

  bool in_task = false;
  BlockCounts task_blocks;
  BlockCounts control_blocks;
  TaskMemory memory;

  /// The stack that was in use before the running group began. Empty outside groups.
  std::uintptr_t outer_stack = 0;
  std::uintptr_t outer_stack_bytes = 0;
  bool wrote_to_outer_stack = false;

  int bounded_depth = 0;
  const char* bounded_name = nullptr;  // Of the outermost declaration.
  std::uint64_t bounded_blocks = 0;
  std::map<const char*, std::uint64_t> longest_bounded_calls;  // Since an auditor last took them.
};

/// Null while the thread runs neither a task nor control code.
extern constinit thread_local Watch* active_watch;

/// Gives a hook the watch, if the program itself is running. While it lives the hooks are silent,
/// as the linker may hand the audit a copy of a standard template that was compiled with them.
class Report {
 public:
  [[gnu::always_inline]] Report() : watch_(unwatched_depth == 0 ? active_watch : nullptr) {
    ++unwatched_depth;
  }
  [[gnu::always_inline]] ~Report() { --unwatched_depth; }
  Report(const Report&) = delete;
  Report& operator=(const Report&) = delete;

  [[gnu::always_inline]] explicit operator bool() const { return watch_ != nullptr; }
  [[nodiscard, gnu::always_inline]] bool in_task() const {
    return watch_ != nullptr && watch_->in_task;
  }
  [[gnu::always_inline]] Watch* operator->() const { return watch_; }

 private:
  Watch* watch_;
};

[[gnu::always_inline]] inline std::uintptr_t address_of(const volatile void* pointer) {
  return reinterpret_cast<std::uintptr_t>(pointer);
}

[[gnu::always_inline]] inline void report_read(const volatile void* memory, std::size_t bytes) {
  const Report report;
  const std::uintptr_t address = address_of(memory);
  if (report.in_task() && bytes > 0 &&
      !report->memory.is_on_own_stack(address, address_of(__builtin_frame_address(0)))) {
    report->memory.read(address, bytes);
  }
}

[[gnu::always_inline]] inline void report_write(const volatile void* memory, std::size_t bytes) {
  const Report report;
  const std::uintptr_t address = address_of(memory);
  if (report.in_task() && bytes > 0 &&
      !report->memory.is_on_own_stack(address, address_of(__builtin_frame_address(0)))) {
    report->memory.wrote(address, bytes);
  } else if (report && !report.in_task() && bytes > 0 &&
             address - report->outer_stack < report->outer_stack_bytes) {
    report->wrote_to_outer_stack = true;
  }
}

/// Counts turns for the place from which the hook was called.
[[gnu::always_inline]] inline void report_turns(const void* caller, std::uint64_t turns) {
  if (const Report report; report) {
    report->ran(address_of(caller), turns, address_of(__builtin_frame_address(0)));
  }
}

/// Makes every later simulator an audited one.
void enable_audit();

}  // namespace lockstep::detail
