#include "trace/perfetto.hpp"

#include <map>
#include <ostream>
#include <set>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

#include "trace/describe.hpp"

namespace lockstep::trace {
namespace {

// The format's processes serve as groups of tracks, and its threads as tracks.
constexpr int program_group = 1;
constexpr int processor_group = 2;
constexpr int fork_group = 5;
constexpr std::int64_t phase_track = 3;
constexpr std::int64_t step_track = 4;
constexpr std::int64_t track_of_processor_0 = 1000;

std::string slice(std::string_view name, std::string_view category, int group, std::int64_t track,
                  std::uint64_t tick, std::uint64_t ticks) {
  return fmt::format(R"("ph":"X","name":{},"cat":"{}","pid":{},"tid":{},"ts":{},"dur":{})",
                     json_string(name), category, group, track, tick, ticks);
}

std::string busy_counter(std::uint64_t tick, double processors) {
  return fmt::format(R"("ph":"C","name":"busy","pid":{},"ts":{},"args":{{"processors":{}}})",
                     program_group, tick, processors);
}

/// From each tick at which it changes, the mean number of busy processors in the running steps.
std::map<std::uint64_t, double> busy_processors(const Outline& outline) {
  struct Change {
    std::int64_t steps_ended = 0;
    std::int64_t steps_begun = 0;
    double freed = 0;
    double taken = 0;
  };
  std::map<std::uint64_t, Change> changes;
  for (const StepRecord& step : outline.steps) {
    const double busy = static_cast<double>(step.work) / static_cast<double>(step.time);
    ++changes[step.tick].steps_begun;
    changes[step.tick].taken += busy;
    ++changes[step.tick + step.time].steps_ended;
    changes[step.tick + step.time].freed += busy;
  }
  std::map<std::uint64_t, double> counts;
  std::int64_t running = 0;
  double busy = 0;
  for (const auto& [tick, change] : changes) {
    running -= change.steps_ended;
    busy = (running == 0 ? 0 : busy - change.freed) + change.taken;
    running += change.steps_begun;
    counts[tick] = busy;
  }
  return counts;
}

}  // namespace

PerfettoWriter::PerfettoWriter(std::ostream& out, Query query)
    : out_(out), query_(std::move(query)) {
  out_ << R"({"traceEvents":[)";
}

void PerfettoWriter::accessed(Position at, const AccessRecord& access) {
  if (!query_.matches(at.outline, access)) return;
  const std::int64_t track = track_of_processor_0 + access.processor;
  if (named_processors_.insert(access.processor).second) {
    name_track(processor_group, track,
               access.processor == control_code ? "control code"
                                                : fmt::format("processor {}", access.processor));
  }
  const std::string_view verb = access.verb();
  event(slice(fmt::format("{} {}", verb, at.outline.arrays[access.array].name), verb,
              processor_group, track, access.tick, 1) +
        fmt::format(R"(,"args":{{"step":{},"task":{},"index":{},"value":{}}})", access.step,
                    access.task, access.index, access.value));
}

void PerfettoWriter::trace_ended(Position at) {
  const Outline& outline = at.outline;
  const std::string& program = outline.header.program;
  const auto name_process = [&](int process, std::string_view name) {
    event(fmt::format(R"("ph":"M","name":"process_name","pid":{},"args":{{"name":{}}})", process,
                      json_string(name)));
  };
  name_process(program_group, program.empty() ? "run" : program);
  name_process(processor_group, "processors");
  if (outline.groups.size() > 1) name_process(fork_group, "groups");
  name_track(program_group, phase_track, "phases");
  name_track(program_group, step_track, "steps");
  // What runs in groups overlaps, so it stands on a track of the group's first processor.
  std::set<std::uint64_t> leaders;
  const auto slice_in = [&](std::size_t group, std::int64_t own_track, std::string_view name,
                            std::string_view category, std::uint64_t tick, std::uint64_t ticks) {
    if (group == 0) return slice(name, category, program_group, own_track, tick, ticks);
    const std::uint64_t first = outline.groups[group].first;
    const std::int64_t track = track_of_processor_0 + static_cast<std::int64_t>(first);
    if (leaders.insert(first).second) {
      name_track(fork_group, track, fmt::format("groups from processor {}", first));
    }
    return slice(name, category, fork_group, track, tick, ticks);
  };
  for (std::size_t i = 1; i < outline.groups.size(); ++i) {
    const GroupRecord& group = outline.groups[i];
    event(slice_in(i, 0, fmt::format("{}, group {}", group.label, group.number), "group",
                   group.begin, group.end - group.begin));
  }
  for (const PhaseRecord& phase : outline.phases) {
    event(slice_in(phase.group, phase_track,
                   phase.name + (phase.simulated ? "" : " (host phase: not simulated)"), "phase",
                   phase.begin, phase.end - phase.begin));
  }
  for (std::size_t number = 0; number < outline.steps.size(); ++number) {
    const StepRecord& step = outline.steps[number];
    event(slice_in(step.group, step_track, step.label, "step", step.tick, step.time) +
          fmt::format(R"(,"args":{{"step":{},"source":{},"tasks":{},"work":{}}})", number,
                      json_string(step.source), step.tasks, step.work));
  }
  for (const auto& [tick, busy] : busy_processors(outline)) event(busy_counter(tick, busy));
  if (outline.conflict) {
    event(fmt::format(R"("ph":"i","s":"g","name":"conflict","pid":{},"tid":{},"ts":{},"args":{})",
                      program_group, step_track, outline.phases.front().end,
                      to_json(*outline.conflict)));
  }
  out_ << "\n],\"otherData\":{\"unit\":\"one microsecond is one tick\",\"caveats\":"
       << strings_json(caveats(outline)) << "}}\n";
}

void PerfettoWriter::event(const std::string& fields) {
  out_ << (empty_ ? "\n{" : ",\n{") << fields << '}';
  empty_ = false;
}

void PerfettoWriter::name_track(int process, std::int64_t track, const std::string& name) {
  event(fmt::format(R"("ph":"M","name":"thread_name","pid":{},"tid":{},"args":{{"name":{}}})",
                    process, track, json_string(name)));
}

}  // namespace lockstep::trace
