#include <lockstep/pram/verdicts/stairs.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <vector>

namespace lockstep::detail {
namespace {

/// The values of log n at which log log n gains one, if rounded down and if rounded up.
struct Flight {
  double first;
  double second;
};
constexpr std::array<Flight, 2> flights = {{{8, 16}, {9, 17}}};

/// A jump of count ÷ bound.
struct Stair {
  double height;
  double top;
};

/// It stands out from the changes at the two doublings before it, and at the two after.
std::optional<Stair> stair_at(std::span<const CountSample> samples, double log_n) {
  const auto at = static_cast<std::size_t>(std::ranges::find(samples, log_n, &CountSample::log_n) -
                                           samples.begin());
  if (at == 0 || at == samples.size()) return std::nullopt;
  const auto rise = [&](std::size_t i) { return samples[i].ratio() - samples[i - 1].ratio(); };
  const Stair stair{rise(at), samples[at].ratio()};
  if (stair.height < 0.03 * stair.top) return std::nullopt;
  for (std::size_t i = std::max<std::size_t>(at, 3) - 2; i <= at + 2 && i < samples.size(); ++i) {
    if (i != at && 3 * std::abs(rise(i)) > stair.height) return std::nullopt;
  }
  return stair;
}

/// The stairs of a lower term get flatter, and those of a bound that has log log n gain no height.
bool climbs_like_log_log(std::span<const CountSample> samples) {
  return std::ranges::any_of(flights, [&](const Flight& flight) {
    const auto first = stair_at(samples, flight.first);
    const auto second = stair_at(samples, flight.second);
    return first && second && second->height > 0.8 * first->height &&
           second->top - first->top > 0.7 * second->height;
  });
}

/// The differences that vanish for a polynomial of this degree are exactly 0, but for one and the
/// same positive value at even intervals, from the first size to the last.
bool gains_at_even_intervals(std::span<const CountSample> samples, int degree) {
  std::vector<double> gains;
  for (const CountSample& sample : samples)
    gains.push_back(sample.ratio() * std::pow(sample.log_n, degree));
  const double nil = 1e-9 * gains.back();
  for (int order = 0; order <= degree && !gains.empty(); ++order) {
    std::adjacent_difference(gains.begin(), gains.end(), gains.begin());
    gains.erase(gains.begin());
  }
  const auto is_gain = [&](double gain) { return gain > nil; };
  const auto first = std::ranges::find_if(gains, is_gain);
  // Among few sizes, two steps that get busy may line up by chance.
  if (first == gains.end() || gains.size() < 8) return false;
  const auto interval = std::find_if(first + 1, gains.end(), is_gain) - first;
  if (interval < 2 || 2 * interval > std::ssize(gains) || first + interval == gains.end())
    return false;
  for (auto gain = gains.begin(); gain != gains.end(); ++gain) {
    if (std::abs(*gain - ((gain - first) % interval == 0 ? *first : 0)) > nil) return false;
  }
  return true;
}

}  // namespace

bool climbs_stairs(std::span<const CountSample> samples, int degree) {
  return climbs_like_log_log(samples) || gains_at_even_intervals(samples, degree);
}

bool awaits_second_stair(std::span<const CountSample> samples) {
  return std::ranges::any_of(flights, [&](const Flight& flight) {
    return stair_at(samples, flight.first) && samples.back().log_n < flight.second;
  });
}

}  // namespace lockstep::detail
