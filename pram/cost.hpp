// What a run cost, in all and by phase.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace lockstep {

/// Ticks go to the innermost open phase, so the phases of a run add up to its totals. Of the
/// groups of a fork, all add their work and steps, and the slowest its time.
struct PhaseCost {
  std::string name;       ///< The open phases' names, outermost first, joined by " / ".
  bool simulated = true;  ///< False for a host phase, whose work is in no count.
  std::uint64_t time = 0;
  std::uint64_t work = 0;
  std::uint64_t steps = 0;
  std::size_t processors = 0;  ///< The most that one step kept busy.
  std::size_t memory = 0;      ///< The most cells alive at once, earlier phases' included.
};

/// The steps of one label and source line in one phase, or the reads and writes of that phase's
/// control code.
struct LabelCost {
  std::string phase;
  std::string label;   ///< Empty for the control code.
  std::string source;  ///< "file:line".
  std::uint64_t time = 0;
  std::uint64_t work = 0;
  /// The time if each step's busy processors shared its work evenly. It is never above `time`, and
  /// far less noisy.
  double even_time = 0;
};

struct Cost {
  std::size_t processors = 0;  ///< The machine's size.
  std::uint64_t time = 0;      ///< Ticks of the clock.
  std::uint64_t work = 0;      ///< Ticks of all processors and the control code together.
  std::uint64_t steps = 0;
  std::size_t memory = 0;  ///< The most cells alive at once.
  std::vector<PhaseCost> phases;
  std::vector<LabelCost> labels;  ///< They too add up to the totals.
  /// Steps that followed a read by the control code, and so may hand its value to all their tasks.
  std::uint64_t broadcasts = 0;
  /// Tells of the first load that followed an unload with no host phase between, or is empty.
  std::string round_trip;

  /// If true, the totals leave work out and support no bound for the whole program.
  [[nodiscard]] bool has_host_phase() const;
};

std::string to_json(const Cost& cost);
/// A table with one row for each phase.
std::string to_text(const Cost& cost);

}  // namespace lockstep
