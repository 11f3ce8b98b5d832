#include "cli/match_rows.hpp"

#include <cstdio>
#include <string>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/numbers/strict_arithmetic.hpp>
#include <lockstep/pram/json.hpp>

namespace lockstep::tools {
namespace {

/// A spreadsheet runs what looks like a formula, even in quotes, unless an apostrophe leads it.
std::string csv_text(std::string_view name) {
  if (name.empty()) return "";
  const bool is_formula = name.find_first_of("=+-@\t\r") == 0 && !detail::to_number(name);
  std::string cell = is_formula ? "\"'" : "\"";
  for (const char c : name) cell.append(c == '"' ? 2 : 1, c);
  return cell.append("\"");
}

void append_item(std::string& list, std::string_view item) {
  list.append(list.empty() ? "" : ",").append(item);
}

}  // namespace

void print_matches(std::span<const MatchRow> rows, Report& report, Output output) {
  if (output == Output::text) {
    fmt::print("a,b,distance\n");
    for (const auto& [a, b, distance] : rows) {
      fmt::print("{},{},{}\n", csv_text(a), csv_text(b),
                 detail::is_nan(distance) ? "" : json_number(distance));
    }
    std::fflush(stdout);
    return report.print_aside();
  }
  std::string matches;
  std::string only_a;
  std::string only_b;
  for (const auto& [a, b, distance] : rows) {
    if (a.empty() || b.empty()) {
      append_item(a.empty() ? only_b : only_a, json_string(a.empty() ? b : a));
      continue;
    }
    append_item(matches,
                fmt::format(R"({{"a":{},"b":{},"distance":{}}})", json_string(a), json_string(b),
                            detail::is_nan(distance) ? "null" : json_number(distance)));
  }
  report.field("matches", fmt::format("[{}]", matches));
  report.field("unmatched_a", fmt::format("[{}]", only_a));
  report.field("unmatched_b", fmt::format("[{}]", only_b));
  report.print(output);
}

}  // namespace lockstep::tools
