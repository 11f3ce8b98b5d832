#include <lockstep/geometry/request/match_rows.hpp>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/numbers/strict_arithmetic.hpp>
#include <lockstep/pram/json.hpp>

namespace lockstep::detail {
namespace {

/// A spreadsheet runs what looks like a formula, even in quotes, unless an apostrophe leads it.
std::string csv_name(std::span<const Feature> features, std::size_t position) {
  if (position >= features.size()) return "";
  const std::string& name = features[position].name;
  const bool is_formula = name.find_first_of("=+-@\t\r") == 0 && !to_number(name);
  std::string cell = is_formula ? "\"'" : "\"";
  for (const char c : name) cell.append(c == '"' ? 2 : 1, c);
  return cell.append("\"");
}

void append_item(std::string& list, std::string_view item) {
  list.append(list.size() == 1 ? "" : ",").append(item);
}

}  // namespace

std::string rows_as_csv(std::span<const requests::MatchRow> rows, std::span<const Feature> of_a,
                        std::span<const Feature> of_b) {
  std::string table = "a,b,distance\n";
  for (const auto& [a, b, distance] : rows) {
    table += fmt::format("{},{},{}\n", csv_name(of_a, a), csv_name(of_b, b),
                         is_nan(distance) ? "" : json_number(distance));
  }
  return table;
}

void add_rows(requests::Field& result, std::span<const requests::MatchRow> rows,
              std::span<const Feature> of_a, std::span<const Feature> of_b) {
  std::string matches = "[", only_a = "[", only_b = "[";
  for (const auto& [a, b, distance] : rows) {
    if (a >= of_a.size()) {
      append_item(only_b, json_string(of_b[b].name));
    } else if (b >= of_b.size()) {
      append_item(only_a, json_string(of_a[a].name));
    } else {
      append_item(matches, fmt::format(R"({{"a":{},"b":{},"distance":{}}})",
                                       json_string(of_a[a].name), json_string(of_b[b].name),
                                       is_nan(distance) ? "null" : json_number(distance)));
    }
  }
  constexpr auto encoded = requests::Field::Kind::encoded;
  result.items.emplace_back("matches", matches += ']', encoded);
  result.items.emplace_back("unmatched_a", only_a += ']', encoded);
  result.items.emplace_back("unmatched_b", only_b += ']', encoded);
}

}  // namespace lockstep::detail
