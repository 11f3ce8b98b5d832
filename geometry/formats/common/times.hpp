// The times of a track's fixes, as far as they give an order.
#pragma once

#include <optional>
#include <string_view>

#include <lockstep/geometry/diagnostic.hpp>

namespace lockstep::detail {

/// A date, a time of day, or both.
struct Moment {
  std::optional<double> day;      ///< Since 1970, if the year comes first as in ISO 8601.
  std::string_view unclear_day;   ///< Such as 01/02/2024.
  std::optional<double> seconds;  ///< Since midnight, less any offset from UTC.

  [[nodiscard]] bool has_date() const { return day || !unclear_day.empty(); }
};

std::optional<Moment> moment_of(std::string_view text);

/// Turns the times of successive rows into seconds.
class TrackClock {
 public:
  /// `date` is from a column of its own, or empty. NaN if `time` is none.
  double seconds(std::string_view time, std::string_view date = {});
  /// For a time that is a plain number, such as 1800: what orders it by its date first.
  double rank_of_number(double number, std::string_view date);

  /// If so, only the times within one day compare rightly.
  [[nodiscard]] bool has_unclear_days() const { return !unclear_day_.empty(); }

 private:
  std::optional<double> day_of(const Moment& moment);

  std::string_view unclear_day_;
  std::optional<double> first_day_;
  double day_ = 0;  ///< Counts the days that the rows do not give clearly.
  std::optional<double> last_seconds_;
};

/// `place` is such as "row 7".
Diagnostic time_goes_back(std::string_view place, bool can_sort);

}  // namespace lockstep::detail
