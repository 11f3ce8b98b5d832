// Tables with a segment, a vertex or a geometry in each row.
#include <lockstep/geometry/formats/tables/table.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/gaps.hpp>
#include <lockstep/geometry/formats/common/naming.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/common/times.hpp>
#include <lockstep/geometry/formats/tables/lines.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>

namespace lockstep::detail {
namespace {

class TableReader {
 public:
  TableReader(const Source& source, const TableLayout& layout, ShapeBuilder& builder)
      : source_(source),
        layout_(layout),
        columns_(layout.columns),
        builder_(builder),
        lines_(layout, builder),
        gaps_(builder) {}

  void read() {
    builder_.call_features("row");
    builder_.imply_longitude_and_latitude(columns_.in_degrees);
    if (columns_.height) builder_.note_heights();
    if (columns_.coordinates.size() == 2) builder_.set_listing(listing_of(columns_));
    if (!columns_.geometry) mark_ = decimal_mark();
    RowReader reader(source_, layout_.separator);
    for (Row row; reader.next(row);) {
      if (is_break(row)) {
        lines_.end_lines();
        label_ = trim(row.text.substr(1));
      } else if (is_data(row)) {
        read_row(row);
        last_row_ = row.number;
      }
    }
    lines_.finish();
    if (builder_.options().rows == Rows::time && columns_.coordinates.size() == 2 &&
        !rank_column()) {
      builder_.warn(
          Diagnostic{"no_times",
                     "no column of times is found, so the rows keep the order of the file",
                     {},
                     "to sort by one, call it time in the header or in `columns`"});
    }
    if (lines_.early_row() != 0) {
      builder_.warn(
          time_goes_back(fmt::format("row {}", lines_.early_row()), !clock_.has_unclear_days()));
    }
    if (remark_) {
      builder_.warn(
          fmt::format("from row {} on, what follows the numbers is skipped as a remark: {}",
                      remark_->number, quote(remark_->text)));
    }
  }

 private:
  /// A first cell may be a class such as ">5".
  [[nodiscard]] bool is_break(const Row& row) const {
    if (!row.text.starts_with('>')) return false;
    return row.is_break() ||
           !(columns_.geometry ? is_geometry(row[*columns_.geometry]) : has_all_coordinates(row));
  }

  [[nodiscard]] bool is_data(const Row& row) const {
    if (row.number < layout_.first_row || row.width() == 0 || is_break(row)) return false;
    if (!row.is_comment()) return true;
    // "#7" may be an id.
    const auto& coordinates = columns_.coordinates;
    const auto holds_number = [&](std::size_t i) { return i > 0 && cell_number(row[i]); };
    return row[0].size() > 1 && !is_blank(row[0][1]) &&
           (columns_.geometry ? is_geometry(row[*columns_.geometry])
                              : std::all_of(coordinates.begin(), coordinates.end(), holds_number));
  }

  DecimalMark decimal_mark() {
    if (builder_.options().decimal_mark != DecimalMark::automatic) {
      return builder_.options().decimal_mark;
    }
    const MarkEvidence found = find_decimal_mark(source_, layout_.separator, columns_.coordinates,
                                                 [&](const Row& row) { return is_data(row); });
    if (found.mark)
      return found.mark == DecimalMark::point ? *found.mark : checked_comma(found.cell);
    const std::string_view ambiguous = found.cell;
    const bool is_comma = contains(ambiguous, ",");
    if (found.is_mixed || (is_comma && layout_.separator == ',')) refuse_ambiguous(ambiguous);
    // Semicolons are what spreadsheets use where the comma is the decimal mark.
    if (!ambiguous.empty() && is_comma != (layout_.separator == ';')) {
      builder_.warn(
          Diagnostic{"guessed_decimals",
                     "{cell} is read as having decimals",
                     {{"cell", quote(ambiguous)}, {"other", is_comma ? "point" : "comma"}},
                     "if its mark separates thousands, give `decimal_mark={other}`"});
    }
    return is_comma ? DecimalMark::comma : DecimalMark::point;
  }

  DecimalMark checked_comma(std::string_view cell) {
    if (layout_.separator == blanks) {
      builder_.warn(
          fmt::format("{} is read as one number with a decimal comma, not as x,y", quote(cell)));
    }
    return DecimalMark::comma;
  }

  [[noreturn]] void refuse_ambiguous(std::string_view cell) const {
    source_.fail(Diagnostic{"unclear_decimals",
                            "{cell} has either decimals or thousands",
                            {{"cell", quote(cell)}},
                            "give `decimal_mark=point` or comma"},
                 cell.data());
  }

  [[nodiscard]] double coordinate(const Row& row, std::size_t index) const {
    const std::size_t column = columns_.coordinates[index];
    const std::string_view cell = row[column];
    const std::optional<double> value = cell_number(cell, mark_);
    if (value && is_coordinate(*value)) return in_hemisphere(row, index, *value);
    const std::string found = cell.empty() ? "it is empty" : "found " + quote(cell);
    const bool has_other_mark = !value && has_mark(cell) && cell_number(cell);
    const std::string_view wanted = !has_other_mark ? a_coordinate
                                    : mark_ == DecimalMark::comma
                                        ? "a number with a decimal comma, like the others,"
                                        : "a number with a decimal point, like the others,";
    source_.fail(cell.data(),
                 fmt::format("expected {} in column {}, but {}", wanted, column + 1, found));
  }

  [[nodiscard]] double in_hemisphere(const Row& row, std::size_t index, double value) const {
    const std::optional<std::size_t> column = columns_.hemispheres[index];
    if (!column || row[*column].empty()) return value;
    const bool is_x = index % 2 == 0;
    if (columns_.in_degrees && std::abs(value) > (is_x ? 360 : 90)) {
      source_.fail(row[columns_.coordinates[index]].data(),
                   fmt::format("{} is too large for degrees; if it is degrees and minutes, as in "
                               "NMEA, convert it first",
                               value));
    }
    if (is_one_of(row[*column], is_x ? "w west" : "s south")) return -std::abs(value);
    if (is_one_of(row[*column], is_x ? "e east" : "n north") && value >= 0) return value;
    source_.fail(row[*column].data(),
                 fmt::format("{} is not the hemisphere of {}", quote(row[*column]), value));
  }

  static bool has_mark(std::string_view cell) {
    return cell.find_first_of(".,") != std::string_view::npos;
  }

  [[nodiscard]] Point point(const Row& row, std::size_t first) const {
    return {coordinate(row, first), coordinate(row, first + 1)};
  }

  [[nodiscard]] std::string label(const Row& row) const {
    Naming naming = builder_.naming();
    if (!naming.field.empty()) {
      if (layout_.name_field) naming.name = cell_text(row[*layout_.name_field]);
      return naming.label();
    }
    for (const std::size_t column : columns_.ids) {
      if (!naming.id.empty() && !row[column].empty()) naming.id += '/';
      naming.id += cell_text(row[column]);
    }
    if (columns_.name) naming.name = cell_text(row[*columns_.name]);
    return naming.label();
  }

  /// A polyline may be called "mean" too, but then a neighbouring row has the same name.
  bool is_summary(const Row& row) {
    const std::string_view word = row[0];
    if (word == std::exchange(last_word_, word) || word.empty() || !is_letter(word.front())) {
      return false;
    }
    if (!names_a_summary(word)) return false;
    std::string_view below = source_.text.substr(
        static_cast<std::size_t>(row.text.data() - source_.text.data()) + row.text.size());
    take_while(below, [](char c) { return is_blank(c) || c == '"'; });
    return !below.starts_with(word);
  }

  [[nodiscard]] bool has_all_coordinates(const Row& row) const {
    return std::ranges::all_of(columns_.coordinates,
                               [&](std::size_t i) { return cell_number(row[i]).has_value(); });
  }

  /// A quick look that spares most rows the closer one.
  [[nodiscard]] bool is_plain(const Row& row) const {
    return std::ranges::all_of(columns_.coordinates, [&](std::size_t i) {
      return !row[i].empty() && is_digit(row[i].back()) && !is_letter(row[i].front());
    });
  }

  /// Words where coordinates belong, and not a row in which some are missing or mistyped.
  [[nodiscard]] bool is_remark(const Row& row) const {
    const auto is_word = [&](std::size_t i) {
      return !is_missing(row[i]) && std::ranges::count_if(row[i], is_letter) >= 2 &&
             !cell_number(row[i]);
    };
    const auto is_number = [&](std::size_t i) { return cell_number(row[i]).has_value(); };
    const auto& columns = columns_.coordinates;
    if (std::ranges::none_of(columns, is_number)) {
      return std::ranges::any_of(columns, is_word) ||
             (row.cells.size() == 1 && !is_missing(row[0]));
    }
    // A sentence may have a number in it, but has more words than the table has columns.
    return layout_.separator == blanks && row.width() > layout_.width &&
           std::ranges::any_of(columns, is_word);
  }

  void require_width(const Row& row) {
    if (row.width() <= layout_.width) return;
    const std::string_view extra = row[layout_.width];
    const bool is_marked = !extra.empty() && contains("#!%", extra.substr(0, 1));
    if (is_marked || (layout_.separator == blanks && !cell_number(extra) &&
                      !is_digit(extra.empty() ? '0' : extra[0]) &&
                      std::ranges::count(columns_.coordinates, layout_.width - 1) == 1)) {
      return builder_.warn("remarks after the numbers of a row are skipped");
    }
    source_.fail(extra.data(),
                 fmt::format("this row has {} cells, but the table has {} columns{}", row.width(),
                             layout_.width,
                             layout_.separator == ',' ? "; do its numbers contain commas?" : ""));
  }

  void read_row(const Row& row) {
    const bool looks_plain = columns_.geometry || is_plain(row);
    if (!looks_plain &&
        (row.cells.size() >= layout_.width || std::ranges::all_of(row.cells, has_no_value)) &&
        lacks_position(row, columns_)) {
      return read_gap(row);
    }
    if (remark_) {
      if (!has_all_coordinates(row)) return;
      // Data follows, so that was no remark, and reading it says what is wrong with it.
      for (std::size_t i = 0; i < columns_.coordinates.size(); i += 2) (void)point(*remark_, i);
    }
    if (has_data_ && !looks_plain && is_remark(row)) {
      remark_ = row;
      return;
    }
    has_data_ = true;
    require_width(row);
    if (!columns_.geometry && is_summary(row)) {
      return builder_.warn(
          fmt::format("row {} is skipped as a summary: {}", row.number, quote(row.text)));
    }
    if (columns_.coordinates.size() == 2) return add_to_line(row, point(row, 0));
    const std::string name = label(row);
    builder_.add_feature(builder_.size(), row.number, name.empty() ? label_ : name);
    if (columns_.geometry) return read_geometry(row, row[*columns_.geometry]);
    const Point from = point(row, 0);
    builder_.add(from, point(row, 2));
  }

  void read_geometry(const Row& row, std::string_view cell) {
    const bool is_psql_footer =
        row.text.starts_with('(') && (row.text.ends_with(" row)") || row.text.ends_with(" rows)"));
    if (is_psql_footer) return;
    if (is_missing(cell)) return builder_.warn("rows without a geometry are skipped");
    if (starts_like_hex_wkb(cell)) return read_hex_wkb_part(source_, cell, builder_);
    read_wkt_part(source_, cell, builder_);
  }

  void read_gap(const Row& row) {
    if (columns_.coordinates.size() != 2 || builder_.options().rows == Rows::points) {
      return builder_.warn("rows without coordinates are skipped");
    }
    const Gap gap = row[columns_.coordinates[0]].empty() ? Gap::empty_cells : Gap::no_value;
    if (!gaps_.splits(gap, row.number, columns_.time.has_value())) return;
    const auto is_given = [&](std::size_t column) { return !has_no_value(row[column]); };
    const std::optional<std::size_t> rank = rank_column();
    if (std::ranges::none_of(columns_.ids, is_given) && !(rank && is_given(*rank))) {
      return lines_.end_lines();
    }
    add_to_line(row, {NAN, NAN});
  }

  [[nodiscard]] std::optional<std::size_t> rank_column() const {
    return columns_.order ? columns_.order : columns_.time;
  }

  /// The row's place in its line.
  double rank_of(const Row& row) {
    const std::optional<std::size_t> column = rank_column();
    if (!column) return NAN;
    const std::string_view cell = row[*column];
    const Columns::Calendar& calendar = columns_.calendar;
    const auto number = [&](std::optional<std::size_t> part) {
      return part ? cell_number(row[*part], mark_).value_or(NAN) : 0;
    };
    const std::string spelt = !columns_.date && calendar.has_days()
                                  ? fmt::format("{:04.0f}{:02.0f}{:02.0f}", number(calendar.year),
                                                number(calendar.month), number(calendar.day))
                                  : "";
    const std::string_view date = columns_.date ? row[*columns_.date] : spelt;
    double rank = clock_.seconds(cell, date);
    if (is_nan(rank)) {
      rank = number(column);
      if (column == calendar.hour)
        rank = 3600 * rank + 60 * number(calendar.minute) + number(calendar.second);
      if (!columns_.order) rank = clock_.rank_of_number(rank, date);
    }
    if (columns_.order) return clock_.has_unclear_days() ? NAN : rank;
    if (builder_.options().rows == Rows::time && (is_nan(rank) || clock_.has_unclear_days())) {
      source_.fail(cell.data(), fmt::format("rows are sorted by numbers or by times such as "
                                            "2024-12-31 23:59, but this one has {}",
                                            quote(cell)));
    }
    return rank;
  }

  void add_to_line(const Row& row, Point vertex) {
    const double rank = rank_of(row);
    bool begins_run = lines_.begins_run(row, rank);
    if (!begins_run && row.number > last_row_ + layout_.spacing &&
        gaps_.splits(Gap::empty_line, row.number, false)) {
      lines_.end_lines();
      begins_run = true;
    }
    std::string name = begins_run ? label(row) : "";
    if (begins_run && name.empty()) name = label_;
    lines_.add(vertex, row.number, rank, std::move(name));
  }

  const Source& source_;
  const TableLayout& layout_;
  const Columns& columns_;
  ShapeBuilder& builder_;
  DecimalMark mark_ = DecimalMark::point;
  LineJoiner lines_;
  GapRule gaps_;
  TrackClock clock_;
  std::string_view last_word_;  ///< The first cell of the row above.
  std::string_view label_;      ///< What followed the last '>'.
  bool has_data_ = false;
  std::size_t last_row_ = 0;   ///< The last that was neither empty nor a comment.
  std::optional<Row> remark_;  ///< The first row of words below the data, unless more data follows.
};

}  // namespace

bool read_table(const Source& source, ShapeBuilder& builder) {
  const std::optional<TableLayout> layout = find_layout(source, builder);
  if (layout) TableReader(source, *layout, builder).read();
  return layout.has_value();
}

}  // namespace lockstep::detail
