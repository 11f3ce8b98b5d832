// Feeds the trace reader and all that `lockstep trace` does with its records.
// Any input must be read or give a `TraceError`.
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>

#include "trace/describe.hpp"
#include "trace/page.hpp"
#include "trace/perfetto.hpp"
#include "trace/replay.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace lockstep::trace;
  std::istringstream in(std::string(reinterpret_cast<const char*>(data), size));
  std::ostringstream out;
  Replay replay;
  Selection selection({}, Selection::Contents::wanted);
  PerfettoWriter events(out, {});
  try {
    const Outline outline = read_trace(in, "input", {&replay, &selection, &events});
    out << summary(outline) << arrays_json(outline) << strings_json(caveats(outline))
        << step_tables(outline, selection, {0, 3}) << steps_json(outline, selection.query())
        << access_log(outline, selection) << accesses_json(outline, selection);
    write_page(out, "input", outline, selection);
  } catch (const TraceError& error) {
    if (!std::string_view(error.what()).starts_with("input")) std::abort();
  }
  return 0;
}
