// Columns that hold dates or times of day.
#include <lockstep/geometry/formats/tables/layout.hpp>

#include <algorithm>

#include <lockstep/geometry/formats/common/times.hpp>

namespace lockstep::detail {

void find_times(Columns& columns, std::span<const SampleRow> rows) {
  const auto first_moment = [&](std::size_t column) {
    const auto row = std::ranges::find_if(
        rows, [&](const SampleRow& each) { return each.is_data() && !is_missing(each[column]); });
    return row == rows.end() ? std::nullopt : moment_of((*row)[column]);
  };
  std::erase_if(columns.unknown, [&](std::size_t column) {
    const std::optional<Moment> moment = first_moment(column);
    if (!moment) return false;
    std::optional<std::size_t>& role = moment->seconds ? columns.time : columns.date;
    if (!role) role = column;
    return true;
  });
  const Columns::Calendar& calendar = columns.calendar;
  if (!columns.time && (columns.date || calendar.has_days())) {
    columns.time = calendar.hour ? calendar.hour : columns.date ? columns.date : calendar.day;
  }
  if (!columns.date && columns.time) columns.date = calendar.date;
  const auto is_used = [&](std::size_t column) {
    const bool is_of_day =
        column == calendar.year || column == calendar.month || column == calendar.day;
    const bool is_of_hour = column == calendar.minute || column == calendar.second;
    return column == columns.time || column == columns.date || (is_of_day && calendar.has_days()) ||
           (is_of_hour && calendar.hour && columns.time == calendar.hour);
  };
  std::erase_if(columns.unknown, is_used);
}

}  // namespace lockstep::detail
