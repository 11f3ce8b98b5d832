#include <lockstep/geometry/formats/common/times.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <string>
#include <utility>

#include <lockstep/geometry/formats/common/text.hpp>

namespace lockstep::detail {
namespace {

constexpr double seconds_in_day = 86'400;

/// Removes up to `most` digits. −1 if there are none.
int take_digits(std::string_view& text, std::size_t most) {
  int value = -1;
  for (; most > 0 && !text.empty() && is_digit(text[0]); --most, text.remove_prefix(1)) {
    value = 10 * (value < 0 ? 0 : value) + (text[0] - '0');
  }
  return value;
}

void take_date(std::string_view& text, Moment& moment) {
  std::string_view rest = text;
  const int first = take_digits(rest, 4);
  const bool is_year = rest.size() + 4 == text.size();
  // ISO 8601 may leave out its marks, as in 20240301T0900.
  const bool is_basic = is_year && rest.size() > 4 && rest[4] == 'T' && is_digit(rest[0]);
  const std::string_view mark = rest.substr(0, is_basic ? 0 : 1);
  if (first < 0 || !(is_basic || mark == "-" || mark == "/" || mark == ".")) return;
  take(rest, mark);
  const int second = take_digits(rest, 2);
  const int third = take(rest, mark) ? take_digits(rest, is_year ? 2 : 4) : -1;
  if (second < 0 || third < 0) return;
  if (is_year) {
    const auto date = std::chrono::year(first) / second / third;
    if (!date.ok()) return;
    moment.day = std::chrono::sys_days(date).time_since_epoch().count();
  } else {
    moment.unclear_day = text.substr(0, text.size() - rest.size());
  }
  text = rest;
}

std::optional<double> take_time_of_day(std::string_view& text, bool needs_colon) {
  int hours = take_digits(text, 2);
  if (hours < 0 || (!take(text, ":") && needs_colon)) return std::nullopt;
  const int minutes = take_digits(text, 2);
  if (minutes < 0) return std::nullopt;
  take(text, ":");
  double seconds = std::max(take_digits(text, 2), 0);
  if (take(text, ".") || take(text, ",")) {
    double unit = 1;
    for (const char digit : take_while(text, is_digit)) seconds += (digit - '0') * (unit /= 10);
  }
  skip_blanks(text);
  if (take(text, "am")) hours %= 12;
  if (take(text, "pm")) hours = hours % 12 + 12;
  // A zone's name is ambiguous, but within one log only the change to summer time matters.
  const std::string_view zone =
      trim(take_while(text, [](char c) { return is_letter(c) || c == ' '; }));
  if (zone.ends_with("DT") || is_one_of(zone, "cest eest west bst mesz")) hours -= 1;
  if (const int sign = take(text, "+") ? 1 : take(text, "-") ? -1 : 0; sign != 0) {
    hours -= sign * take_digits(text, 2);
    take(text, ":");
    seconds -= sign * 60 * std::max(take_digits(text, 2), 0);
  }
  return 3600 * hours + 60 * minutes + seconds;
}

/// Eight digits are a date only in a column that is known to hold dates.
Moment date_of(std::string_view text) {
  if (text.size() != 8 || !std::ranges::all_of(text, is_digit))
    return moment_of(text).value_or(Moment());
  const std::string midnight = std::string(text) + "T0000";
  return {moment_of(midnight).value_or(Moment()).day};
}

}  // namespace

std::optional<Moment> moment_of(std::string_view text) {
  Moment moment;
  take_date(text, moment);
  if (moment.has_date() && text.empty()) return moment;
  take_while(text, [](char c) { return c == 'T' || c == ' '; });
  moment.seconds = take_time_of_day(text, !moment.has_date());
  return moment.seconds && text.empty() ? std::optional(moment) : std::nullopt;
}

std::optional<double> TrackClock::day_of(const Moment& moment) {
  if (moment.day) return moment.day;
  if (!moment.has_date()) return std::nullopt;
  return day_ += std::exchange(unclear_day_, moment.unclear_day) == moment.unclear_day ? 0 : 1;
}

double TrackClock::seconds(std::string_view time, std::string_view date) {
  const std::optional<Moment> moment = moment_of(time);
  if (!moment) return NAN;
  const double seconds = moment->seconds.value_or(0);
  if (const auto day = day_of(moment->has_date() ? *moment : date_of(date)))
    return *day * seconds_in_day + seconds;
  // Without a date, only a jump of most of a day passes midnight.
  const double jump = seconds - std::exchange(last_seconds_, seconds).value_or(seconds);
  if (std::abs(jump) > 0.75 * seconds_in_day) day_ = std::max(0.0, day_ + (jump < 0 ? 1 : -1));
  return day_ * seconds_in_day + seconds;
}

double TrackClock::rank_of_number(double number, std::string_view date) {
  constexpr double more_than_any_time_of_day = 1e9;
  const std::optional<double> day = day_of(date_of(date));
  if (!first_day_) first_day_ = day;
  return day && first_day_ ? (*day - *first_day_) * more_than_any_time_of_day + number : number;
}

Diagnostic time_goes_back(std::string_view place, bool can_sort) {
  return {"time_goes_back",
          "the time goes back in {place}, but vertices are joined in the order of the file",
          {{"place", place}},
          can_sort ? "to sort each line by time, give `rows=time`"
                   : "to sort each line by time, write dates as 2024-12-31 and give `rows=time`"};
}

}  // namespace lockstep::detail
