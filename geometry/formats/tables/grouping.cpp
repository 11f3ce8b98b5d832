// Which columns say how rows of x and y are joined into lines.
#include <lockstep/geometry/formats/tables/layout.hpp>

#include <algorithm>
#include <map>
#include <set>

#include <lockstep/geometry/formats/common/names.hpp>
#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

/// How the values of some columns follow each other. An empty cell repeats the one above.
struct Runs {
  Runs(std::span<const SampleRow> sample, const std::vector<std::size_t>& columns) {
    NormalNames normal;
    std::set<std::vector<std::string_view>> seen;
    std::vector<std::string_view> key(columns.size());
    std::size_t length = 0;
    for (const SampleRow& row : sample) {
      if (count_of(row.kinds, 'n') < 2) continue;  // Even a row that begins with "#7" may be data.
      bool changes = false;
      for (std::size_t i = 0; i < columns.size(); ++i) {
        const std::string_view id = normal(row[columns[i]]);
        if (id.empty() || id == key[i]) continue;
        key[i] = id;
        changes = true;
      }
      if (changes) {
        seen.insert(key);
        ++runs;
        lone_rows += length == 1 ? 1 : 0;
      }
      length = changes ? 1 : length + 1;
      ++rows;
    }
    values = seen.size();
  }

  [[nodiscard]] bool is_empty() const { return values == 0; }
  [[nodiscard]] bool is_unique() const { return values == rows; }
  /// As when several trackers write to one log.
  [[nodiscard]] bool alternate() const {
    return runs > values && 2 * values <= rows && 2 * runs >= 3 * values && 4 * lone_rows >= runs;
  }
  [[nodiscard]] bool group_rows() const { return !is_empty() && runs < rows; }

  std::size_t rows = 0;
  std::size_t runs = 0;
  std::size_t values = 0;
  std::size_t lone_rows = 0;  ///< Runs of one row, but for the last.
};

}  // namespace

void choose_grouping(TableLayout& layout, std::span<const SampleRow> rows,
                     std::span<const std::string_view> names, bool has_breaks,
                     ShapeBuilder& builder) {
  Columns& columns = layout.columns;
  if (builder.options().rows == Rows::points) return;
  if (builder.options().rows == Rows::time && columns.time) columns.order.reset();
  std::map<std::size_t, Runs> known;
  const auto runs = [&](std::size_t column) {
    return known.try_emplace(column, rows, std::vector{column}).first->second;
  };
  const auto name = [&](std::size_t column) {
    return column < names.size() ? names[column] : "id";
  };
  const auto names_lines = [&](std::size_t column) { return names_a_line(name(column)); };
  std::vector<std::size_t>& ids = columns.ids;
  // pandas leaves its index unnamed. It repeats along a line, or starts again in each joined table.
  for (std::size_t column = 0; column < names.size() && builder.options().columns.empty();
       ++column) {
    if (!names[column].empty() && !is_one_of(names[column], "index")) break;
    const Runs index = runs(column);
    if (index.group_rows()) ids.push_back(column);
    if (index.runs > index.values) columns.unknown.insert(columns.unknown.begin(), column);
  }
  // In a log with times, a column such as "animal" is an id even without that word.
  const auto follows_lines = [&](std::size_t column) {
    return names_lines(column) && (runs(column).group_rows() || runs(column).alternate());
  };
  if (columns.time && std::ranges::none_of(ids, follows_lines)) {
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (names_a_mover(names[column]) && follows_lines(column)) ids.push_back(column);
    }
  }
  // Rows that are to be joined by time are no single points, though each has an id.
  std::erase_if(ids, [&](std::size_t column) {
    return runs(column).is_empty() ||
           (builder.options().rows == Rows::time && columns.time && runs(column).is_unique());
  });

  // A row's number says nothing of what the row is, but the id of a stop makes it a point.
  const auto own_id = std::ranges::find_if(ids, [&](std::size_t column) {
    return runs(column).is_unique() && !names_a_row_number(name(column));
  });
  const std::optional<std::size_t> own =
      own_id == ids.end() ? std::nullopt : std::optional(*own_id);
  const bool has_own_id = own && finds_lines(builder.options().rows);
  std::vector<std::size_t> groups;
  for (const std::size_t column : ids) {
    if (follows_lines(column) || (runs(column).group_rows() && !has_own_id)) {
      groups.push_back(column);
    }
  }
  if (!groups.empty()) {
    ids = groups;
    if (has_own_id || !std::ranges::all_of(ids, names_lines)) {
      builder.warn(Diagnostic{"rows_joined",
                              "rows are joined into lines by the column {by}",
                              {{"by", quote(name(ids.front()))}},
                              "for points, give `rows=points`"});
    }
  } else if (has_own_id) {
    ids = {own.value()};
  } else if (columns.name && !runs(*columns.name).is_empty() &&
             (ids.empty() || runs(*columns.name).group_rows())) {
    ids = {*columns.name};
    builder.warn(Diagnostic{"rows_joined",
                            "a new polyline starts where the column {by} changes",
                            {{"by", quote(name(*columns.name))}},
                            "if that is wrong, give `columns`"});
  } else if (ids.empty() && !columns.unknown.empty() && !has_breaks) {
    builder.warn(Diagnostic{
        "one_polyline",
        "all rows form one polyline",
        {{"unused", quote(name(columns.unknown.front()))}},
        "for the column {unused} to break it, name it id in the header or with `columns`"});
  }
  layout.joins_by_id = finds_lines(builder.options().rows) && !columns.order &&
                       std::ranges::any_of(groups, names_lines) && Runs(rows, ids).alternate();
  if (layout.joins_by_id) {
    builder.warn(Diagnostic{"ids_alternate",
                            "ids alternate, so the rows of each are joined wherever they stand",
                            {},
                            "for a new line at each change, give `rows=runs`"});
  }
}

}  // namespace lockstep::detail
