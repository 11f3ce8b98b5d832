#include <lockstep/geometry/formats/tables/sample.hpp>

#include <algorithm>
#include <utility>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/tables/columns.hpp>

namespace lockstep::detail {
namespace {

void find_header(Sample& sample) {
  const auto is_ornament = [](std::string_view name) {
    return name == "#" || name == "%" || name.starts_with('(') || name.starts_with('[');
  };
  for (auto row = sample.rows.cbegin(); row != sample.rows.cend(); ++row) {
    if (row->is_data() && sample.header) return;
    if (row->is_data()) continue;
    std::vector<std::string_view> names = row->cells;
    if (sample.separator == blanks) std::erase_if(names, is_ornament);
    if (columns_named(names).coordinates.empty()) continue;
    // A sentence that mentions x and y is no header.
    const auto data = sample.data_from(row);
    // R's write.table gives its column of quoted row names no name.
    if (data != sample.rows.end() && data->cells.size() == names.size() + 1 &&
        row->text.starts_with('"') && data->text.starts_with('"')) {
      names.insert(names.begin(), row->text.substr(0, 0));
    }
    const bool fits = data != sample.rows.end() && data->cells.size() == names.size();
    if (!fits && (sample.separator == blanks || row->is_comment())) continue;
    sample.header = row - sample.rows.cbegin();
    sample.header_names = std::move(names);
  }
}

/// The label of a break may hold numbers, but hardly as many cells as the last ordinary row.
void drop_labelled_breaks(Sample& sample) {
  const auto is_marked = [](const SampleRow& row) { return row.text.starts_with('>'); };
  const auto ordinary = std::find_if_not(sample.rows.rbegin(), sample.rows.rend(), is_marked);
  if (ordinary == sample.rows.rend()) return;
  const std::size_t dropped =
      std::erase_if(sample.rows, [&, cells = ordinary->cells.size()](const SampleRow& row) {
        return is_marked(row) && row.cells.size() != cells;
      });
  sample.data_rows -= dropped;
  sample.has_breaks |= dropped > 0;
}

}  // namespace

Sample take_sample(const Source& source, char separator, std::size_t skipped_rows) {
  constexpr std::size_t most_rows = 1000;
  constexpr std::size_t most_bytes = std::size_t{1} << 20U;
  Sample sample{.separator = separator};
  RowReader reader(source, separator);
  SampleRow row;
  while (row.number < skipped_rows && reader.next(row)) {
  }
  for (std::size_t bytes = 0; sample.rows.size() < most_rows && bytes < most_bytes;
       bytes += row.text.size()) {
    sample.is_whole_table = !reader.next(row);
    if (sample.is_whole_table) break;
    sample.has_breaks |= row.is_break();
    if (row.width() == 0 || row.is_break()) continue;
    row.kinds.resize(row.width());
    for (std::size_t i = 0; i < row.kinds.size(); ++i) {
      row.kinds[i] = is_geometry(row[i]) ? 'g' : cell_number(row[i]) ? 'n' : 't';
    }
    sample.data_rows += row.is_data() ? 1 : 0;
    sample.rows.push_back(row);
  }
  drop_labelled_breaks(sample);
  find_header(sample);
  return sample;
}

bool SampleRow::is_data() const {
  return !is_comment() && (contains(kinds, "g") || count_of(kinds, 'n') >= 2);
}

Sample::Iterator Sample::data_from(Iterator row) const {
  return std::find_if(row, rows.end(), [](const SampleRow& each) { return each.is_data(); });
}

Sample best_sample(const Source& source, std::size_t skipped_rows) {
  const auto merit = [](const Sample& sample) {
    return std::pair(sample.header.has_value(), sample.data_rows);
  };
  const auto has_text = [](const Sample& sample) {
    return std::any_of(sample.rows.begin(), sample.rows.end(), [](const SampleRow& row) {
      return row.is_data() && contains(row.kinds, "t");
    });
  };
  Sample best = take_sample(source, '\t', skipped_rows);
  for (const char separator : {';', '|', ',', blanks}) {
    Sample sample = take_sample(source, separator, skipped_rows);
    // Commas also split "1,5 2,5" into two numbers, with a remnant between them.
    const bool is_cleaner = best.separator == ',' && has_text(best) && !has_text(sample);
    if (merit(sample) > merit(best) || (merit(sample) == merit(best) && is_cleaner)) {
      best = std::move(sample);
    }
  }
  return best;
}

}  // namespace lockstep::detail
