// What a run cost, in all and by phase.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace lockstep {

/// Ticks go to the innermost open phase, so the phases of a run add up to its totals.
struct PhaseCost {
  std::string name;       ///< The open phases' names, outermost first, joined by " / ".
  bool simulated = true;  ///< False for a host phase, whose work is in no count.
  std::uint64_t time = 0;
  std::uint64_t work = 0;
  std::uint64_t steps = 0;
  std::size_t processors = 0;  ///< The most that one step kept busy.
  std::size_t memory = 0;      ///< The most cells alive at once, earlier phases' included.
};

struct Cost {
  std::size_t processors = 0;  ///< The machine's size.
  std::uint64_t time = 0;      ///< Ticks of the clock.
  std::uint64_t work = 0;      ///< Ticks of all processors and the control code together.
  std::uint64_t steps = 0;
  std::size_t memory = 0;  ///< The most cells alive at once.
  std::vector<PhaseCost> phases;

  /// If true, the totals leave work out and support no bound for the whole program.
  [[nodiscard]] bool has_host_phase() const;
};

std::string to_json(const Cost& cost);
/// A table with one row for each phase.
std::string to_text(const Cost& cost);

}  // namespace lockstep
