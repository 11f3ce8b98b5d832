// The reader's clock and accounts, through forks: where each group may begin, and which ticks and
// cells count. It shares no code with the simulator's, so that the totals test each other.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "trace/outline.hpp"

namespace lockstep::trace {

/// Keeps `counted`, `groups` and the phases' counts of an outline. Throws `BadRecord` for a fork,
/// group or join that does not fit.
class Clock {
 public:
  explicit Clock(Outline& outline) : outline_(outline) {}

  /// A position in `Outline::groups`.
  [[nodiscard]] std::size_t group() const;
  [[nodiscard]] bool in_fork() const { return !forks_.empty(); }
  /// Where only a group or the join may follow.
  [[nodiscard]] bool is_between_groups() const { return in_fork() && !forks_.back().in_group; }
  /// The latest tick that any group has reached.
  [[nodiscard]] std::uint64_t latest() const { return latest_; }

  void book(std::size_t phase, std::uint64_t time, std::uint64_t work);
  void add_cells(std::uint64_t count) { live_cells_ += count; }
  void free_cells(std::uint64_t count) { live_cells_ -= count; }

  void fork(std::string label, std::uint64_t groups);
  void begin_group(std::uint64_t first, std::uint64_t processors, std::uint64_t tick);
  void end_group();
  void join(std::uint64_t tick);
  /// Ends at `tick` what a conflict or the limit left open.
  void abandon_forks(std::uint64_t tick);

 private:
  /// Ticks by phase.
  using Ticks = std::vector<std::pair<std::size_t, std::uint64_t>>;

  /// A run is some groups that take turns on a processor.
  struct Fork {
    std::string label;
    std::uint64_t groups;
    std::size_t parent;
    std::uint64_t start;
    std::uint64_t finish;
    std::uint64_t outer_held_cells;
    std::uint64_t peak_cells;
    std::uint64_t begun = 0;
    std::size_t last_group = 0;
    bool in_group = false;
    Ticks slowest_run{};
    Ticks run{};
  };

  void end_run();
  void credit(std::size_t phase, std::uint64_t time);

  Outline& outline_;
  std::vector<Fork> forks_;
  std::uint64_t live_cells_ = 0;
  std::uint64_t held_cells_ = 0;  // What groups beside the current one may still hold.
  std::uint64_t latest_ = 0;
};

}  // namespace lockstep::trace
