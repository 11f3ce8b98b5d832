#include <lockstep/geometry/formats/tables/layout.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/common/times.hpp>

namespace lockstep::detail {
namespace {

bool has_digit(std::string_view text) {
  constexpr std::string_view full_width = "\xEF\xBC";  // How East Asian keyboards' digits begin.
  for (auto i = text.find(full_width); i != text.npos; i = text.find(full_width, i + 1)) {
    if (text.substr(i, 3) >= "０" && text.substr(i, 3) <= "９") return true;
  }
  return std::any_of(text.begin(), text.end(), is_digit);
}

bool is_unit(std::string_view cell) {
  if (cell.size() > 2 && contains("([", cell.substr(0, 1)) &&
      contains(")]", cell.substr(cell.size() - 1))) {
    cell = trim(cell.substr(1, cell.size() - 2));
  }
  return is_one_of(
      cell,
      "m km cm mm um µm μm nm metre metres meter meters ft ftus feet foot in inch inches "
      "yd mi px pixel pixels pt ° °e °n deg degree degrees dd degrees_east "
      "degrees_north");
}

/// As the TUM benchmark and most tools for odometry write: a time, a position and a unit
/// quaternion.
bool is_pose(const SampleRow& row) {
  double square = 0;
  for (std::size_t i = 4; i < 8; ++i) square += std::pow(cell_number(row[i]).value_or(2), 2);
  return row.kinds == "nnnnnnnn" && std::abs(square - 1) < 0.01;
}

std::size_t least_spacing(const std::vector<SampleRow>& rows) {
  if (rows.size() < 3) return 1;
  std::size_t least = rows[1].number - rows[0].number;
  for (std::size_t i = 2; i < rows.size(); ++i) {
    least = std::min(least, rows[i].number - rows[i - 1].number);
  }
  return least;
}

using RowIterator = Sample::Iterator;

class LayoutFinder {
 public:
  LayoutFinder(const Source& source, ShapeBuilder& builder)
      : source_(source),
        builder_(builder),
        sample_(best_sample(source, builder.options().skip_rows.value_or(0))),
        rows_(sample_.rows) {}

  std::optional<TableLayout> find() {
    layout_.separator = sample_.separator;
    first_ = rows_.begin() + static_cast<std::ptrdiff_t>(sample_.header ? *sample_.header + 1 : 0);
    const auto with_geometry = std::find_if(first_, rows_.end(), [](const SampleRow& row) {
      return row.is_data() && contains(row.kinds, "g");
    });
    const bool is_track_file = source_.text.starts_with("OziExplorer Track") ||
                               source_.text.starts_with("Geolife trajectory");
    if (is_track_file) layout_.break_column = 2;
    if (!builder_.options().columns.empty()) {
      use_given_names(builder_.options().columns);
    } else if (is_track_file) {
      use_given_names("lat,lon");
    } else if (with_geometry != rows_.end()) {
      use_geometry(with_geometry);
    } else if (sample_.header) {
      use_header();
    } else if (sample_.data_rows > 0) {
      use_positions();
    } else {
      refuse_partial_header(rows_.end());
      return std::nullopt;
    }
    if (first_ == rows_.end())
      source_.fail(Diagnostic{"empty", "the shape is empty: the table has no rows of data"});
    if (!sample_.header && !layout_.columns.geometry && !builder_.options().skip_rows &&
        skips_first_row({first_, rows_.end()}, sample_.is_whole_table, layout_, builder_)) {
      ++first_;
    }
    layout_.first_row = first_->number;
    find_hemispheres(layout_, {first_, rows_.end()}, names_);
    if (layout_.columns.coordinates.size() == 2) {
      std::vector<SampleRow> vertices(first_, rows_.end());
      layout_.spacing = least_spacing(vertices);
      std::erase_if(vertices, [&](const Row& row) { return lacks_position(row, layout_.columns); });
      find_times(layout_.columns, vertices);
      choose_grouping(layout_, vertices, names_, sample_.has_breaks, builder_);
    }
    return layout_;
  }

 private:
  void name_columns(const std::vector<std::string_view>& names) {
    names_ = names;
    layout_.columns = columns_named(names);
    layout_.width = names.size();
    const auto field = std::ranges::find(names, builder_.options().name_field);
    layout_.name_field.reset();
    if (field != names.end()) layout_.name_field = field - names.begin();
  }

  /// A row of words is a title or a header. Any other may be data with a bad cell, and is read.
  void skip_titles(RowIterator data) {
    const auto is_word = [](std::string_view cell) {
      return !has_digit(cell) && !is_missing(cell) && !cell_number(cell);
    };
    for (; first_ != data; ++first_) {
      const SampleRow& row = *first_;
      // GPS programs write a row of settings, which is wider than the data, and then a count.
      const bool is_setting = data != rows_.end() && row.width() > data->width() &&
                              first_ + 1 != data && !(data - 1)->is_data() && data - first_ < 10;
      if (row.is_comment() || (!contains(row.kinds, "n") && !contains(row.text, ")"))) continue;
      const auto& coordinates = layout_.columns.coordinates;
      if (!is_setting && row.cells.size() > 1 && contains(row.kinds, "n") && !coordinates.empty() &&
          std::none_of(coordinates.begin(), coordinates.end(),
                       [&](auto i) { return is_word(row[i]); })) {
        return;
      }
      if (has_digit(row.text)) {
        builder_.warn(fmt::format("row {} is skipped as a title: {}", row.number, quote(row.text)));
      }
    }
  }

  void use_given_names(std::string_view given) {
    const Source list{"the columns", given};
    Row row;
    RowReader(list, ',').next(row);
    name_columns(row.cells);
    Columns& columns = layout_.columns;
    if (columns.geometry) columns.coordinates.clear();
    if (!columns.geometry && columns.coordinates.empty()) {
      source_.fail(Diagnostic{"bad_option",
                              "`columns` {given} has neither x,y nor x1,y1,x2,y2 nor wkt",
                              {{"given", quote(given)}}});
    }
    columns.unknown.clear();
    const auto data = sample_.header ? sample_.data_from(first_) : usual_row();
    if (sample_.header) {
      skip_subheadings(columns.geometry ? std::vector{*columns.geometry} : columns.coordinates);
    } else {
      skip_titles(data);
    }
    if (data != rows_.end()) layout_.width = std::max(layout_.width, data->cells.size());
  }

  void use_geometry(RowIterator data) {
    const auto names_geometry = [&](const SampleRow& row) {
      const Columns columns = columns_named(row.cells);
      return !row.is_comment() && (columns.geometry || !columns.ids.empty() || columns.name ||
                                   row[data->kinds.find('g')] == "shape");
    };
    // The header is the last row that has a known name and reaches as far as the geometry.
    auto header = data;
    for (auto row = rows_.begin(); row != data; ++row) {
      const std::string_view cell = (*row)[data->kinds.find('g')];
      if (!is_missing(cell) && !has_digit(cell) && names_geometry(*row)) header = row;
    }
    if (header != data) name_columns(header->cells);
    Columns& columns = layout_.columns;
    columns.coordinates.clear();
    columns.in_degrees = false;
    columns.height.reset();
    if (!columns.geometry || !is_geometry((*data)[*columns.geometry])) {
      columns.geometry = data->kinds.find('g');
    }
    if (count_of(data->kinds, 'g') > 1) {
      builder_.warn(
          fmt::format("of several geometry columns, column {} is read", *columns.geometry + 1));
    }
    std::erase(columns.ids, *columns.geometry);
    layout_.width = std::string_view::npos;
    if (header != data) {
      first_ = header + 1;
      return skip_subheadings({*columns.geometry});
    }
    if (*columns.geometry > 0) columns.ids = {0};
    if (*columns.geometry == 0 && data->width() > 1) {
      columns.name = 1;
      builder_.warn(fmt::format("what follows a geometry, such as {}, is read as its name",
                                quote((*data)[1])));
    }
    skip_titles(data);
  }

  /// Skips rows of dashes or words below the header. Words other than units may be mistyped data.
  void skip_subheadings(const std::vector<std::size_t>& columns) {
    for (; first_ != rows_.end(); ++first_) {
      const SampleRow& row = *first_;
      if (row.is_comment() && has_digit(row.text)) return;
      if (row.is_comment() || row.text.find_first_not_of("-+=|:,; \t") == row.text.npos) continue;
      const auto has_word = [&](std::size_t i) {
        return !has_digit(row[i]) && !is_missing(row[i]) && !cell_number(row[i]) &&
               !is_geometry(row[i]);
      };
      if (!std::all_of(columns.begin(), columns.end(), has_word)) return;
      if (std::all_of(columns.begin(), columns.end(), [&](auto i) { return is_unit(row[i]); })) {
        continue;
      }
      builder_.warn(
          fmt::format("row {} is skipped as part of the header: {}", row.number, quote(row.text)));
    }
  }

  void use_header() {
    name_columns(sample_.header_names);
    Columns& columns = layout_.columns;
    columns.geometry.reset();
    if (columns.axes.size() > columns.coordinates.size()) {
      builder_.warn(fmt::format("of several columns of coordinates, {} and {} are read",
                                quote(names_[columns.coordinates[0]]),
                                quote(names_[columns.coordinates[1]])));
    }
    const auto is_numbers = [](const SampleRow& row) {
      return row.is_data() && !contains(row.kinds, "t");
    };
    if (std::any_of(rows_.begin(), first_, is_numbers)) {
      builder_.warn(
          fmt::format("numbers above the header in row {} are skipped", (first_ - 1)->number));
    }
    skip_subheadings(columns.coordinates);
  }

  /// Refuses a header that names some coordinates but not all: by position, ids might pass for
  /// them.
  void refuse_partial_header(RowIterator data) const {
    for (auto row = rows_.begin(); row != data; ++row) {
      if (row->is_comment() || row->is_data() || row->width() < 2) continue;
      if (data != rows_.end() && row->width() != data->width()) continue;
      if (columns_named(row->cells).axes.empty()) continue;
      source_.fail(Diagnostic{"unclear_columns",
                              "the header {header} has neither x and y nor x1, y1, x2 and y2",
                              {{"header", quote(row->text)}},
                              "to name the columns yourself, give `columns`"},
                   row->text.data());
    }
  }

  /// The first row of the most common kind of data.
  [[nodiscard]] RowIterator usual_row() const {
    std::map<std::string, std::size_t> counts;
    for (const SampleRow& row : rows_) counts[row.kinds] += row.is_data() ? 1 : 0;
    auto data = sample_.data_from(rows_.begin());
    for (auto row = data; row != rows_.end(); ++row) {
      const bool follows_count =
          row != data && (row - 1)->kinds == "n" && row->width() < data->width();
      if (row->is_data() && counts[row->kinds] + (follows_count ? 1 : 0) > counts[data->kinds])
        data = row;
    }
    return data;
  }

  void use_positions() {
    const auto data = usual_row();
    refuse_partial_header(data);
    // pandas leaves the name of its index empty.
    const SampleRow& top = *sample_.data_from(rows_.begin());
    const bool has_index = top[0].empty() && top.width() == 3 && numbers_its_columns(top);
    const std::string guess = has_index ? "-,x,y" : guess_names(data);
    const Source list{"", guess};
    Row names;
    RowReader(list, ',').next(names);
    name_columns(names.cells);
    names_.clear();
    const bool has_header = data != rows_.begin() && !(data - 1)->is_comment() &&
                            (data - 1)->kinds == std::string(data->width(), 't');
    const std::size_t coordinates = layout_.columns.coordinates.size();
    if (has_header || data->width() > coordinates || coordinates == 4) {
      builder_.warn(Diagnostic{
          "guessed_columns",
          std::string("no known header names the columns, so they are read as {columns}") +
              (coordinates == 4 ? ", with a segment in each row" : ""),
          {{"columns", guess}},
          "if that is wrong, give `columns`"});
    }
    skip_titles(data);
  }

  /// Whether a column holds whole numbers that rise, and each but the last stands in `least` to
  /// `most` rows.
  [[nodiscard]] bool counts_up(RowIterator data, std::size_t column, std::size_t least,
                               std::size_t most) const {
    double last = -1;
    std::size_t run = 0;
    for (auto row = data; row != rows_.end(); ++row) {
      if (!row->is_data() || std::ranges::all_of(row->cells, has_no_value)) continue;
      const double value = to_number((*row)[column]).value_or(-1);
      if (value < 0 || value < last || value != std::floor(value)) return false;
      if (value > last && run > 0 && run < least) return false;
      run = value > last ? 1 : run + 1;
      if (run > most) return false;
      last = value;
    }
    return run >= least || !sample_.is_whole_table;  // The sample may end within a run.
  }

  [[nodiscard]] std::string guess_names(RowIterator data) const {
    const std::string& kinds = data->kinds;
    const std::size_t numbers = count_of(kinds, 'n');
    const std::size_t first = kinds.find('n');
    const auto is_id = [&](std::size_t column) { return counts_up(data, column, 2, rows_.size()); };
    const auto is_counter = [&](std::size_t column) { return counts_up(data, column, 1, 1); };
    std::string names;
    if (kinds.rfind('n') + 1 != first + numbers) {
      names = "";
    } else if (numbers == 2 || numbers == 4) {
      names = numbers == 2 ? "x,y" : "x1,y1,x2,y2";
    } else if (numbers == 3 && sample_.has_breaks) {
      names = "x,y,z";
    } else if (numbers == 3 && !is_counter(first) && !(is_id(first) && is_id(first + 2))) {
      names = is_id(first) ? "id,x,y" : is_id(first + 2) ? "x,y,id" : "x,y,z";
    } else if (numbers == 5 && (is_counter(first) || is_id(first))) {
      names = "id,x1,y1,x2,y2";
    } else if (is_pose(*data)) {
      names = "time,x,y,z,-,-,-,-";
    }
    if (names.empty()) source_.fail(unclear_columns(numbers), data->text.data());
    // The first text is an id, unless it is a time.
    const auto text_name = [&](std::size_t i, bool is_first) {
      const std::optional<Moment> moment = moment_of((*data)[i]);
      return moment && moment->seconds ? "time" : is_first ? "id" : "-";
    };
    for (std::size_t i = first; i-- > 0;) names = fmt::format("{},{}", text_name(i, i == 0), names);
    for (std::size_t i = first + numbers; i < kinds.size(); ++i) {
      names.append(",").append(text_name(i, i == numbers));
    }
    return names;
  }

  const Source& source_;
  ShapeBuilder& builder_;
  const Sample sample_;
  const std::vector<SampleRow>& rows_;
  RowIterator first_;  ///< The first row that is not known to be a title or a header.
  std::vector<std::string_view> names_;
  TableLayout layout_;
};

}  // namespace

bool lacks_position(const Row& row, const Columns& columns) {
  return !columns.geometry && std::ranges::all_of(columns.coordinates, [&](std::size_t column) {
    return has_no_value(row[column]);
  });
}

std::optional<TableLayout> find_layout(const Source& source, ShapeBuilder& builder) {
  return LayoutFinder(source, builder).find();
}

}  // namespace lockstep::detail
