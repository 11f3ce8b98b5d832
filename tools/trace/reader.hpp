// Reads a trace in one pass. docs/trace-format.md describes the format.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "trace/outline.hpp"

namespace lockstep::trace {

/// Input that is no trace, is damaged or cut off, or has a newer version.
class TraceError : public std::runtime_error {
 public:
  TraceError(std::string_view name, std::uint64_t line, const std::string& cause);
};

/// Where the reader is, with all that it has read up to and including that line.
struct Position {
  const Outline& outline;
  std::uint64_t line;
};

/// Hears of each record once it is known to fit those before it: its array is alive, its index is
/// in range, its step is the current one. Whether the run could have happened is `Replay`'s job.
class Listener {
 public:
  virtual ~Listener() = default;

  virtual void initial_value(Position /*at*/, std::size_t /*array*/, std::uint64_t /*index*/,
                             std::string_view /*value*/) {}
  virtual void accessed(Position /*at*/, const AccessRecord& /*access*/) {}
  virtual void array_freed(Position /*at*/, std::size_t /*array*/) {}
  /// The clock moved on with no record of why, as it does when a filter drops control code.
  virtual void ticks_skipped(Position /*at*/, std::uint64_t /*ticks*/) {}
  virtual void phase_changed(Position /*at*/) {}
  virtual void step_began(Position /*at*/) {}
  virtual void step_ended(Position /*at*/) {}
  virtual void forked(Position /*at*/) {}
  virtual void group_began(Position /*at*/) {}
  virtual void joined(Position /*at*/) {}
  virtual void conflict_found(Position /*at*/) {}
  virtual void trace_ended(Position /*at*/) {}
};

/// Throws `TraceError`, whose message begins with `name` and the line. Memory grows with the number
/// of steps, phases and arrays, but not with accesses.
Outline read_trace(std::istream& in, std::string_view name,
                   const std::vector<Listener*>& listeners = {});

/// `text` with its control characters as escapes, safe to print on a terminal.
std::string printable(std::string_view text);

}  // namespace lockstep::trace
