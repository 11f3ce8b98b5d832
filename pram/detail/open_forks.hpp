// What the simulator keeps while groups run. It runs them one after another, and works out from
// this what they would cost, and whether they would collide, side by side.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <lockstep/pram/detail/simulated_cpu.hpp>

namespace lockstep::detail {

/// Ticks that a phase and a label get if they turn out to lie on the slowest way through the forks.
struct HeldTicks {
  std::size_t phase;
  std::size_t label;
  std::size_t account;  // In the ledger, if there is one.
  std::uint64_t time;
  double even_time;
};

/// A step within a fork, or one access by a group's control code.
struct StampedStep {
  Stamp first_stamp;
  bool is_control_code;
  std::uint64_t step;
  std::size_t first_processor;
  std::size_t processors;
};

/// Groups that share a processor run one after another, and form a *lane*.
class OpenForks {
 public:
  struct Fork {
    const Label* label;
    std::uint64_t start;
    std::size_t outer_peak;
    std::size_t outer_spare_cells;
    std::size_t slowest_lane;  // Where its ticks begin in `held_`. Those of the current follow.
    std::size_t current_lane;
    std::uint64_t finish = start;
    std::vector<Stamp> first_stamps{};  // Of each group so far.
  };

  /// An access in another group of an open fork.
  struct Rival {
    const Fork* fork;
    std::size_t group;
    StampedStep step;
  };

  [[nodiscard]] bool empty() const { return forks_.empty(); }

  void open(const Label& label, std::uint64_t tick, std::size_t live_cells);
  /// Ends the lane so far at `tick`. Returns the tick at which the next begins.
  std::uint64_t next_lane(std::uint64_t tick, std::size_t live_cells);
  void begin_group(Stamp next_stamp) { forks_.back().first_stamps.push_back(next_stamp); }
  /// Returns the tick at which the slowest lane ended.
  std::uint64_t close(std::uint64_t tick);

  void hold(const HeldTicks& ticks) { held_.push_back(ticks); }
  /// Once the outermost fork is closed.
  std::vector<HeldTicks> take_slowest_way();

  /// The cells that may be alive now: lanes are not in step, so each counts with its peak.
  std::size_t cells_at_once(std::size_t live_cells);

  void note(const StampedStep& step) { steps_.push_back(step); }
  [[nodiscard]] std::optional<Rival> rival_of(Stamp mark) const;

 private:
  void end_lane(std::uint64_t tick);

  std::vector<Fork> forks_;
  std::vector<HeldTicks> held_;
  std::vector<StampedStep> steps_;
  std::size_t spare_cells_ = 0;  // Freed by lanes that have ended, but at a time unknown.
  std::size_t peak_ = 0;         // Since the innermost fork.
};

}  // namespace lockstep::detail
