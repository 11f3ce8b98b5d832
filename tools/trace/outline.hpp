// A trace in memory, less its accesses and contents, which may be too many to hold.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/pram/conflict.hpp>
#include <lockstep/pram/model.hpp>
#include <lockstep/pram/trace.hpp>

namespace lockstep::trace {

struct Header {
  std::string program;
  std::uint64_t n = 0;
  Model model = Model::crew;
  std::uint64_t processors = 1;
  TraceFilter filter;
  std::uint64_t version = trace_version;
};

struct ArrayRecord {
  std::string name;
  std::uint64_t size = 0;
  bool loaded = false;
  std::uint64_t created = 0;           ///< A tick.
  std::optional<std::uint64_t> freed;  ///< A tick.
  std::uint64_t known_cells = 0;       ///< How many have their initial contents in the trace.
  std::string shown_as{};              ///< Empty unless the program said what it means.
  std::string field{};
  std::uint64_t count = 0;
  std::size_t group = 0;  ///< That which made it.
};

/// The whole machine, or one group of a fork.
struct GroupRecord {
  std::string label;         ///< Of its fork.
  std::uint64_t number = 0;  ///< Within its fork.
  std::size_t depth = 0;     ///< 0 for the whole machine.
  std::uint64_t first = 0;   ///< Its first processor.
  std::uint64_t processors = 1;
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
};

struct SourceRecord {
  std::uint64_t first_line = 1;
  std::string text;
};

/// One opening of a phase. The counts leave out the phases inside it.
struct PhaseRecord {
  std::string name;
  bool simulated = true;
  std::size_t depth = 0;  ///< 0 for "main", which spans the run.
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  std::uint64_t time = 0;
  std::uint64_t work = 0;
  std::uint64_t memory = 0;
  std::uint64_t accesses = 0;
  std::size_t group = 0;  ///< A position in `Outline::groups`.
};

struct StepRecord {
  std::string label;
  std::string source;
  std::uint64_t tasks = 0;
  std::size_t phase = 0;
  std::uint64_t tick = 0;
  std::uint64_t time = 1;  ///< If not `ended`, up to its last recorded access.
  std::uint64_t work = 0;
  std::uint64_t accesses = 0;
  bool ended = false;
  std::size_t group = 0;
};

struct AccessRecord {
  std::uint64_t step = 0;  ///< For control code, the number of the next step.
  std::uint64_t tick = 0;
  std::int64_t processor = control_code;
  std::int64_t task = control_code;
  Operation operation = Operation::read;
  bool contended = false;
  std::size_t array = 0;  ///< A position in `Outline::arrays`.
  std::uint64_t index = 0;
  std::string_view value;  ///< Compact JSON.
  std::size_t phase = 0;   ///< A position in `Outline::phases`.

  [[nodiscard]] const char* verb() const { return operation == Operation::read ? "read" : "write"; }
};

/// Whether a task's write replaces the one that `holder` made to the same cell in the same step.
constexpr bool prevails(Model model, std::int64_t task, std::int64_t holder) {
  if (model == Model::crcw_priority) return task <= holder;
  return model != Model::crcw_arbitrary || task >= holder;
}

struct Totals {
  std::uint64_t time = 0;
  std::uint64_t work = 0;
  std::uint64_t steps = 0;
  std::uint64_t memory = 0;
  std::uint64_t accesses = 0;
};

struct Outline {
  Header header;
  std::vector<ArrayRecord> arrays;
  std::vector<PhaseRecord> phases;
  std::vector<StepRecord> steps;
  std::vector<GroupRecord> groups;              ///< The first is the whole machine.
  std::map<std::string, SourceRecord> sources;  ///< By "file:line".
  std::optional<Conflict> conflict;
  std::optional<std::uint64_t> limit;  ///< The size in bytes at which recording stopped, if it did.
  std::string status;                  ///< "finished", "conflict" or "failed".
  std::optional<std::string> checksum;
  Totals stated;  ///< By the last line.
  /// From the other lines. An unfinished step adds only its accesses. Within a group, the time is
  /// that group's clock.
  Totals counted;

  [[nodiscard]] bool in_step() const { return !steps.empty() && !steps.back().ended; }
};

}  // namespace lockstep::trace
