// First rows that look like a vertex and are none: pandas' names for unnamed columns, and the
// counts that open an airfoil in Lednicer's format or a block in Deltares' .pol and .ldb.
#include <lockstep/geometry/formats/tables/layout.hpp>

#include <algorithm>
#include <cmath>

#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

struct RowPoint {
  Point at;
  std::size_t row;
};

/// Whether the first point is much farther from the second than any other from the next.
bool stands_apart(const std::vector<RowPoint>& points) {
  const auto step = [&](std::size_t i) {
    return std::hypot(points[i].at.x - points[i - 1].at.x, points[i].at.y - points[i - 1].at.y);
  };
  double longest = 0;
  for (std::size_t i = 2; i < points.size(); ++i) longest = std::max(longest, step(i));
  return points.size() > 2 && step(1) > 3 * longest;
}

/// The row at which the second surface begins, if the first point counts the rows of both.
std::optional<std::size_t> second_surface(const std::vector<RowPoint>& points) {
  const auto [upper, lower] = points.front().at;
  if (std::min(upper, lower) < 2 || upper != std::floor(upper) || lower != std::floor(lower))
    return {};
  const auto rest = std::span(points).subspan(1);
  const bool is_unit_chord = std::ranges::all_of(
      rest, [](const RowPoint& p) { return std::abs(p.at.x) <= 1.1 && std::abs(p.at.y) <= 1; });
  const bool adds_up = upper + lower == static_cast<double>(rest.size());
  if (!adds_up && !(is_unit_chord && std::min(upper, lower) >= 5)) return {};
  // Both surfaces run from the nose to the tail.
  const auto falls = [](const RowPoint& a, const RowPoint& b) { return b.at.x < a.at.x; };
  const auto tail = adds_up ? rest.begin() + static_cast<std::ptrdiff_t>(upper) - 1
                            : std::ranges::adjacent_find(
                                  rest, [](auto& a, auto& b) { return a.at.x - b.at.x > 0.5; });
  if (tail == rest.end() || !falls(tail[0], tail[1])) return {};
  return is_unit_chord || tail[1].at.x == rest.front().at.x ? std::optional(tail[1].row)
                                                            : std::nullopt;
}

}  // namespace

bool numbers_its_columns(const Row& row) {
  const std::size_t first = row[0].empty() ? 1 : 0;
  for (std::size_t i = first; i < row.width(); ++i) {
    if (row[i] != std::to_string(i - first)) return false;
  }
  return row.width() >= first + 2;
}

bool skips_first_row(std::span<const SampleRow> rows, bool is_whole_table, TableLayout& layout,
                     ShapeBuilder& builder) {
  const std::vector<std::size_t>& columns = layout.columns.coordinates;
  std::vector<RowPoint> points;
  for (const SampleRow& row : rows) {
    const auto x = cell_number(row[columns[0]]);
    const auto y = cell_number(row[columns[1]]);
    if (x && y && !row.is_comment()) points.push_back({{*x, *y}, row.number});
  }
  const SampleRow& first = rows.front();
  if (points.size() < 2 || points.front().row != first.number) return false;
  const auto warn = [&](std::string_view reading, std::size_t remedy) {
    builder.warn(Diagnostic{"guessed_first_row",
                            "row {row} {reading}",
                            {{"row", first.number}, {"reading", reading}, {"skip", remedy}},
                            "if that is wrong, give `skip_rows={skip}`"});
  };
  if (numbers_its_columns(first) && layout.separator != blanks) {
    const bool is_header = first[0].empty() || stands_apart(points);
    warn(is_header ? "is skipped as a header that numbers the columns"
                   : "is read as data, and not as a header that numbers the columns",
         first.number - (is_header ? 1 : 0));
    return is_header;
  }
  const auto second = is_whole_table && first.width() == 2 ? second_surface(points) : std::nullopt;
  if (!second) {
    const auto [count, width] = points.front().at;
    const auto rest = static_cast<double>(points.size() - 1);
    const bool counts_block = first.number > 1 && layout.separator == blanks &&
                              first.width() == 2 && width == static_cast<double>(rows[1].width()) &&
                              (is_whole_table ? count == rest : count >= rest) && rest >= 2 &&
                              stands_apart({points.begin(), points.begin() + 3});
    if (counts_block) warn("is skipped as the counts of rows and columns", first.number - 1);
    return counts_block;
  }
  layout.second_line = *second;
  warn("is read as the counts of the points of two lines, as for an airfoil", first.number - 1);
  return true;
}

}  // namespace lockstep::detail
