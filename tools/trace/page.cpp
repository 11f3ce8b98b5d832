#include "trace/page.hpp"

#include <cstdint>
#include <ostream>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include <lockstep/pram/json.hpp>

#include "trace/describe.hpp"

namespace lockstep::trace {
namespace {

constexpr std::string_view data_mark = "<!-- data -->";

/// In JSON a '<' can stand only inside a string, where its escape means the same and ends no
/// element.
void write_inert(std::ostream& out, std::string_view json) {
  for (std::size_t at = json.find('<'); at != std::string_view::npos; at = json.find('<')) {
    out << json.substr(0, at) << "\\u003c";
    json.remove_prefix(at + 1);
  }
  out << json;
}

template <class Items, class Write>
void write_list(std::ostream& out, const Items& items, const Write& write) {
  out << '[';
  for (bool first = true; const auto& item : items) {
    if (!first) out << ',';
    first = false;
    write(item);
  }
  out << ']';
}

/// One list of numbers for each field, which is a fifth of the trace's size and loads quickly.
void write_accesses(std::ostream& out, const Selection& selection) {
  using Access = Selection::Access;
  const auto column = [&](std::string_view opening, const auto& field) {
    out << opening;
    write_list(out, selection.accesses(),
               [&](const Access& access) { out << std::to_string(field(access)); });
  };
  std::uint64_t previous = 0;
  column(R"({"tickGap":)",
         [&](const Access& access) { return access.tick - std::exchange(previous, access.tick); });
  column(R"(,"processor":)", [](const Access& access) { return access.processor; });
  column(R"(,"taskOffset":)", [](const Access& access) { return access.task - access.processor; });
  column(R"(,"kind":)", [](const Access& access) {
    return access.operation == Operation::read ? 0 : access.lost ? 2 : 1;
  });
  column(R"(,"array":)", [](const Access& access) { return access.array; });
  column(R"(,"index":)", [](const Access& access) { return access.index; });
  column(R"(,"value":)", [](const Access& access) { return access.value_id; });
  out << '}';
}

/// tools/viewer/page/trace.js declares the type of this object.
void write_run(std::ostream& out, std::string_view title, const Outline& outline,
               const Selection& selection) {
  const Header& header = outline.header;
  const Query& query = selection.query();
  const bool narrowed = query.steps || query.processor || query.phase;
  std::vector<std::string> notes = caveats(outline);
  if (narrowed) notes.emplace_back("Filtered: the page holds only the accesses that were chosen.");
  out << fmt::format(
      R"({{"title":{},"program":{},"n":{},"model":"{}","processors":{},"work":{},"filtered":{},)"
      R"("caveats":{},"steps":{},"arrays":{},"conflict":)",
      json_string(title), json_string(header.program), header.n, name_of(header.model),
      header.processors, outline.counted.work, narrowed || !header.filter.keeps_all(),
      strings_json(notes), steps_json(outline, {}), arrays_json(outline));
  write_inert(out, outline.conflict ? to_json(*outline.conflict) : "null");
  out << R"(,"phases":)";
  write_list(out, outline.phases, [&](const PhaseRecord& phase) {
    out << fmt::format(
        R"({{"name":{},"simulated":{},"depth":{},"begin":{},"end":{},"time":{},"work":{}{}}})",
        json_string(phase.name), phase.simulated, phase.depth, phase.begin, phase.end, phase.time,
        phase.work, share_json(outline, phase.group));
  });
  out << R"(,"version":)" << std::to_string(header.version) << R"(,"groups":)";
  write_list(out, std::span(outline.groups).subspan(1), [&](const GroupRecord& group) {
    out << fmt::format(R"({{"first":{},"processors":{},"begin":{},"end":{}}})", group.first,
                       group.processors, group.begin, group.end);
  });
  out << R"(,"sources":)";
  write_list(out, outline.sources, [&](const auto& source) {
    out << fmt::format(R"({{"source":{},"firstLine":{},"text":{}}})", json_string(source.first),
                       source.second.first_line, json_string(source.second.text));
  });
  out << R"(,"initialValues":)";
  std::size_t array = 0;
  write_list(out, outline.arrays, [&](const ArrayRecord&) {
    write_list(out, selection.initial_values(array++),
               [&](std::size_t id) { out << std::to_string(id); });
  });
  out << R"(,"accesses":)";
  write_accesses(out, selection);
  out << '}';
}

}  // namespace

void write_page(std::ostream& out, std::string_view title, const Outline& outline,
                const Selection& selection) {
  const std::size_t mark = page_template.find(data_mark);
  out << page_template.substr(0, mark) << R"(<script id="run" type="application/json">)";
  write_run(out, title, outline, selection);
  // Values stay text, one to a line, because JavaScript would round 64-bit integers.
  out << "</script>\n"
      << R"(<script id="values" type="text/plain">)";
  for (const std::string_view value : selection.values()) {
    write_inert(out, value);
    out << '\n';
  }
  out << "</script>" << page_template.substr(mark + data_mark.size());
}

}  // namespace lockstep::trace
