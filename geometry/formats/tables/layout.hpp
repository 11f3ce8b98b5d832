// Works out from its first rows how a table is laid out. What is a guess gets a warning, and what
// could be read in two likely ways is refused.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/tables/columns.hpp>
#include <lockstep/geometry/formats/tables/sample.hpp>

namespace lockstep::detail {

struct TableLayout {
  char separator = ',';
  /// The number of the first row below all titles and headers.
  std::size_t first_row = 0;
  /// A row with more cells than this has a separator where none belongs.
  std::size_t width = 0;
  /// Has either coordinates or a geometry.
  Columns columns;
  /// Whether the rows with one id form a line wherever they stand.
  bool joins_by_id = false;
  /// One in which a 1 begins a new line.
  std::optional<std::size_t> break_column;
  /// The one that `ReadOptions::name_field` names.
  std::optional<std::size_t> name_field;
  /// A row at which a new line begins with nothing to mark it, or 0.
  std::size_t second_line = 0;
  /// How far apart neighbouring rows stand: 2 if an empty line follows each.
  std::size_t spacing = 1;
};

/// Whether the table's own columns decide which rows form a line.
inline bool finds_lines(Rows rows) { return rows == Rows::automatic || rows == Rows::time; }

/// Whether all of the row's coordinates are missing.
bool lacks_position(const Row& row, const Columns& columns);

/// Nothing if no rows look like coordinates.
std::optional<TableLayout> find_layout(const Source& source, ShapeBuilder& builder);

// The rules that `find_layout` applies, each in a file of its own.

/// Whether the row is "0,1" or the like, perhaps after the empty name of an index.
bool numbers_its_columns(const Row& row);

/// For a table without a header. Says whether the first of the `rows` is no vertex, and warns of
/// the reading if that is in doubt.
bool skips_first_row(std::span<const SampleRow> rows, bool is_whole_table, TableLayout& layout,
                     ShapeBuilder& builder);

/// Letters beside a coordinate are its hemisphere, and for degrees also those elsewhere. There is
/// at least one row.
void find_hemispheres(TableLayout& layout, std::span<const SampleRow> rows,
                      std::span<const std::string_view> names);

/// Finds the columns of time and date by what they hold, whatever they are called.
void find_times(Columns& columns, std::span<const SampleRow> rows);

/// Keeps in the layout's ids the columns that group the `rows`, and not those that tell all apart.
/// `names` is empty if the table has no header.
void choose_grouping(TableLayout& layout, std::span<const SampleRow> rows,
                     std::span<const std::string_view> names, bool has_breaks,
                     ShapeBuilder& builder);

}  // namespace lockstep::detail
