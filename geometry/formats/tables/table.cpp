// Tables with a segment, a vertex or a geometry in each row.
#include <lockstep/geometry/formats/tables/table.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/naming.hpp>
#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/tables/layout.hpp>
#include <lockstep/geometry/formats/text/readers.hpp>

namespace lockstep::detail {
namespace {

struct Vertex {
  Point point;
  std::size_t row = 0;
  std::size_t run = 0;  ///< Shared by neighbouring rows with one id.
  double rank = 0;      ///< From the column that gives the order; NaN if that holds no number.
};

struct Line {
  std::string name;
  std::vector<Vertex> vertices;
};

class TableReader {
 public:
  TableReader(const Source& source, const TableLayout& layout, ShapeBuilder& builder)
      : source_(source),
        layout_(layout),
        columns_(layout.columns),
        builder_(builder),
        ids_(columns_.ids.size()) {}

  void read() {
    builder_.call_features("row");
    builder_.imply_longitude_and_latitude(columns_.in_degrees);
    if (columns_.height) builder_.note_heights();
    if (!columns_.geometry) mark_ = decimal_mark();
    RowReader reader(source_, layout_.separator);
    for (Row row; reader.next(row);) {
      if (row.is_break()) {
        end_run();
        line_of_ids_.clear();
        label_ = trim(row.text.substr(1));
      } else if (is_data(row)) {
        read_row(row);
      }
    }
    for (Line& line : lines_) add_in_order(line);
    end_polyline();
    if (vertices_ > 1 && polylines_ == vertices_) {
      builder_.warn(
          "no two rows in sequence share an id, so each is a point; to join them, give --columns "
          "with - in place of the id");
    }
  }

 private:
  [[nodiscard]] bool is_data(const Row& row) const {
    if (row.number < layout_.first_row || row.width() == 0 || row.is_break()) return false;
    if (!row.is_comment()) return true;
    // "#7" may be an id.
    const auto& coordinates = columns_.coordinates;
    const auto holds_number = [&](std::size_t i) { return i > 0 && cell_number(row[i]); };
    return row[0].size() > 1 && !is_blank(row[0][1]) &&
           (columns_.geometry ? is_geometry(row[*columns_.geometry])
                              : std::all_of(coordinates.begin(), coordinates.end(), holds_number));
  }

  /// The first number that can be read in only one way decides; "1,234" can in two.
  DecimalMark decimal_mark() {
    if (builder_.options().decimal_mark != DecimalMark::automatic) {
      return builder_.options().decimal_mark;
    }
    std::string_view ambiguous;
    RowReader reader(source_, layout_.separator);
    for (Row row; reader.next(row);) {
      if (!is_data(row)) continue;
      for (const std::size_t column : columns_.coordinates) {
        const std::string_view cell = row[column];
        if (!has_mark(cell)) continue;
        const bool by_point = cell_number(cell, DecimalMark::point).has_value();
        const bool by_comma = cell_number(cell, DecimalMark::comma).has_value();
        if (by_point != by_comma) return by_point ? DecimalMark::point : checked_comma(cell);
        if (by_point && !ambiguous.empty() && contains(cell, ",") != contains(ambiguous, ",")) {
          refuse_ambiguous(cell);
        }
        if (by_point && ambiguous.empty()) ambiguous = cell;
      }
    }
    const bool is_comma = contains(ambiguous, ",");
    if (is_comma && layout_.separator == ',') refuse_ambiguous(ambiguous);
    // Semicolons are what spreadsheets use where the comma is the decimal mark.
    if (!ambiguous.empty() && is_comma != (layout_.separator == ';')) {
      builder_.warn(fmt::format(
          "{} is read as having decimals; if its mark separates thousands, give --decimal-mark {}",
          quote(ambiguous), is_comma ? "point" : "comma"));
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
    source_.fail(
        cell.data(),
        fmt::format("{} has either decimals or thousands; give --decimal-mark point or comma",
                    quote(cell)));
  }

  [[nodiscard]] double coordinate(const Row& row, std::size_t index) const {
    const std::size_t column = columns_.coordinates[index];
    const std::string_view cell = row[column];
    const std::optional<double> value = cell_number(cell, mark_);
    if (value && is_coordinate(*value)) return *value;
    const std::string found = cell.empty() ? "it is empty" : "found " + quote(cell);
    const bool has_other_mark = !value && has_mark(cell) && cell_number(cell);
    const std::string_view wanted = !has_other_mark ? a_coordinate
                                    : mark_ == DecimalMark::comma
                                        ? "a number with a decimal comma, like the others,"
                                        : "a number with a decimal point, like the others,";
    source_.fail(cell.data(),
                 fmt::format("expected {} in column {}, but {}", wanted, column + 1, found));
  }

  static bool has_mark(std::string_view cell) {
    return cell.find_first_of(".,") != std::string_view::npos;
  }

  [[nodiscard]] Point point(const Row& row, std::size_t first) const {
    return {coordinate(row, first), coordinate(row, first + 1)};
  }

  [[nodiscard]] std::string label(const Row& row) const {
    Naming naming;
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
    if (!is_one_of(word, "total total: totals sum summe gesamt average mean")) return false;
    std::string_view below = source_.text.substr(
        static_cast<std::size_t>(row.text.data() - source_.text.data()) + row.text.size());
    take_while(below, [](char c) { return is_blank(c) || c == '"'; });
    return !below.starts_with(word);
  }

  void read_row(const Row& row) {
    if (row.width() > layout_.width) {
      source_.fail(row[layout_.width].data(),
                   fmt::format("this row has {} cells, but the table has {} columns{}", row.width(),
                               layout_.width,
                               layout_.separator == ',' ? "; do its numbers contain commas?" : ""));
    }
    if (!columns_.geometry && is_summary(row)) {
      return builder_.warn(
          fmt::format("row {} is skipped as a summary: {}", row.number, quote(row.text)));
    }
    if (columns_.coordinates.size() == 2) return read_vertex(row);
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

  void read_vertex(const Row& row) {
    // An empty id repeats the one above, as merged cells do.
    for (std::size_t i = 0; i < ids_.size(); ++i) {
      const std::string_view id = row[columns_.ids[i]];
      if (id.empty() || id == ids_[i]) continue;
      ids_[i] = id;
      end_run();
    }
    const bool starts_run = last_read_row_ == 0;
    if (!starts_run && layout_.separator == blanks && row.number > last_read_row_ + 1) {
      builder_.warn(
          "empty lines and comments do not break a polyline; a line that starts with > does");
    }
    last_read_row_ = row.number;
    std::string name = starts_run ? label(row) : "";
    if (starts_run && name.empty()) name = label_;
    Vertex vertex{point(row, 0), row.number, run_};
    if (!columns_.order) {
      if (starts_run) end_polyline();
      return add_vertex(vertex, name);
    }
    vertex.rank = cell_number(row[*columns_.order], mark_).value_or(NAN);
    const auto [entry, is_new] = line_of_ids_.try_emplace(ids_, lines_.size());
    if (is_new) lines_.push_back({std::move(name), {}});
    lines_[entry->second].vertices.push_back(vertex);
  }

  /// Sorts the vertices if their ranks leave no doubt. Ranks that start again may mean a new line,
  /// which sorting would shuffle into the first.
  void add_in_order(Line& line) {
    std::vector<Vertex>& vertices = line.vertices;
    const std::size_t column = columns_.order.value_or(0) + 1;
    const auto is_ranked = [](const Vertex& vertex) { return !is_nan(vertex.rank); };
    const bool all_ranked = std::ranges::all_of(vertices, is_ranked);
    std::vector<Vertex> sorted = vertices;
    if (all_ranked) std::ranges::sort(sorted, {}, &Vertex::rank);
    const bool is_clear =
        all_ranked && std::ranges::adjacent_find(sorted, {}, &Vertex::rank) == sorted.end();
    const bool rises = all_ranked && std::ranges::is_sorted(vertices, {}, &Vertex::rank);
    if (is_clear && (!rises || vertices.front().run != vertices.back().run)) {
      builder_.warn(fmt::format(
          "the rows of each line are joined in the order of column {}, not that of the file; if "
          "that is wrong, give --columns",
          column));
    } else if (!rises) {
      builder_.warn(fmt::format(
          "column {} seems to give the order of vertices, but within a line it repeats or lacks "
          "numbers, so the order of the file is kept; if lines need an id, give --columns",
          column));
    }
    if (is_clear) vertices = std::move(sorted);
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      if (i == 0 || (!is_clear && vertices[i].run != vertices[i - 1].run)) end_polyline();
      add_vertex(vertices[i], line.name);
    }
  }

  /// The name counts at the first vertex of a polyline.
  void add_vertex(const Vertex& vertex, std::string_view name) {
    if (last_row_ == 0) {
      ++polylines_;
      is_named_ = !name.empty();
      builder_.add_feature(builder_.size(), vertex.row, name);
    } else if (!is_named_) {
      builder_.add_feature(builder_.size(), last_row_, {});
    }
    builder_.add_vertex(vertex.point);
    last_row_ = vertex.row;
    vertices_ += ids_.empty() ? 0 : 1;
  }

  void end_run() {
    ++run_;
    last_read_row_ = 0;
  }

  void end_polyline() {
    builder_.end_path();
    last_row_ = 0;
  }

  const Source& source_;
  const TableLayout& layout_;
  const Columns& columns_;
  ShapeBuilder& builder_;
  DecimalMark mark_ = DecimalMark::point;
  std::vector<std::string_view> ids_;
  std::string_view last_word_;  ///< The first cell of the row above.
  std::string_view label_;      ///< What followed the last '>'.
  std::size_t last_row_ = 0;    ///< Of the current polyline; 0 between polylines.
  bool is_named_ = false;  ///< If the polyline is not, each of its segments goes by its first row.
  std::size_t run_ = 0;
  std::size_t last_read_row_ = 0;  ///< Of the current run; 0 between runs.
  /// If a column gives the order, lines wait here until all rows are read.
  std::vector<Line> lines_;
  std::map<std::vector<std::string_view>, std::size_t> line_of_ids_;
  std::size_t polylines_ = 0;
  std::size_t vertices_ = 0;  ///< Those that have an id.
};

}  // namespace

bool read_table(const Source& source, ShapeBuilder& builder) {
  const std::optional<TableLayout> layout = find_layout(source, builder);
  if (layout) TableReader(source, *layout, builder).read();
  return layout.has_value();
}

}  // namespace lockstep::detail
