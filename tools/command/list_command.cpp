// lockstep list: the programs with their claims and input families.
#include <fmt/format.h>

#include <lockstep/pram/json.hpp>

#include "command/command_line.hpp"
#include "command/registry.hpp"
#include "command/report.hpp"
#include "trace/describe.hpp"

namespace lockstep::tools {
namespace {

ExitStatus list(Output output) {
  Report report;
  std::vector<std::string> entries;
  for (const Program& program : programs()) {
    const Claim& claim = program.claim;
    entries.push_back(fmt::format(
        R"({{"name":{},"summary":{},{},"inputs":{},"values":{}}})", json_string(program.name),
        json_string(program.summary), detail::json_members(claim),
        trace::strings_json(program.families), json_string(program.intake.what)));
    report.line(fmt::format("{:<25}{}", program.name, program.summary));
    report.line(fmt::format("{:<25}{}", "", claim.text()));
    report.line(fmt::format("{:<25}inputs: {}", "", fmt::join(program.families, ", ")));
    if (program.intake.size)
      report.line(fmt::format("{:<25}--values: {}", "", program.intake.what));
  }
  report.field("programs", fmt::format("[{}]", fmt::join(entries, ",")));
  report.print(output);
  return ExitStatus::success;
}

}  // namespace

Action declare_list(Arguments& /*arguments*/) { return list; }

}  // namespace lockstep::tools
