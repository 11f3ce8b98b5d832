// Records a simulated run as a trace. docs/trace-format.md describes the format.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <limits>
#include <memory>
#include <optional>
#include <string>

#include <lockstep/pram/simulator.hpp>

namespace lockstep {

inline constexpr std::uint64_t trace_version = 2;

/// Step or processor numbers from `first` to `last`, both included.
struct NumberRange {
  std::int64_t first = 0;
  std::int64_t last = std::numeric_limits<std::int64_t>::max();

  [[nodiscard]] bool contains(std::int64_t number) const {
    return first <= number && number <= last;
  }
};

/// Chooses the accesses to record. Arrays, phases and steps are always recorded.
struct TraceFilter {
  bool steps_only = false;  ///< No access at all.
  std::string phase;        ///< Only in phases whose full name contains this.
  std::optional<NumberRange> steps;
  std::optional<NumberRange> processors;

  [[nodiscard]] bool keeps_all() const {
    return !steps_only && phase.empty() && !steps && !processors;
  }
};

/// The text of a source file, or nothing if it cannot be read or has more than 1 MiB.
std::string read_source_file(const std::string& path);

struct TraceOptions {
  std::string program;  ///< The program's name and input size, for the reader's information.
  std::size_t n = 0;
  TraceFilter filter;
  /// At this size the trace is closed with a note, and the run goes on unrecorded.
  std::uint64_t max_bytes = std::uint64_t{1} << 30U;
  /// If set, as to `read_source_file`, the trace holds the lines around each step, for the viewer.
  std::function<std::string(const std::string& file)> source_of{};
};

namespace detail {
class TraceWriter;
}

/// A simulator that writes all that happens on it to a stream, in constant memory.
///
///     std::ofstream file("sums.jsonl");
///     TraceRecorder recorder(file, 8, Model::erew);
///     Simulator& machine = recorder.machine();
///     prefix_sum(machine, machine.load("values", values));
///     recorder.finish();
///
/// A conflict ends the trace by itself. If the stream fails, the run throws `std::runtime_error`.
class TraceRecorder {
 public:
  /// `out` must outlive the recorder.
  TraceRecorder(std::ostream& out, std::size_t processors, Model model = Model::crew,
                const TraceOptions& options = {});
  /// Ends the trace if `finish` has not, but cannot report a failure to write.
  ~TraceRecorder();
  TraceRecorder(const TraceRecorder&) = delete;
  TraceRecorder& operator=(const TraceRecorder&) = delete;

  [[nodiscard]] Simulator& machine();

  /// Writes the totals and flushes the stream. Nothing is recorded afterwards.
  void finish();

  [[nodiscard]] std::uint64_t accesses_recorded() const;
  /// Whether `max_bytes` cut the trace short.
  [[nodiscard]] bool reached_limit() const;

 private:
  std::unique_ptr<detail::TraceWriter> writer_;
};

}  // namespace lockstep
