#include "cli/trace_options.hpp"

#include <charconv>
#include <cstdio>
#include <stdexcept>

#include <fmt/core.h>

#include "cli/output_file.hpp"

namespace lockstep::tools {
namespace {

constexpr unsigned mib_bits = 20;
constexpr std::uint64_t largest_limit_mib = std::uint64_t{1} << 30U;

}  // namespace

std::optional<NumberRange> parse_range(std::string_view option, std::string_view text) {
  if (text.empty()) return std::nullopt;
  const auto read_bound = [](std::string_view digits, std::int64_t& bound) {
    const char* end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, bound);
    return digits.empty() || (stop == end && error == std::errc() && bound >= 0);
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
  arguments.output_file("--trace", path_,
                        "Record a simulated run in this file, for 'lockstep trace'");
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
  if (path_.empty() && (!filter().keeps_all() || limit_mib_ > 0)) {
    throw std::invalid_argument("the options that begin with --trace- need --trace FILE");
  }
  return !path_.empty();
}

TraceFilter RecordingOptions::filter() const {
  return {level_ == "steps", phase_, parse_range("--trace-steps", steps_),
          parse_range("--trace-processors", processors_)};
}

Cost RecordingOptions::record(std::size_t processors, Model model, TraceOptions options,
                              const std::function<void(Simulator&)>& work) const {
  options.filter = filter();
  if (limit_mib_ > 0) options.max_bytes = limit_mib_ << mib_bits;
  OutputFile file(path_);
  TraceRecorder recorder(file.stream(), processors, model, options);
  const auto keep_file = [&] {
    file.commit();
    if (recorder.reached_limit()) {
      fmt::print(stderr,
                 "warning: {} ends early, at the limit of {} MiB. Raise --trace-limit, or record "
                 "less with --trace-level, --trace-phase, --trace-steps or --trace-processors\n",
                 path_, options.max_bytes >> mib_bits);
    } else if (recorder.accesses_recorded() == 0 && !options.filter.keeps_all() &&
               !options.filter.steps_only) {
      fmt::print(stderr, "warning: no access passed the filters of {}\n", path_);
    }
  };
  try {
    work(recorder.machine());
    recorder.finish();
  } catch (const ConflictError&) {
    keep_file();
    throw;
  } catch (const std::runtime_error&) {
    if (!file.stream()) file.commit();  // Fails, with the file's name and the cause.
    throw;
  }
  keep_file();
  return recorder.machine().cost();
}

}  // namespace lockstep::tools
