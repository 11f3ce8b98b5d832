#include <algorithm>

#include <fmt/core.h>

#include <lockstep/geometry/formats/common/text.hpp>
#include <lockstep/geometry/formats/tables/arrays.hpp>
#include <lockstep/geometry/formats/tables/columns.hpp>
#include <lockstep/geometry/formats/tables/rows.hpp>

namespace lockstep::detail {

NumberRows::NumberRows(const Source& source, std::size_t width, ShapeBuilder& builder,
                       std::string_view implied)
    : builder_(builder), gaps_(builder) {
  std::string names = builder.options().columns;
  if (names.empty()) names = implied;
  if (names.empty()) {
    if (width < 2 || width > 4) source.fail(unclear_columns(width));
    names = width == 2 ? "x,y" : width == 3 ? "x,y,z" : "x1,y1,x2,y2";
    if (width > 2) {
      builder.warn(Diagnostic{
          "guessed_columns",
          width == 4 ? "each row is read as a segment {columns}" : "each row is read as {columns}",
          {{"columns", names}},
          "if that is wrong, give `columns`"});
    }
  }
  const Source list{"the columns", names};
  Row row;
  RowReader(list, ',').next(row);
  const Columns columns = columns_named(row.cells);
  if (columns.coordinates.empty() || row.width() > width || columns.order) {
    source.fail(Diagnostic{
        "bad_option",
        "`columns` {given} must name x,y or x1,y1,x2,y2 and no order, in a row of {count}",
        {{"given", quote(names)}, {"count", width}}});
  }
  if (builder.options().rows == Rows::time && columns.time) {
    source.fail("only the rows of a table are sorted by time, and not those of an array");
  }
  columns_ = columns.coordinates;
  time_ = columns.time;
  ids_ = columns.ids;
  last_ids_.resize(ids_.size());
  builder.call_features("row");
  builder.imply_longitude_and_latitude(columns.in_degrees);
  if (columns.height) builder.note_heights();
  if (columns_.size() == 2) builder.set_listing(listing_of(columns));
}

bool NumberRows::is_gap(std::span<const double> row) const {
  return std::ranges::all_of(columns_, [&](std::size_t column) { return is_nan(row[column]); });
}

void NumberRows::add(std::span<const double> row) {
  if (is_nan(row[columns_[0]])) {
    if (gaps_.splits(Gap::no_value, ++rows_, false)) builder_.end_path();
    return;
  }
  for (std::size_t i = 0; i < ids_.size(); ++i) {
    if (std::exchange(last_ids_[i], row[ids_[i]]) != row[ids_[i]]) builder_.end_path();
  }
  if (time_ && std::exchange(last_time_, row[*time_]) > row[*time_] && builder_.is_in_path()) {
    builder_.warn(fmt::format(
        "the time goes back in row {}, but vertices are joined in the order of the file",
        rows_ + 1));
    time_.reset();
  }
  const bool is_alone = columns_.size() == 4 || builder_.options().rows == Rows::points;
  if (builder_.is_in_path()) {
    builder_.add_row(builder_.size() + 1, ++rows_);
  } else {
    builder_.add_feature(builder_.size(), ++rows_);
  }
  for (std::size_t i = 0; i < columns_.size(); i += 2) {
    builder_.add_vertex({row[columns_[i]], row[columns_[i + 1]]});
  }
  if (is_alone) builder_.end_path();
}

}  // namespace lockstep::detail
