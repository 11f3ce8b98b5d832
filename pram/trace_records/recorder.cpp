#include <lockstep/pram/trace.hpp>

#include <exception>
#include <iterator>
#include <ostream>
#include <set>
#include <stdexcept>
#include <string_view>
#include <vector>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>
#include <lockstep/pram/trace_records/checksum.hpp>
#include <lockstep/pram/trace_records/excerpt.hpp>

namespace lockstep {
namespace {

constexpr std::size_t buffer_bytes = 1 << 16;
constexpr std::size_t contents_line_bytes = 1 << 14;
constexpr std::size_t closing_lines_bytes = 1 << 12;
/// A filter is for a large run, whose input alone could fill the trace.
constexpr std::size_t most_filtered_contents = 4096;

std::string filter_json(const TraceFilter& filter) {
  if (filter.keeps_all()) return "null";
  std::string json = fmt::format(R"({{"level":"{}")", filter.steps_only ? "steps" : "accesses");
  if (!filter.phase.empty()) json += ",\"phase\":" + json_string(filter.phase);
  const auto add_range = [&](std::string_view key, const std::optional<NumberRange>& range) {
    if (!range) return;
    json += fmt::format(R"(,"{}":[{},{}])", key, range->first,
                        range->last == NumberRange().last ? "null" : std::to_string(range->last));
  };
  add_range("steps", filter.steps);
  add_range("processors", filter.processors);
  return json + "}";
}

}  // namespace

class detail::TraceWriter final : public Observer {
 public:
  TraceWriter(std::ostream& out, std::size_t processors, Model model, const TraceOptions& options)
      : out_(out),
        filter_(options.filter),
        max_bytes_(options.max_bytes),
        source_of_(options.source_of),
        phase_kept_{keeps_phase("main")},
        machine_(processors, model, this) {
    buffer_ =
        fmt::format(R"({{"format":"lockstep-trace","version":{},"program":{},"n":{},"model":"{}",)"
                    R"("processors":{},"filter":{}}})"
                    "\n",
                    trace_version, json_string(options.program), options.n, name_of(model),
                    processors, filter_json(filter_));
  }

  Simulator& machine() { return machine_; }
  [[nodiscard]] std::uint64_t accesses() const { return accesses_; }
  [[nodiscard]] bool reached_limit() const { return reached_limit_; }

  void finish() {
    const bool failed = in_step_ || std::uncaught_exceptions() > exceptions_at_start_;
    end(failed ? "failed" : "finished");
    require_good_stream();
  }

  void array_created(const ArrayInfo& array, bool loaded) override {
    record(R"({{"type":"array","name":{},"size":{},"loaded":{}}})", json_string(array.name),
           array.size, loaded);
    const bool small = !filter_.steps_only && array.size <= most_filtered_contents;
    if (loaded && (filter_.keeps_all() || small)) record_contents(array);
    flush_if_full();
  }

  void array_freed(const ArrayInfo& array) override {
    record(R"({{"type":"free","array":{}}})", json_string(array.name));
  }

  void phase_opened(const std::string& name, bool simulated, std::uint64_t tick) override {
    if (in_step_) return;
    phase_kept_.push_back(keeps_phase(name));
    record(R"({{"type":"phase","name":{},"simulated":{},"tick":{}}})", json_string(name), simulated,
           tick);
    flush_if_full();
  }

  void phase_closed(const std::string& /*name*/, std::uint64_t tick) override {
    if (in_step_) return;  // An exception has left the step, and the trace ends inside it.
    phase_kept_.pop_back();
    record(R"({{"type":"phase-end","tick":{}}})", tick);
  }

  void step_began(std::uint64_t step, const Label& label, std::size_t tasks,
                  std::uint64_t tick) override {
    const std::string source = recorded_source(label);
    in_step_ = true;
    record(R"({{"type":"step","step":{},"label":{},"source":{},"tasks":{},"tick":{}}})", step,
           json_string(label.text), source, tasks, tick);
    flush_if_full();
  }

  void step_ended(std::uint64_t time, std::uint64_t work) override {
    in_step_ = false;
    record(R"({{"type":"step-end","time":{},"work":{}}})", time, work);
  }

  void array_shown(const ArrayInfo& array, ShownAs meaning, const ShowOptions& options) override {
    std::string more;
    if (!options.field.empty()) more += ",\"field\":" + json_string(options.field);
    if (options.count > 0) more += fmt::format(",\"count\":{}", options.count);
    record(R"({{"type":"meaning","array":{},"shown_as":"{}"{}}})", json_string(array.name),
           name_of(meaning), more);
  }

  void forked(const Label& label, std::size_t groups, std::uint64_t tick) override {
    record(R"({{"type":"fork","label":{},"source":{},"groups":{},"tick":{}}})",
           json_string(label.text), recorded_source(label), groups, tick);
  }

  void group_began(std::size_t first_processor, std::size_t processors,
                   std::uint64_t tick) override {
    record(R"({{"type":"group","first":{},"processors":{},"tick":{}}})", first_processor,
           processors, tick);
    flush_if_full();
  }

  void group_ended(std::uint64_t tick) override {
    record(R"({{"type":"group-end","tick":{}}})", tick);
  }

  void joined(std::uint64_t tick) override { record(R"({{"type":"join","tick":{}}})", tick); }

  /// As with a step that an exception has left, the trace ends inside it.
  void group_failed() override { in_step_ = true; }

  void accessed(const Access& access) override {
    if (!recording() || !keeps(access)) return;
    value_.clear();
    access.array->append_value(value_, access.value);
    const bool kept = record(
        R"({{"step":{},"tick":{},"processor":{},{}"op":"{}","array":{},"index":{},)"
        R"("value":{}{}}})",
        access.step, access.tick, access.processor,
        access.task == access.processor ? "" : fmt::format(R"("task":{},)", access.task),
        access.operation == Operation::read ? "read" : "write", json_string(access.array->name),
        access.index, value_, access.contended ? R"(,"contended":true)" : "");
    if (!kept) return;
    ++accesses_;
    checksum_.add(access.index, value_);
    flush_if_full();
  }

  void conflict_found(const Conflict& conflict) override {
    if (ended_) return;
    buffer_ += fmt::format("{{\"type\":\"conflict\",\"conflict\":{}}}\n", to_json(conflict));
    end("conflict");
  }

 private:
  [[nodiscard]] bool recording() const { return !ended_ && !reached_limit_; }

  /// The label's place as JSON. At its first use, the lines around it are recorded.
  std::string recorded_source(const Label& label) {
    std::string source = json_string(fmt::format("{}:{}", label.file, label.line));
    if (!source_of_ || !recording() || !recorded_sources_.insert(source).second) return source;
    const std::string file = source_of_(label.file);
    const Excerpt excerpt = excerpt_around(file, static_cast<std::size_t>(label.line));
    if (!excerpt.text.empty()) {
      record(R"({{"type":"source","source":{},"first_line":{},"text":{}}})", source,
             excerpt.first_line, json_string(excerpt.text));
    }
    return source;
  }

  [[nodiscard]] bool keeps_phase(std::string_view name) const {
    return name.find(filter_.phase) != std::string_view::npos;
  }

  [[nodiscard]] bool keeps(const Access& access) const {
    return !filter_.steps_only && phase_kept_.back() &&
           (!filter_.steps || filter_.steps->contains(static_cast<std::int64_t>(access.step))) &&
           (!filter_.processors ||
            (access.task != control_code && filter_.processors->contains(access.processor)));
  }

  /// Adds a line unless it would pass the limit. Leaves the stream alone, so destructors may call
  /// it.
  template <class... Arguments>
  bool record(std::string_view format, const Arguments&... arguments) {
    if (!recording()) return false;
    const std::size_t before = buffer_.size();
    fmt::vformat_to(std::back_inserter(buffer_), format, fmt::make_format_args(arguments...));
    buffer_ += '\n';
    if (flushed_bytes_ + buffer_.size() + closing_lines_bytes <= max_bytes_) return true;
    buffer_.resize(before);
    buffer_ += fmt::format("{{\"type\":\"limit\",\"bytes\":{}}}\n", max_bytes_);
    reached_limit_ = true;
    return false;
  }

  void record_contents(const ArrayInfo& array) {
    for (std::size_t index = 0; index < array.size;) {
      const std::size_t first = index;
      TraceChecksum with_line = checksum_;
      std::string values;
      for (; index < array.size && values.size() < contents_line_bytes; ++index) {
        value_.clear();
        array.append_value(value_, array.cell(index));
        with_line.add(index, value_);
        values.append(index == first ? "" : ",").append(value_);
      }
      if (!record(R"({{"type":"contents","array":{},"index":{},"values":[{}]}})",
                  json_string(array.name), first, values)) {
        return;
      }
      checksum_ = with_line;
      flush_if_full();
    }
  }

  /// The totals are the simulator's own, so that a replay checks them against the records.
  void end(std::string_view status) {
    if (ended_) return;
    ended_ = true;
    const Cost cost = machine_.cost();
    buffer_ += fmt::format(
        R"({{"type":"end","status":"{}","time":{},"work":{},"steps":{},"memory":{},)"
        R"("accesses":{},"checksum":"{:016x}"}})"
        "\n",
        status, cost.time, cost.work, cost.steps, cost.memory, accesses_, checksum_.sum());
    flush();
    out_.flush();
  }

  void flush() {
    out_.write(buffer_.data(), static_cast<std::streamsize>(buffer_.size()));
    flushed_bytes_ += buffer_.size();
    buffer_.clear();
  }

  void flush_if_full() {
    if (buffer_.size() < buffer_bytes) return;
    flush();
    require_good_stream();
  }

  void require_good_stream() const {
    if (!out_) throw std::runtime_error("the trace cannot be written");
  }

  std::ostream& out_;
  TraceFilter filter_;
  std::uint64_t max_bytes_;
  decltype(TraceOptions::source_of) source_of_;
  std::set<std::string> recorded_sources_;
  std::vector<bool> phase_kept_;  // One for each open phase.
  std::string buffer_;
  std::string value_;
  std::uint64_t flushed_bytes_ = 0;
  std::uint64_t accesses_ = 0;
  TraceChecksum checksum_;
  bool in_step_ = false;
  bool reached_limit_ = false;
  bool ended_ = false;
  int exceptions_at_start_ = std::uncaught_exceptions();
  Simulator machine_;  // Last, because it must not outlive its observer's members.
};

TraceRecorder::TraceRecorder(std::ostream& out, std::size_t processors, Model model,
                             const TraceOptions& options)
    : writer_(std::make_unique<detail::TraceWriter>(out, processors, model, options)) {}

TraceRecorder::~TraceRecorder() {
  try {
    finish();
  } catch (const std::exception&) {
    // The stream's state still shows the failure.
  }
}

Simulator& TraceRecorder::machine() { return writer_->machine(); }
void TraceRecorder::finish() { writer_->finish(); }
std::uint64_t TraceRecorder::accesses_recorded() const { return writer_->accesses(); }
bool TraceRecorder::reached_limit() const { return writer_->reached_limit(); }

}  // namespace lockstep
