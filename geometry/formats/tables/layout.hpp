// Works out from its first rows how a table is laid out. What is a guess gets a warning, and what
// could be read in two likely ways is refused.
#pragma once

#include <cstddef>
#include <optional>

#include <lockstep/geometry/formats/common/shape_builder.hpp>
#include <lockstep/geometry/formats/tables/columns.hpp>
#include <lockstep/geometry/formats/tables/rows.hpp>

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
};

/// Nothing if no rows look like coordinates.
std::optional<TableLayout> find_layout(const Source& source, ShapeBuilder& builder);

}  // namespace lockstep::detail
