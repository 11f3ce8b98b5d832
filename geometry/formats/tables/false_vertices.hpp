// First rows that look like a vertex and are none: pandas' names for unnamed columns, and the
// numbers of points that open an airfoil in Lednicer's format.
#pragma once

#include <optional>
#include <span>

#include <lockstep/geometry/formats/tables/layout.hpp>
#include <lockstep/geometry/formats/tables/sample.hpp>

namespace lockstep::detail {

/// Whether the row is "0,1" or the like, perhaps after the empty name of an index.
bool numbers_its_columns(const Row& row);

/// For a table without a header. Says whether the first of the `rows` is no vertex, and warns of
/// the reading if that is in doubt.
bool skips_first_row(std::span<const SampleRow> rows, bool is_whole_table, TableLayout& layout,
                     ShapeBuilder& builder);

}  // namespace lockstep::detail
