// What the audit measured in one run. pram/verdicts/ judges how it grows with the input.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <unordered_map>

namespace lockstep::detail {

/// A basic block that ran more than once without a tick in between.
struct Repeats {
  std::uint64_t unpaid = 0;  // The most turns between two ticks.
  // Of the task with the most turns for each tick. For control code, the turns of the whole run.
  std::uint64_t turns = 0;
  std::uint64_t ticks = 0;
};

/// The steps of one label, or the control code before them.
struct AuditedPlace {
  bool is_control_code = false;
  std::uint64_t blocks = 0;  // Basic blocks run, outside code of bounded cost.
  std::unordered_map<std::uintptr_t, Repeats> repeats;  // By the block's address.
  // The most bytes of one task.
  std::uint64_t stack = 0;
  std::uint64_t heap = 0;
  std::uint64_t written_heap = 0;
  std::uint64_t host_reads = 0;  // The most bytes of other writable memory that one step read.
};

struct AuditRecord {
  std::map<std::string, AuditedPlace> places;  // By a description such as `step "add" (a.cpp:7)`.
  std::map<std::string, std::uint64_t> bounded_costs;  // The blocks of the longest call.
  std::set<std::string> unaudited_steps;               // Compiled without the hooks.
};

}  // namespace lockstep::detail
