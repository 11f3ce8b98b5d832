#include <lockstep/geometry/request/feature_rows.hpp>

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

/// A table, or else the distances of some rows as its only column.
class Figures {
 public:
  explicit Figures(const requests::FigureTable& table,
                   std::span<const requests::MatchRow> rows = {})
      : cells_(table.cells), rows_(rows), columns_(table.columns) {
    static const std::string distance = "distance";
    if (columns_.empty()) columns_ = {&distance, 1};
  }

  /// Like the others, it begins with a comma.
  [[nodiscard]] std::string header() const {
    std::string line;
    for (const std::string& column : columns_) line.append(",").append(column);
    return line;
  }
  [[nodiscard]] std::string csv(std::size_t row) const {
    std::string line;
    for (std::size_t k = 0; k < columns_.size(); ++k) line.append(",").append(cell(row, k, ""));
    return line;
  }
  [[nodiscard]] std::string json(std::size_t row) const {
    std::string members;
    for (std::size_t k = 0; k < columns_.size(); ++k)
      members += fmt::format(R"(,"{}":{})", columns_[k], cell(row, k, "null"));
    return members;
  }

 private:
  [[nodiscard]] std::string cell(std::size_t row, std::size_t k, const char* none) const {
    const double figure = cells_.empty() ? rows_[row].distance : cells_[row * columns_.size() + k];
    return is_nan(figure) ? none : json_number(figure);
  }

  std::span<const double> cells_;
  std::span<const requests::MatchRow> rows_;
  std::span<const std::string> columns_;
};

}  // namespace

std::string rows_as_csv(const requests::FigureTable& table, std::span<const Feature> features) {
  const Figures figures(table);
  std::string text = "name" + figures.header() + "\n";
  for (std::size_t i = 0; i < features.size(); ++i)
    text.append(csv_name(features, i)).append(figures.csv(i)).append("\n");
  return text;
}

std::string row_as_json(const requests::FigureTable& table, std::span<const Feature> features,
                        std::size_t row) {
  return R"("name":)" + json_string(features[row].name) + Figures(table).json(row);
}

void add_rows(requests::Field& result, const requests::FigureTable& table,
              std::span<const Feature> features) {
  std::string list = "[";
  for (std::size_t i = 0; i < features.size(); ++i)
    append_item(list, "{" + row_as_json(table, features, i) + "}");
  result.items.emplace_back("features", list += ']', requests::Field::Kind::encoded);
}

std::string rows_as_csv(const requests::Answer& answer, std::span<const Feature> of_a,
                        std::span<const Feature> of_b) {
  const Figures figures(answer.figures, answer.rows);
  std::string text = "a,b" + figures.header() + "\n";
  for (std::size_t i = 0; i < answer.rows.size(); ++i) {
    text += fmt::format("{},{}{}\n", csv_name(of_a, answer.rows[i].a),
                        csv_name(of_b, answer.rows[i].b), figures.csv(i));
  }
  return text;
}

std::string row_as_json(const requests::Answer& answer, std::span<const Feature> of_a,
                        std::span<const Feature> of_b, std::size_t row) {
  const auto name = [](std::span<const Feature> features, std::size_t position) {
    return position < features.size() ? json_string(features[position].name) : "null";
  };
  return fmt::format(R"("a":{},"b":{}{})", name(of_a, answer.rows[row].a),
                     name(of_b, answer.rows[row].b),
                     Figures(answer.figures, answer.rows).json(row));
}

void add_rows(requests::Answer& answer, std::span<const Feature> of_a,
              std::span<const Feature> of_b) {
  std::string matches = "[", only_a = "[", only_b = "[";
  for (std::size_t i = 0; i < answer.rows.size(); ++i) {
    const auto [a, b, distance] = answer.rows[i];
    if (a >= of_a.size()) {
      append_item(only_b, json_string(of_b[b].name));
    } else if (b >= of_b.size()) {
      append_item(only_a, json_string(of_a[a].name));
    } else {
      append_item(matches, "{" + row_as_json(answer, of_a, of_b, i) + "}");
    }
  }
  requests::Field& result = answer.result;
  constexpr auto encoded = requests::Field::Kind::encoded;
  result.items.emplace_back("matches", matches += ']', encoded);
  result.items.emplace_back("unmatched_a", only_a += ']', encoded);
  result.items.emplace_back("unmatched_b", only_b += ']', encoded);
}

}  // namespace lockstep::detail
