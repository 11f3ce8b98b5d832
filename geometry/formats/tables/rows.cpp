#include <lockstep/geometry/formats/tables/rows.hpp>

#include <algorithm>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/limits.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>

namespace lockstep::detail {
namespace {

bool starts_with_spreadsheet_error(std::string_view text) {
  if (!take(text, "#")) return false;
  const std::string_view word = take_while(text, [](char c) { return c >= 'A' && c <= 'Z'; });
  return word == "NV" || (!word.empty() && !text.empty() && contains("/!?", text.substr(0, 1)));
}

/// The length of the WKT that opens `text`: up to its closing parenthesis, or the line's end.
std::size_t wkt_length(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (is_line_end(text[i])) return i;
    if (text[i] == '(') ++depth;
    if (text[i] == ')' && depth-- <= 1) return i + 1;
    if (std::string_view rest = text.substr(i); depth == 0 && take(rest, "empty")) return i + 5;
  }
  return text.size();
}

std::optional<double> local_number(std::string_view cell, char mark) {
  std::string plain = take(cell, "−") || take(cell, "-") ? "-" : "";
  if (plain.empty()) take(cell, "+");
  const std::string_view first_group = take_while(cell, is_digit);
  plain += first_group;
  const bool may_group = !first_group.empty() && first_group.size() <= 3 && first_group[0] != '0';
  for (const std::string_view gap : {mark == '.' ? "," : ".", " ", "\u00A0", "\u202F", "'", "’"}) {
    if (!may_group || !cell.starts_with(gap)) continue;
    while (take(cell, gap)) {
      const std::string_view group = take_while(cell, is_digit);
      if (group.size() != 3) return std::nullopt;
      plain += group;
    }
    break;
  }
  if (take(cell, {&mark, 1})) {
    const std::string_view decimals = take_while(cell, is_digit);
    if (decimals.empty()) return std::nullopt;
    plain.append(".").append(decimals);
  }
  if (!cell.empty() && to_lower(cell.front()) != 'e') return std::nullopt;
  return to_number(plain.append(cell));
}

}  // namespace

std::size_t Row::width() const {
  std::size_t count = cells.size();
  while (count > 0 && cells[count - 1].empty()) --count;
  return count;
}

bool Row::is_break() const {
  if (!text.starts_with('>')) return false;
  if (cells[0].size() == 1 && text.size() > 1 && is_blank(text[1])) return true;
  const auto is_number = [](std::string_view cell) { return cell_number(cell).has_value(); };
  return std::ranges::count_if(cells, is_number) < 2 && std::ranges::none_of(cells, is_geometry);
}

bool Row::is_comment() const {
  return (text.starts_with('#') || text.starts_with('%')) && !starts_with_spreadsheet_error(text);
}

bool RowReader::ends_cell(char c) const {
  return c == separator_ || is_line_end(c) || (separator_ == blanks && c == '\t');
}

void RowReader::skip_padding() {
  take_while(rest_, [&](char c) { return c == ' ' || (c == '\t' && separator_ != '\t'); });
}

/// A quote that is not closed at the end of a cell is an ordinary character, so that a stray one
/// cannot swallow the rows below it.
std::optional<std::string_view> RowReader::take_quoted() {
  std::size_t close = rest_.find('"', 1);
  while (close != std::string_view::npos && rest_.substr(close, 2) == "\"\"") {
    close = rest_.find('"', close + 2);
  }
  if (close == std::string_view::npos) return std::nullopt;
  const std::string_view start = rest_;
  rest_.remove_prefix(close + 1);
  if (separator_ != blanks) skip_padding();
  if (rest_.empty() || ends_cell(rest_.front())) return trim(start.substr(1, close - 1));
  rest_ = start;
  return std::nullopt;
}

std::string_view RowReader::take_cell() {
  if (rest_.starts_with('"')) {
    if (const auto quoted = take_quoted()) return *quoted;
  }
  // People leave out the quotes around WKT, whose commas and blanks are its own.
  std::size_t length = starts_like_wkt(rest_) ? wkt_length(rest_) : 0;
  while (length < rest_.size() && !ends_cell(rest_[length])) ++length;
  const std::string_view cell = rest_.substr(0, length);
  rest_.remove_prefix(length);
  return trim(cell);
}

bool RowReader::next(Row& row) {
  if (rest_.empty()) return false;
  row.number = ++rows_;
  row.cells.clear();
  skip_padding();
  const char* start = rest_.data();
  const auto at_line_end = [&] { return rest_.empty() || is_line_end(rest_.front()); };
  while (true) {
    if (row.cells.size() == max_columns) {
      source_.fail(start, fmt::format("this row has more than the limit of {} cells", max_columns));
    }
    row.cells.push_back(take_cell());
    if (separator_ == blanks) skip_padding();
    if (at_line_end()) break;
    if (separator_ != blanks) rest_.remove_prefix(1);
    skip_padding();
  }
  row.text = {start, static_cast<std::size_t>(rest_.data() - start)};
  take(rest_, "\r");
  take(rest_, "\n");
  return true;
}

std::string cell_text(std::string_view cell) {
  std::string text;
  for (std::size_t i = 0; i < cell.size(); i += cell.substr(i, 2) == "\"\"" ? 2 : 1) {
    text += cell[i];
  }
  return text;
}

std::optional<double> cell_number(std::string_view cell, DecimalMark mark) {
  // GPS loggers write "3.5W".
  if (cell.size() > 2 && cell.back() >= 'E' && contains("NESW", cell.substr(cell.size() - 1))) {
    const auto angle = is_digit(cell[0]) && contains(cell, ".")
                           ? to_number(trim(cell.substr(0, cell.size() - 1)))
                           : std::nullopt;
    if (angle && mark != DecimalMark::comma)
      return contains("SW", cell.substr(cell.size() - 1)) ? -*angle : *angle;
  }
  if (mark != DecimalMark::comma) {
    if (const auto number = to_number(cell)) return number;
    if (const auto number = local_number(cell, '.')) return number;
  }
  return mark == DecimalMark::point ? std::nullopt : local_number(cell, ',');
}

MarkEvidence find_decimal_mark(const Source& source, char separator,
                               const std::vector<std::size_t>& columns,
                               const std::function<bool(const Row&)>& is_data) {
  std::string_view ambiguous;
  RowReader reader(source, separator);
  for (Row row; reader.next(row);) {
    if (!is_data(row)) continue;
    for (const std::size_t column : columns) {
      const std::string_view cell = row[column];
      if (cell.find_first_of(".,") == std::string_view::npos) continue;
      const bool by_point = cell_number(cell, DecimalMark::point).has_value();
      const bool by_comma = cell_number(cell, DecimalMark::comma).has_value();
      if (by_point != by_comma) return {by_point ? DecimalMark::point : DecimalMark::comma, cell};
      if (by_point && !ambiguous.empty() && contains(cell, ",") != contains(ambiguous, ",")) {
        return {.cell = cell, .is_mixed = true};
      }
      if (by_point && ambiguous.empty()) ambiguous = cell;
    }
  }
  return {.cell = ambiguous};
}

bool is_missing(std::string_view cell) {
  return cell.empty() || is_one_of(cell, "na n/a n.a. null none \\n - ?") ||
         starts_with_spreadsheet_error(cell);
}

bool has_no_value(std::string_view cell) {
  return is_missing(cell) || is_one_of(cell, "nan -nan <na> missing");
}

bool names_a_summary(std::string_view cell) {
  return is_one_of(cell, "total total: totals sum summe gesamt average mean");
}

bool is_geometry(std::string_view cell) {
  return starts_like_wkt(cell) || starts_like_hex_wkb(cell);
}

}  // namespace lockstep::detail
