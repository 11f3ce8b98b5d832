// Columns that hold N and S, or E and W, and so give a coordinate its sign.
#include <lockstep/geometry/formats/tables/layout.hpp>

#include <algorithm>
#include <string>

#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {

void find_hemispheres(TableLayout& layout, std::span<const SampleRow> rows,
                      std::span<const std::string_view> names) {
  Columns& columns = layout.columns;
  const auto holds = [&](std::size_t column, std::string_view letters) {
    bool has_letter = false;
    for (const SampleRow& row : rows) {
      const bool is_letter = is_one_of(row[column], letters);
      if (row.is_data() && !is_letter && !row[column].empty()) return false;
      has_letter |= is_letter;
    }
    return has_letter;
  };
  for (std::size_t i = 0; i < columns.coordinates.size(); ++i) {
    const std::string_view letters = i % 2 == 0 ? "e w east west" : "n s north south";
    const std::size_t next = columns.coordinates[i] + 1;
    const auto is_named = [&](std::size_t column) {
      const std::string name = column < names.size() ? lower_case(names[column]) : "";
      return is_one_of(name, i % 2 == 0 ? "e/w ew e_w e-w" : "n/s ns n_s n-s") ||
             contains(name, "hemi") || contains(name, i % 2 == 0 ? "lon" : "lat");
    };
    std::optional<std::size_t>& found = columns.hemispheres.emplace_back();
    for (std::size_t column = 0; column < std::min(layout.width, rows.front().cells.size());
         ++column) {
      const bool is_unnamed = column >= names.size() || names[column].size() <= 1;
      const bool may_be = is_named(column) || (column == next && columns.in_degrees && is_unnamed);
      if (may_be && (!found || column == next) && holds(column, letters)) found = column;
    }
    if (!found && columns.in_degrees && holds(next, letters) &&
        holds(columns.coordinates[i ^ 1U] + 1, i % 2 == 0 ? "n s" : "e w")) {
      found = next;
    }
    if (found) std::erase(columns.unknown, *found);
  }
}

}  // namespace lockstep::detail
