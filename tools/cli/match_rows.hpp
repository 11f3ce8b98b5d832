// The table that `pairs` and `nearest` print.
#pragma once

#include <span>
#include <string_view>

#include "command/report.hpp"

namespace lockstep::tools {

/// An empty name stands for a missing partner, and NaN for no distance.
struct MatchRow {
  std::string_view a;
  std::string_view b;
  double distance;
};

/// As CSV, with the report on standard error; or as the report's members `matches`, `unmatched_a`
/// and `unmatched_b`.
void print_matches(std::span<const MatchRow> rows, Report& report, Output output);

}  // namespace lockstep::tools
