// lockstep trace: summarises, queries, checks and converts a recorded run.
#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <memory>
#include <optional>
#include <stdexcept>
#include <system_error>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

#include "command/command_line.hpp"
#include "command/output_file.hpp"
#include "command/progress.hpp"
#include "command/report.hpp"
#include "command/trace_options.hpp"
#include "trace/describe.hpp"
#include "trace/page.hpp"
#include "trace/perfetto.hpp"
#include "trace/replay.hpp"

namespace lockstep::tools {
namespace {

using trace::Outline;
using trace::Query;
using trace::Selection;

struct TraceArguments {
  std::string file;
  std::string steps;
  std::string processor;
  std::string cell;
  std::string phase;
  std::string html;
  std::string perfetto;
  bool check = false;

  [[nodiscard]] bool converts() const { return !html.empty() || !perfetto.empty(); }
};

Query query_of(const TraceArguments& arguments) {
  Query query{parse_range("--step", arguments.steps)};
  if (!arguments.phase.empty()) query.phase = arguments.phase;
  if (!arguments.processor.empty()) {
    query.processor = arguments.processor == "control"
                          ? control_code
                          : parse_number<std::int64_t>(arguments.processor);
    if (!query.processor || *query.processor < control_code) {
      throw std::invalid_argument(fmt::format(
          "--processor: '{}' is neither a processor's number nor 'control'", arguments.processor));
    }
  }
  if (const std::string_view cell = arguments.cell; !cell.empty()) {
    const std::size_t bracket = cell.rfind('[');
    const auto index =
        parse_number<std::uint64_t>(cell.substr(bracket + 1, cell.size() - bracket - 2));
    if (bracket == std::string_view::npos || !cell.ends_with(']') || !index) {
      throw std::invalid_argument(
          fmt::format("--cell: '{}' is not of the form ARRAY[INDEX], such as 'values[3]'", cell));
    }
    if (arguments.converts()) {
      throw std::invalid_argument("--cell does not go with --html or --perfetto");
    }
    query.cell = {std::string(cell.substr(0, bracket)), *index};
  }
  return query;
}

std::ifstream open_trace(const TraceArguments& arguments) {
  std::ifstream in(arguments.file, std::ios::binary);
  if (!in || std::filesystem::is_directory(arguments.file)) {
    throw std::runtime_error(fmt::format("{}: cannot read: {}", arguments.file,
                                         std::generic_category().message(in ? EISDIR : errno)));
  }
  return in;
}

std::size_t array_of(const trace::CellName& cell, const Outline& outline) {
  const auto found = std::find_if(outline.arrays.begin(), outline.arrays.end(),
                                  [&](const auto& array) { return array.name == cell.array; });
  if (found == outline.arrays.end()) {
    throw std::invalid_argument(fmt::format(
        "--cell: the trace has no array '{}'; without options, its arrays are listed", cell.array));
  }
  if (cell.index >= found->size) {
    throw std::invalid_argument(fmt::format("--cell: '{}' has {} cells", cell.array, found->size));
  }
  return static_cast<std::size_t>(found - outline.arrays.begin());
}

void require_in_trace(const Query& query, const Outline& outline, const Selection& selection) {
  if (query.steps && selection.accesses().empty() &&
      query.steps->first >= std::ssize(outline.steps)) {
    throw std::invalid_argument(
        fmt::format("--step: the trace has {} steps, numbered from 0", outline.steps.size()));
  }
  const auto is_chosen = [&](const trace::PhaseRecord& phase) { return query.covers(phase); };
  if (query.phase && std::ranges::none_of(outline.phases, is_chosen)) {
    throw std::invalid_argument(fmt::format(
        "--phase: no phase has '{}' in its name; without options, the phases are listed",
        *query.phase));
  }
  if (query.processor && std::cmp_greater_equal(*query.processor, outline.header.processors)) {
    throw std::invalid_argument(fmt::format(
        "--processor: the machine has {} processors, numbered from 0", outline.header.processors));
  }
}

void add_summary(Report& report, const Outline& outline) {
  report.field("program", json_string(outline.header.program));
  report.field("n", std::to_string(outline.header.n));
  report.field("machine", json_string(name_of(outline.header.model)));
  report.field("status", json_string(outline.status));
  report.field("cost", to_json(trace::cost_of(outline)));
  report.field("recorded_accesses", std::to_string(outline.counted.accesses));
  report.field("arrays", trace::arrays_json(outline));
  if (outline.conflict) report.field("conflict", to_json(*outline.conflict));
  report.line(trace::summary(outline));
}

void add_answer(Report& report, Output output, const Outline& outline, const Selection& selection) {
  const Query& query = selection.query();
  if (query.cell) {
    const auto initial = selection.initial_values(array_of(*query.cell, outline));
    const std::string_view value = initial.empty() ? "null" : selection.values()[initial[0]];
    report.field("initial", value);
    if (!initial.empty()) report.line(fmt::format("Loaded with {}.", value));
  }
  const bool chooses_steps = query.steps || query.phase;
  if (chooses_steps) report.field("steps", trace::steps_json(outline, query));
  if (output == Output::json) {
    report.field("accesses", trace::accesses_json(outline, selection));
  } else if (chooses_steps && !query.cell && !query.processor) {
    const std::string tables =
        trace::step_tables(outline, selection, query.steps.value_or(NumberRange{}));
    report.line(tables.empty() ? "The trace has no such step." : tables);
  } else {
    report.line(trace::access_log(outline, selection));
  }
}

void add_verdict(Report& report, const std::string& file, const Outline& outline,
                 const trace::Verdict& verdict) {
  if (const auto& fault = verdict.fault) {
    report.field("check", fmt::format(R"({{"passed":false,"line":{},"cause":{}}})", fault->line,
                                      json_string(fault->cause)));
    report.line(fmt::format("{}: line {}: {}", file, fault->line, fault->cause));
    return;
  }
  report.field("check", fmt::format(R"({{"passed":true,"reads":{},"reads_compared":{}}})",
                                    verdict.reads, verdict.reads_compared));
  report.line(
      fmt::format("{} replays: {} of {} reads were compared with the last write, the rule of {} "
                  "holds{}, and {}.",
                  file, verdict.reads_compared, verdict.reads, name_of(outline.header.model),
                  outline.conflict ? " up to the recorded conflict" : "",
                  outline.limit ? "the run's totals cannot be checked" : "the totals match"));
}

ExitStatus examine(const TraceArguments& arguments, Output output) {
  const Query query = query_of(arguments);
  const bool asks =
      !arguments.converts() && (query.steps || query.phase || query.processor || query.cell);
  std::ifstream in = open_trace(arguments);

  std::vector<trace::Listener*> listeners;
  trace::Replay replay;
  if (arguments.check) listeners.push_back(&replay);
  std::unique_ptr<OutputFile> page_file;
  if (!arguments.html.empty()) page_file = std::make_unique<OutputFile>(arguments.html);
  Selection selection(
      query, page_file || query.cell ? Selection::Contents::wanted : Selection::Contents::none);
  if (asks || page_file) listeners.push_back(&selection);
  std::unique_ptr<OutputFile> events_file;
  std::optional<trace::PerfettoWriter> events;
  if (!arguments.perfetto.empty()) {
    events_file = std::make_unique<OutputFile>(arguments.perfetto);
    listeners.push_back(&events.emplace(events_file->stream(), query));
  }
  const Outline outline = [&] {
    Progress progress;
    progress.show("reading the trace");
    return trace::read_trace(in, arguments.file, listeners);
  }();
  require_in_trace(query, outline, selection);

  Report report;
  const std::vector<std::string> caveats = trace::caveats(outline);
  report.field("caveats", trace::strings_json(caveats));
  for (const std::string& caveat : caveats) report.line(caveat);
  if (asks) add_answer(report, output, outline, selection);
  if (!asks && !arguments.check && !arguments.converts()) add_summary(report, outline);
  if (arguments.check) add_verdict(report, arguments.file, outline, replay.verdict());
  if (page_file) {
    const std::string title = std::filesystem::path(arguments.file).filename();
    trace::write_page(page_file->stream(), title, outline, selection);
    page_file->commit();
    report.field("html", json_string(arguments.html));
    report.line(fmt::format("Wrote {}. Open it in a browser.", arguments.html));
  }
  if (events_file) {
    events_file->commit();
    report.field("perfetto", json_string(arguments.perfetto));
    report.line(fmt::format("Wrote {}. Open it in Perfetto.", arguments.perfetto));
  }
  report.print(output);
  return replay.verdict().fault ? ExitStatus::check_failed : ExitStatus::success;
}

}  // namespace

Action declare_trace(Arguments& arguments) {
  const auto given = std::make_shared<TraceArguments>();
  arguments.text("FILE", given->file, "A trace that --trace recorded");
  arguments.text("--step", given->steps, "Print processors against ticks for the steps A:B");
  arguments.text("--phase", given->phase, "The same for the phases with this in their name");
  arguments.text("--processor", given->processor, "Print the log of one processor, or 'control'");
  arguments.text("--cell", given->cell, "Print who wrote and read ARRAY[INDEX], and when");
  arguments.flag("--check", given->check, "Replay the trace: its reads, the model's rule, totals");
  arguments.output_file("--html", given->html, "Write a page on which to watch the run");
  arguments.output_file("--perfetto", given->perfetto, "Write the Trace Event Format");
  return [given](Output output) { return examine(*given, output); };
}

}  // namespace lockstep::tools
