// Columns that hold N and S, or E and W, and so give a coordinate its sign.
#pragma once

#include <span>
#include <string_view>

#include <lockstep/geometry/formats/tables/layout.hpp>
#include <lockstep/geometry/formats/tables/sample.hpp>

namespace lockstep::detail {

/// Letters beside a coordinate are its hemisphere, and for degrees also those elsewhere. There is
/// at least one row.
void find_hemispheres(TableLayout& layout, std::span<const SampleRow> rows,
                      std::span<const std::string_view> names);

}  // namespace lockstep::detail
