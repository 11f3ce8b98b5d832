// Pixels as text: a row of numbers on each line, or in each of JSON's lists.
#include <algorithm>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/pixels.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/masks/masks.hpp>
#include <lockstep/geometry/formats/tables/rows.hpp>

namespace lockstep::detail {
namespace {

[[noreturn]] void refuse_grid(const Source& source, const std::string& cause) {
  source.fail(Diagnostic{"not_a_grid",
                         "a mask must be a grid of numbers, but {cause}",
                         {{"cause", cause}},
                         "skip a header with `skip_rows=1`; if only the other input is a mask, "
                         "give no `mask`, but `format=mask` for that and `format=auto` for this"});
}

std::string lists_as_lines(const Source& source) {
  std::string lines;
  int depth = 0;
  for (const char c : source.text) {
    depth += c == '[' ? 1 : c == ']' ? -1 : 0;
    if (depth > 2) refuse_grid(source, "its lists have more than two levels");
    lines += c == ']' ? '\n' : c == '[' || c == ',' || is_blank(c) ? ' ' : c;
  }
  if (depth != 0) refuse_grid(source, "its brackets do not match");
  return lines;
}

/// By the last line that is no comment, as titles stand at the top.
char grid_separator(std::string_view text) {
  std::string_view last;
  for (skip_blanks(text); !text.empty(); skip_blanks(text)) {
    if (const std::string_view line = take_line(text); !line.starts_with('#')) last = line;
  }
  for (const char separator : {';', '\t', '|', ','}) {
    if (contains(last, {&separator, 1})) return separator;
  }
  return blanks;
}

std::optional<double> pixel_value(std::string_view cell, DecimalMark mark) {
  if (const std::optional<double> number = cell_number(cell, mark)) return number;
  return is_one_of(cell, "true false") ? std::optional<double>(cell.size() == 4) : std::nullopt;
}

/// As pandas heads the columns of an array.
bool counts_from_zero(const std::vector<double>& values) {
  double count = 0;
  return values.size() > 3 && std::ranges::all_of(values, [&](double v) { return v == count++; });
}

}  // namespace

Pixels grid_pixels(const Source& source, const ReadOptions& options) {
  const std::string lines = trim(source.text).starts_with('[') ? lists_as_lines(source) : "";
  const Source grid{source.name, lines.empty() ? source.text : lines};
  RowReader reader(grid, grid_separator(grid.text));
  std::vector<double> values;
  std::size_t columns = 0;
  for (Row row; reader.next(row);) {
    const std::size_t width = row.width();
    if (row.number <= options.skip_rows.value_or(0) || width == 0 || row.is_comment()) continue;
    if (columns == 0) columns = width;
    for (std::size_t i = 0; i < width; ++i) {
      const std::optional<double> value = pixel_value(row[i], options.decimal_mark);
      if (!value) refuse_grid(source, fmt::format("row {} has {}", row.number, quote(row[i])));
      values.push_back(*value);
    }
    if (width != columns) {
      refuse_grid(source, fmt::format("row {} has {} of them, and those above have {}", row.number,
                                      width, columns));
    }
    if (values.size() == columns && !options.skip_rows && counts_from_zero(values)) {
      source.fail(Diagnostic{"not_a_grid",
                             "the first row counts the columns, as a header does",
                             {},
                             "give `skip_rows=1`, or `skip_rows=0` if it holds pixels"});
    }
  }
  if (columns < 2) refuse_grid(source, "no row has two, with a comma or a blank between");
  const std::size_t rows = values.size() / columns;
  return pixels_of(rows, columns, std::move(values));
}

}  // namespace lockstep::detail
