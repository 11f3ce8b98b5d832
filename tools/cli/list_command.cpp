// lockstep list: the programs with their claims and input families.
#include <fmt/format.h>

#include <lockstep/pram/json.hpp>

#include "cli/command.hpp"
#include "cli/report.hpp"
#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

ExitStatus list(Output output) {
  Report report;
  std::vector<std::string> entries;
  for (const Program& program : programs()) {
    const Claim& claim = program.claim;
    entries.push_back(fmt::format(R"({{"name":"{}","summary":{},{},"inputs":["{}"]}})",
                                  program.name, json_string(program.summary),
                                  detail::json_members(claim),
                                  fmt::join(program.families, R"(",")")));
    report.line(fmt::format("{:<22}{}", program.name, program.summary));
    report.line(fmt::format("{:<22}{}", "", claim.text()));
    report.line(fmt::format("{:<22}inputs: {}", "", fmt::join(program.families, ", ")));
  }
  report.field("programs", fmt::format("[{}]", fmt::join(entries, ",")));
  report.print(output);
  return ExitStatus::success;
}

const AddCommand command({"list",
                          "Show the programs that 'run' knows",
                          {"lockstep list"},
                          [](Arguments&) { return list; }});

}  // namespace
}  // namespace lockstep::tools
