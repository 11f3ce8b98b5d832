// Which columns say how rows of x and y are joined into lines.
#pragma once

#include <span>
#include <string_view>

#include <lockstep/geometry/formats/tables/layout.hpp>
#include <lockstep/geometry/formats/tables/sample.hpp>

namespace lockstep::detail {

/// Keeps in the layout's ids the columns that group the `rows`, and not those that tell all apart.
/// `names` is empty if the table has no header.
void choose_grouping(TableLayout& layout, std::span<const SampleRow> rows,
                     std::span<const std::string_view> names, bool has_breaks,
                     ShapeBuilder& builder);

}  // namespace lockstep::detail
