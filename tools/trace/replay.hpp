// Replays a trace without its program, to see whether the run that it tells of could have happened.
// It shares no code with the simulator's checks, so that each tests the other.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <lockstep/pram/trace_records/checksum.hpp>

#include "trace/reader.hpp"

namespace lockstep::trace {

struct Fault {
  std::uint64_t line = 0;
  std::string cause;
};

struct Verdict {
  std::optional<Fault> fault;  ///< The first one.
  std::uint64_t reads = 0;
  std::uint64_t reads_compared = 0;  ///< Fewer than `reads` only if a filter hides writes.
};

class Replay final : public Listener {
 public:
  [[nodiscard]] const Verdict& verdict() const { return verdict_; }

  void initial_value(Position at, std::size_t array, std::uint64_t index,
                     std::string_view value) override;
  void accessed(Position at, const AccessRecord& access) override;
  void array_freed(Position at, std::size_t array) override;
  void ticks_skipped(Position at, std::uint64_t ticks) override;
  void phase_changed(Position at) override;
  void step_began(Position at) override;
  void step_ended(Position at) override;
  void forked(Position at) override;
  void group_began(Position at) override;
  void joined(Position at) override;
  void conflict_found(Position at) override;
  void trace_ended(Position at) override;

 private:
  using Task = std::int64_t;
  static constexpr Task nobody = -2;

  struct CellState {
    std::string value;        // Empty if never written.
    std::uint64_t epoch = 0;  // In which `value` was set.
    std::uint64_t step = 0;   // To which the tasks below belong.
    Task first_writer = nobody;
    Task winner = nobody;
    Task first_reader = nobody;
    Task second_reader = nobody;
  };

  /// The lines of the accesses to a cell with which a later group would collide.
  struct CellUse {
    std::uint64_t write = 0;
    std::uint64_t read = 0;
  };

  /// The lines at which an open fork and its current group began.
  struct OpenFork {
    std::uint64_t fork;
    std::uint64_t group;
  };

  /// A broken rule. It is a fault unless the trace goes on to report it as its conflict.
  struct Collision {
    Conflict::Kind kind;
    std::size_t array;
    std::uint64_t index;
    Task earlier, later;
    std::string held, offered;  // The cell's value, and that of the later access.
    Fault fault;
    bool is_between_groups = false;
  };

  CellState& cell(std::size_t array, std::uint64_t index);
  [[nodiscard]] bool is_in_other_group(std::uint64_t line) const;
  void check_groups(Position at, const AccessRecord& access, const CellState& state);
  void check_rule(Position at, const AccessRecord& access, const CellState& state);
  void check_read(Position at, const AccessRecord& access, CellState& state);
  void check_schedule(Position at, const AccessRecord& access);
  void apply(Model model, const AccessRecord& access, CellState& state) const;
  void check_lone_conflict(Position at, const Conflict& conflict);
  void fail(Position at, const std::string& cause);
  /// Returns whether the replay goes on.
  bool settle_collision();

  Verdict verdict_;
  std::optional<Collision> collision_;
  std::vector<std::unordered_map<std::uint64_t, CellState>> cells_;
  std::unordered_map<std::int64_t, std::uint64_t> last_tick_of_processor_;
  std::vector<OpenFork> forks_;
  std::map<std::pair<std::size_t, std::uint64_t>, CellUse> uses_;  // Since the outermost fork.
  std::uint64_t epoch_ = 0;  // Rises wherever a filter may have hidden a write.
  detail::TraceChecksum checksum_;
};

/// Reads and replays a trace that is held in memory. Throws `TraceError` if it cannot be read.
Verdict check_trace(std::string_view text, std::string_view name = "trace");

}  // namespace lockstep::trace
