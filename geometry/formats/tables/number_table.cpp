#include <lockstep/geometry/formats/tables/number_table.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/bytes.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/tables/layout.hpp>

namespace lockstep::detail {
namespace {

/// The rows of data in a sample, and the header above them.
struct Body {
  explicit Body(const Sample& sample) {
    const auto is_heading = [](const SampleRow& row) {
      const auto is_word = [](std::string_view cell) {
        return !cell.empty() && !is_digit(cell[0]) && cell[0] != '-' && !has_no_value(cell);
      };
      // pandas numbers the columns that have no name, but for its index.
      return !row.is_comment() &&
             (contains(row.kinds, "n") ? row[0].empty() && row[1] == "0" &&
                                             (row.width() == 2 || numbers_its_columns(row))
                                       : std::ranges::any_of(row.cells, is_word));
    };
    const auto has_numbers = [&](const SampleRow& row) {
      return !row.is_comment() && contains(row.kinds, "n") && !is_heading(row);
    };
    const auto& all = sample.rows;
    auto first = std::ranges::find_if(all, has_numbers);
    // A title may hold a number, but then it is narrower or wider than the header below it.
    if (const auto below = std::find_if(first, all.end(), is_heading); below != all.end()) {
      const auto data = std::find_if(below, all.end(), has_numbers);
      const auto is_title = [&](const SampleRow& row) { return row.kinds != data->kinds; };
      if (data != all.end() && std::all_of(first, below, is_title)) first = data;
    }
    rows = {first, all.end()};
    // Of several rows of words, those after the first may hold units.
    for (auto row = all.begin(); row != first && !rows.empty(); ++row) {
      if (!is_heading(*row) || row->width() != first->width()) continue;
      if (header == nullptr || !columns_named(row->cells).axes.empty()) header = &*row;
    }
    for (const SampleRow& row : rows) {
      numbers += count_of(row.kinds, 'n');
      cells += std::ssize(row.kinds);
    }
  }

  [[nodiscard]] auto merit() const { return std::tuple(header != nullptr, numbers, -cells); }

  std::span<const SampleRow> rows;
  const SampleRow* header = nullptr;
  std::size_t numbers = 0;
  std::ptrdiff_t cells = 0;
};

/// In the order in which their numbers are wanted.
std::vector<std::size_t> columns_of(const Body& body) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < body.rows.front().width(); ++column) {
    const auto has_number = [&](const SampleRow& row) {
      return !row.is_comment() && column < row.kinds.size() && row.kinds[column] == 'n';
    };
    // Only a header can say that a column of text is meant.
    if (body.header == nullptr || std::ranges::any_of(body.rows, has_number))
      columns.push_back(column);
  }
  if (body.header == nullptr) return columns;
  const Row& names = *body.header;
  if (Columns named = columns_named(names.cells); !named.coordinates.empty()) {
    return std::move(named.coordinates);
  }
  if (columns.size() > 1 &&
      (names[columns[0]].empty() || is_one_of(names[columns[0]], "id fid index row no nr"))) {
    columns.erase(columns.begin());
  }
  std::ranges::stable_sort(columns, {}, [&](std::size_t column) {
    if (is_one_of(names[column], "from source src")) return 0;
    return is_one_of(names[column], "to target dst") ? 1 : 2;
  });
  return columns;
}

}  // namespace

std::optional<NumberTable> read_number_table(std::string_view name, std::string_view content) {
  const std::optional<Bytes> decoded = decode_marked({name, content});
  Source source{name, decoded ? decoded->view() : content};
  take(source.text, "\xEF\xBB\xBF");
  Sample sample = take_sample(source, '\t', 0);
  for (const char separator : {';', '|', ',', blanks}) {
    Sample other = take_sample(source, separator, 0);
    if (Body(other).merit() > Body(sample).merit()) sample = std::move(other);
  }
  const Body body(sample);
  if (sample.rows.size() < 2 || body.rows.empty()) return std::nullopt;
  const std::vector<std::size_t> columns = columns_of(body);
  const std::size_t first_row = body.rows.front().number;
  const auto is_data = [&](const Row& row) {
    return row.number >= first_row && row.width() > 0 && !row.is_comment() &&
           !names_a_summary(row[0]);
  };
  const MarkEvidence found = find_decimal_mark(source, sample.separator, columns, is_data);
  if (!found.mark && !found.cell.empty() &&
      (contains(found.cell, ",") || sample.separator == ';' || found.is_mixed)) {
    source.fail(found.cell.data(),
                fmt::format("{} has either decimals or thousands; write it without a separator of "
                            "thousands, or with more or fewer than three decimals",
                            quote(found.cell)));
  }
  NumberTable table{.columns = columns.size()};
  RowReader reader(source, sample.separator);
  for (Row row; reader.next(row); table.text += '\n') {
    if (!is_data(row)) continue;
    if (row.width() > body.rows.front().cells.size()) {
      if (body.header == nullptr) return std::nullopt;
      source.fail(row.text.data(), "this row has more cells than the first");
    }
    for (const std::size_t column : columns) {
      const std::string_view cell = row[column];
      const double number =
          cell_number(cell, found.mark.value_or(DecimalMark::point)).value_or(NAN);
      if (!is_finite(number)) {
        if (body.header == nullptr) return std::nullopt;
        source.fail(cell.data(), fmt::format("expected a number, but found {}", quote(cell)));
      }
      table.text += fmt::format("{} ", number);
    }
  }
  return table;
}

}  // namespace lockstep::detail
