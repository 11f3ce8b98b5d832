#include "trace/reader.hpp"

#include <algorithm>
#include <istream>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "trace/clock.hpp"
#include "trace/record.hpp"

namespace lockstep::trace {
namespace {

constexpr std::size_t longest_line = 1 << 20;

/// Builds the outline line by line, and refuses a record that does not fit those before it.
class Reader {
 public:
  explicit Reader(const std::vector<Listener*>& listeners) : listeners_(listeners) {}

  void take(const Record& record, std::uint64_t line) {
    line_ = line;
    if (outline_.phases.empty()) {
      outline_.header = record.header();
      outline_.phases.push_back({.name = "main"});
      outline_.groups.push_back({.processors = outline_.header.processors});
      return;
    }
    expect(!ended(), "a record follows the end of the trace");
    const std::string_view type = record.has("op") ? "access" : record.text("type");
    expect(type == "end" || !outline_.conflict, "only the end record may follow a conflict");
    expect(type == "end" || type == "conflict" || !outline_.limit,
           "only a conflict and the end record may follow the limit");
    expect(!clock_.is_between_groups() || type == "group" || type == "join" || type == "limit" ||
               type == "end" || outline_.limit,
           "only a group or the join may stand here");
    static const std::map<std::string_view, void (Reader::*)(const Record&)> handlers = {
        {"access", &Reader::access},
        {"array", &Reader::array},
        {"contents", &Reader::contents},
        {"free", &Reader::free},
        {"phase", &Reader::phase},
        {"phase-end", &Reader::phase_end},
        {"step", &Reader::step},
        {"step-end", &Reader::step_end},
        {"fork", &Reader::fork},
        {"group", &Reader::group},
        {"group-end", &Reader::group_end},
        {"join", &Reader::join},
        {"meaning", &Reader::meaning},
        {"source", &Reader::source},
        {"conflict", &Reader::conflict},
        {"limit", &Reader::limit},
        {"end", &Reader::end}};
    const auto handler = handlers.find(type);
    expect(handler != handlers.end(), "there is no record of type \"{}\"", type);
    (this->*handler->second)(record);
  }

  [[nodiscard]] bool ended() const { return !outline_.status.empty(); }
  Outline release() { return std::move(outline_); }

 private:
  template <class Event, class... Arguments>
  void tell(Event event, const Arguments&... arguments) const {
    for (Listener* listener : listeners_) (listener->*event)({outline_, line_}, arguments...);
  }

  PhaseRecord& current_phase() { return outline_.phases[open_phases_.back()]; }

  void book(std::uint64_t time, std::uint64_t work) {
    clock_.book(open_phases_.back(), time, work);
  }

  /// Between steps only the control code runs, and each of its ticks is one of work.
  void advance_to(std::uint64_t tick) {
    expect(!outline_.in_step(), "step {} has not ended", outline_.counted.steps);
    const std::uint64_t clock = outline_.counted.time;
    expect(tick >= clock, "the clock runs backwards, from tick {} to {}", clock, tick);
    if (tick == clock) return;
    book(tick - clock, tick - clock);
    tell(&Listener::ticks_skipped, tick - clock);
  }

  [[nodiscard]] std::size_t live_array(const Record& record) const {
    const std::string_view name = record.text("array");
    const auto found = arrays_by_name_.find(name);
    expect(found != arrays_by_name_.end(), "no array \"{}\" was declared", name);
    expect(!outline_.arrays[found->second].freed, "the array \"{}\" was freed before", name);
    return found->second;
  }

  void expect_current_step(std::uint64_t step) const {
    expect(step == outline_.counted.steps, "the step's number is {}, where {} is due", step,
           outline_.counted.steps);
  }

  void access(const Record& record) {
    const std::string value = record.json("value");
    const AccessRecord access{.step = record.count("step"),
                              .tick = record.count("tick"),
                              .processor = record.processor("processor"),
                              .task = record.processor(record.has("task") ? "task" : "processor"),
                              .operation = record.operation(),
                              .contended = record.has("contended") && record.flag("contended"),
                              .array = live_array(record),
                              .index = record.count("index"),
                              .value = value,
                              .phase = open_phases_.back()};
    const ArrayRecord& array = outline_.arrays[access.array];
    expect(access.index < array.size, "{}[{}] is out of range: the array has {} cells", array.name,
           access.index, array.size);
    expect_current_step(access.step);
    if (access.task == control_code && clock_.in_fork()) {
      const std::uint64_t first = outline_.groups[clock_.group()].first;
      expect(std::cmp_equal(access.processor, first),
             "this group's control code runs on processor {}", first);
    } else {
      expect((access.processor == control_code) == (access.task == control_code),
             "only the control code has processor or task -1");
    }
    if (access.task == control_code) {
      advance_to(access.tick);
      book(1, 1);
    } else {
      expect(outline_.in_step(), "a processor's access lies outside every step");
      StepRecord& step = outline_.steps.back();
      expect(access.tick >= step.tick, "tick {} is before its step, which begins at {}",
             access.tick, step.tick);
      step.time = std::max(step.time, access.tick - step.tick + 1);
      ++step.accesses;
    }
    ++current_phase().accesses;
    ++outline_.counted.accesses;
    tell(&Listener::accessed, access);
  }

  void array(const Record& record) {
    ArrayRecord array{std::string(record.text("name")), record.count("size"), record.flag("loaded"),
                      outline_.counted.time};
    expect(array.size <= max_array_size, "an array has at most {} cells", max_array_size);
    expect(arrays_by_name_.emplace(array.name, outline_.arrays.size()).second,
           "the array \"{}\" was declared before", array.name);
    array.group = clock_.group();
    clock_.add_cells(array.size);
    outline_.arrays.push_back(std::move(array));
    book(0, 0);
  }

  void contents(const Record& record) {
    const std::size_t id = live_array(record);
    ArrayRecord& array = outline_.arrays[id];
    expect(
        array.loaded && id + 1 == outline_.arrays.size() && array.created == outline_.counted.time,
        "contents must directly follow the record of a loaded array");
    expect(record.count("index") == array.known_cells, "the contents of \"{}\" go on at index {}",
           array.name, array.known_cells);
    record.for_each_json("values", [&](std::string_view value) {
      expect(array.known_cells < array.size, "\"{}\" has only {} cells", array.name, array.size);
      tell(&Listener::initial_value, id, array.known_cells++, value);
    });
  }

  void free(const Record& record) {
    const std::size_t id = live_array(record);
    ArrayRecord& array = outline_.arrays[id];
    array.freed = last_tick();
    clock_.free_cells(array.size);
    tell(&Listener::array_freed, id);
  }

  void phase(const Record& record) {
    advance_to(record.count("tick"));
    outline_.phases.push_back({std::string(record.text("name")), record.flag("simulated"),
                               open_phases_.size(), outline_.counted.time});
    outline_.phases.back().group = clock_.group();
    open_phases_.push_back(outline_.phases.size() - 1);
    tell(&Listener::phase_changed);
  }

  void phase_end(const Record& record) {
    expect(open_phases_.size() > 1, "no phase is open");
    expect(current_phase().group == clock_.group(), "the phase was opened outside this group");
    advance_to(record.count("tick"));
    current_phase().end = outline_.counted.time;
    open_phases_.pop_back();
    tell(&Listener::phase_changed);
  }

  void step(const Record& record) {
    advance_to(record.count("tick"));
    expect_current_step(record.count("step"));
    outline_.steps.push_back({std::string(record.text("label")), std::string(record.text("source")),
                              record.count("tasks"), open_phases_.back(), outline_.counted.time});
    outline_.steps.back().group = clock_.group();
    tell(&Listener::step_began);
  }

  void step_end(const Record& record) {
    expect(outline_.in_step(), "no step is open");
    StepRecord& step = outline_.steps.back();
    expect(record.count("time") >= step.time,
           "the step is said to last {} ticks, but its records need {}", record.count("time"),
           step.time);
    step.time = record.count("time");
    step.work = record.count("work");
    step.ended = true;
    ++outline_.counted.steps;
    book(step.time, step.work);
    tell(&Listener::step_ended);
  }

  void fork(const Record& record) {
    advance_to(record.count("tick"));
    clock_.fork(std::string(record.text("label")), record.count("groups"));
    tell(&Listener::forked);
  }

  void group(const Record& record) {
    clock_.begin_group(record.count("first"), record.count("processors"), record.count("tick"));
    book(1, 1);
    tell(&Listener::group_began);
  }

  void group_end(const Record& record) {
    advance_to(record.count("tick"));
    expect(!clock_.in_fork() || current_phase().group != clock_.group(),
           "the phase \"{}\" has not ended", current_phase().name);
    clock_.end_group();
  }

  void join(const Record& record) {
    clock_.join(record.count("tick"));
    book(1, 1);
    tell(&Listener::joined);
  }

  void meaning(const Record& record) {
    ArrayRecord& array = outline_.arrays[live_array(record)];
    array.shown_as = record.text("shown_as");
    array.field = record.has("field") ? record.text("field") : "";
    array.count = record.has("count") ? record.count("count") : 0;
  }

  void source(const Record& record) {
    outline_.sources[std::string(record.text("source"))] = {record.count("first_line"),
                                                            std::string(record.text("text"))};
  }

  void conflict(const Record& record) {
    Conflict conflict = record.conflict();
    if (!outline_.limit) expect_current_step(conflict.step);
    const auto array = arrays_by_name_.find(conflict.array);
    if (array != arrays_by_name_.end()) conflict.array_size = outline_.arrays[array->second].size;
    outline_.conflict = std::move(conflict);
    tell(&Listener::conflict_found);
  }

  void limit(const Record& record) { outline_.limit = record.count("bytes"); }

  void end(const Record& record) {
    const std::string_view status = record.text("status");
    if (outline_.conflict) {
      expect(status == "conflict", R"(after a conflict, "status" must be "conflict")");
    } else {
      expect(status == "finished" || status == "failed",
             R"(with no conflict record, "status" must be "finished" or "failed")");
    }
    outline_.stated = {record.count("time"), record.count("work"), record.count("steps"),
                       record.count("memory"), record.count("accesses")};
    if (record.has("checksum")) outline_.checksum = record.text("checksum");
    expect(status != "finished" || outline_.limit || !clock_.in_fork(), "a fork has not joined");
    if (!outline_.limit && (status == "finished" || !outline_.in_step())) {
      advance_to(std::max(outline_.stated.time, outline_.counted.time));
    }
    const std::uint64_t latest = std::max(last_tick(), clock_.latest());
    for (const std::size_t open : open_phases_) outline_.phases[open].end = latest;
    clock_.abandon_forks(latest);
    outline_.status = status;
    tell(&Listener::trace_ended);
  }

  [[nodiscard]] std::uint64_t last_tick() const {
    return outline_.counted.time + (outline_.in_step() ? outline_.steps.back().time : 0);
  }

  const std::vector<Listener*>& listeners_;
  Outline outline_;
  std::map<std::string, std::size_t, std::less<>> arrays_by_name_;
  std::vector<std::size_t> open_phases_ = {0};
  Clock clock_{outline_};
  std::uint64_t line_ = 0;
};

/// Names the encodings that a trace picks up on its travels, and drops a UTF-8 byte-order mark.
std::string_view without_mark(std::string_view first_line) {
  expect(!first_line.starts_with("\x1f\x8b"), "the file is compressed: unpack it with gunzip");
  expect(!first_line.starts_with("\xff\xfe") && !first_line.starts_with("\xfe\xff"),
         "the file is in UTF-16, and a trace must be in UTF-8");
  constexpr std::string_view mark = "\xef\xbb\xbf";
  return first_line.substr(first_line.starts_with(mark) ? mark.size() : 0);
}

}  // namespace

TraceError::TraceError(std::string_view name, std::uint64_t line, const std::string& cause)
    : std::runtime_error(printable(fmt::format("{}: line {}: {}", name, line, cause))) {}

Outline read_trace(std::istream& in, std::string_view name,
                   const std::vector<Listener*>& listeners) {
  Reader reader(listeners);
  Record record;
  std::string buffer(longest_line + 1, '\0');
  std::uint64_t line = 0;
  try {
    while (in.peek() != std::istream::traits_type::eof()) {
      ++line;
      in.getline(buffer.data(), static_cast<std::streamsize>(buffer.size()));
      if (in.bad()) break;
      expect(!in.fail(), "the line is longer than {} bytes", longest_line);
      std::string_view text(buffer.data(), static_cast<std::size_t>(in.gcount()));
      if (!in.eof()) text.remove_suffix(1);
      if (line == 1) text = without_mark(text);
      if (text.find_first_not_of(" \t\r") == std::string_view::npos) continue;
      try {
        record.parse(text);
      } catch (const BadRecord&) {
        expect(!in.eof() || !text.starts_with("{\"") || reader.ended(),
               "the trace is cut off in the middle of this line");
        throw;
      }
      reader.take(record, line);
    }
    expect(!in.bad(), "the file cannot be read");
    expect(line > 0, "the file is empty");
    expect(reader.ended(), "the trace is cut off after this line: it has no end record");
  } catch (const BadRecord& bad) {
    throw TraceError(name, std::max<std::uint64_t>(line, 1), bad.what());
  }
  return reader.release();
}

std::string printable(std::string_view text) {
  std::string out;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || byte == 0x7f) {
      out += fmt::format("\\x{:02x}", byte);
    } else {
      out += c;
    }
  }
  return out;
}

}  // namespace lockstep::trace
