#include "command/trace_options.hpp"

#include <algorithm>
#include <cstdio>
#include <sstream>
#include <stdexcept>

#include <fmt/core.h>

#include "command/output_file.hpp"
#include "trace/page.hpp"

namespace lockstep::tools {
namespace {

constexpr unsigned mib_bits = 20;
constexpr std::uint64_t largest_limit_mib = std::uint64_t{1} << 30U;
/// The trace for a page is held in memory. This much has about as many accesses as a page takes.
constexpr std::uint64_t page_limit_mib = 160;

void write_page_of(std::istream& in, const std::string& path, const std::string& program,
                   OutputFile& page) {
  trace::Selection selection({}, trace::Selection::Contents::wanted);
  const trace::Outline outline = trace::read_trace(in, path, {&selection});
  trace::write_page(page.stream(), program, outline, selection);
  page.commit();
}

}  // namespace

std::optional<NumberRange> parse_range(std::string_view option, std::string_view text) {
  if (text.empty()) return std::nullopt;
  const auto read_bound = [](std::string_view digits, std::int64_t& bound) {
    if (!digits.empty()) bound = parse_number<std::int64_t>(digits).value_or(-1);
    return bound >= 0;
  };
  const std::size_t colon = text.find(':');
  NumberRange range;
  if (!read_bound(text.substr(0, colon), range.first) ||
      !read_bound(colon == std::string_view::npos ? text : text.substr(colon + 1), range.last) ||
      range.last < range.first) {
    throw std::invalid_argument(fmt::format(
        "{}: '{}' is not a number or a rising range such as 3:7, 3: or :7", option, text));
  }
  return range;
}

void RecordingOptions::declare(Arguments& arguments) {
  arguments.output_file("--trace", path_, "Record a simulated run in this file, for 'trace'");
  arguments.output_file("--html", html_, "Write a page on which to watch a simulated run");
  arguments.flag("--no-source", omits_source_,
                 "Keep the steps' source out of the trace and the page");
  arguments.choice("--trace-level", level_, {"accesses", "steps"},
                   "Record every access, or the steps alone");
  arguments.text("--trace-phase", phase_, "Record accesses only in phases with this in their name");
  arguments.text("--trace-steps", steps_, "Record accesses only in the steps A:B");
  arguments.text("--trace-processors", processors_, "Record accesses only of the processors A:B");
  arguments.integer("--trace-limit", limit_mib_, 1, largest_limit_mib,
                    fmt::format("Stop recording at this many MiB (default: {})",
                                TraceOptions().max_bytes >> mib_bits));
}

bool RecordingOptions::wanted() const {
  const bool records = !path_.empty() || !html_.empty();
  if (!records && (!filter().keeps_all() || limit_mib_ > 0)) {
    throw std::invalid_argument(
        "the options that begin with --trace- need --trace FILE or --html FILE");
  }
  return records;
}

TraceFilter RecordingOptions::filter() const {
  return {level_ == "steps", phase_, parse_range("--trace-steps", steps_),
          parse_range("--trace-processors", processors_)};
}

void RecordingOptions::warn_of_gaps(const TraceRecorder& recorder,
                                    const TraceOptions& options) const {
  const std::string& name = path_.empty() ? html_ : path_;
  if (recorder.reached_limit()) {
    fmt::print(stderr,
               "warning: {} ends early, at the limit of {} MiB. {} less with --trace-level, "
               "--trace-phase, --trace-steps or --trace-processors\n",
               name, options.max_bytes >> mib_bits,
               html_.empty() ? "Raise --trace-limit, or record" : "Record");
  } else if (recorder.accesses_recorded() == 0 && !options.filter.keeps_all() &&
             !options.filter.steps_only) {
    fmt::print(stderr, "warning: no access passed the filters of {}\n", name);
  }
}

Cost RecordingOptions::record(std::size_t processors, Model model, TraceOptions options,
                              const std::function<void(Simulator&)>& work) const {
  options.filter = filter();
  if (limit_mib_ > 0) options.max_bytes = limit_mib_ << mib_bits;
  if (!html_.empty()) options.max_bytes = std::min(options.max_bytes, page_limit_mib << mib_bits);
  if (!omits_source_) options.source_of = source_of;
  std::optional<OutputFile> file;
  std::optional<OutputFile> page;
  if (!path_.empty()) file.emplace(path_);
  if (!html_.empty()) page.emplace(html_);
  std::stringstream held;
  std::ostream& out = file && !page ? file->stream() : held;
  TraceRecorder recorder(out, processors, model, options);
  const auto keep_files = [&] {
    if (file && page) file->stream() << held.view();
    if (file) file->commit();
    if (page) write_page_of(held, html_, options.program, *page);
    warn_of_gaps(recorder, options);
  };
  try {
    work(recorder.machine());
    recorder.finish();
  } catch (const ConflictError&) {
    keep_files();
    throw;
  } catch (const std::runtime_error&) {
    if (file && !file->stream()) file->commit();  // Fails, with the file's name and the cause.
    throw;
  }
  keep_files();
  return recorder.machine().cost();
}

}  // namespace lockstep::tools
