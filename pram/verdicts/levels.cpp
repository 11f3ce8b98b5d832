#include <lockstep/pram/verdicts/levels.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

#include <lockstep/pram/verdicts/trend.hpp>

namespace lockstep::detail {
namespace {

using Samples = std::vector<CountSample>;

constexpr double level_doubt = 0.02;
/// Figures that differ by less than this share are equal.
constexpr double rounding = 1e-3;

double rise(const Samples& samples, std::size_t i) {
  const double change = samples[i].count - samples[i - 1].count;
  return std::abs(change) <= rounding * samples[i].count ? 0 : change;
}

/// What approaches a cap rises ever less, and noise rises unevenly.
bool rises_steadily(const Samples& samples) {
  const std::size_t last = samples.size() - 1;
  const std::size_t first = last < 5 ? 1 : last - 4;
  for (std::size_t i = first; i <= last; ++i) {
    if (rise(samples, i) <= 0) return false;
    if (i > first && rise(samples, i) < 0.7 * rise(samples, i - 1)) return false;
  }
  return rise(samples, last) >= 0.8 * rise(samples, first);
}

/// How many steps there are, if all have one height and one length, as those of ⌈log n / 3⌉ have.
std::size_t regular_steps(const Samples& samples) {
  std::vector<std::size_t> steps;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    if (rise(samples, i) == 0) continue;
    const double height = rise(samples, steps.empty() ? i : steps.front());
    if (height < 0 || std::abs(rise(samples, i) - height) > rounding * height) return 0;
    steps.push_back(i);
  }
  if (steps.size() < 2) return 0;
  const std::size_t length = steps[1] - steps[0];
  for (std::size_t i = 2; i < steps.size(); ++i) {
    if (steps[i] - steps[i - 1] != length) return 0;
  }
  return steps.front() <= length && samples.size() - steps.back() <= length ? steps.size() : 0;
}

bool rises_in_noise(const Samples& samples, double exponent) {
  const std::size_t last = samples.size() - 1;
  const double middle = std::max(samples[last / 2].count, samples[last / 2 - 1].count);
  return std::min(samples[last].count, samples[last - 1].count) > 1.1 * middle &&
         excess_of(samples).doubt_that_above(exponent) < level_doubt;
}

/// For figures that grow like this power of log n over the sizes that were run.
Bound least_growth(const Samples& samples, double exponent) {
  if (exponent < 3.5) return {0, std::max(1, static_cast<int>(exponent + 0.25))};
  const CountSample& first = samples[samples.size() - 4];
  const double power =
      std::log2(samples.back().count / first.count) / (samples.back().log_n - first.log_n);
  return bounds::root_of({std::max(1, static_cast<int>(4 * power + 0.25))}, 4);
}

}  // namespace

Level level_of(std::span<const std::size_t> sizes, std::span<const double> figures) {
  // `CountSample` takes a count below 1 for 1.
  constexpr double scale = 1e6;
  Samples all;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    if (figures[i] > 0) all.push_back({bounds::log_n.at(sizes[i]), scale * figures[i], 1});
  }
  if (all.empty()) return {};
  const auto middle = all.begin() + static_cast<std::ptrdiff_t>((all.size() + 2) / 3);
  const auto most = [](auto first, auto last) {
    return std::ranges::max_element(first, last, {}, &CountSample::count)->count;
  };
  if (most(all.begin(), all.end()) <= (1 + rounding) * most(all.begin(), middle)) return {};
  if (all.size() < fewest_samples) return {Level::level};

  const Samples late(all.end() - std::min<std::ptrdiff_t>(std::ssize(all), 7), all.end());
  const std::size_t steps = regular_steps(all);
  if (steps > 2) return {Level::exact, bounds::log_n};
  if (rises_steadily(late)) {
    // The rises are free of any constant term.
    Samples rises;
    for (std::size_t i = late.size() - 4; i < late.size(); ++i)
      rises.push_back({late[i].log_n, rise(late, i), 1});
    const Measured excess = excess_of(rises);
    return {Level::steady, least_growth(late, 1 + excess.value - 2 * excess.error)};
  }
  if (rises_in_noise(late, 0.7)) {
    const Measured excess = excess_of(late);
    return {Level::rising, least_growth(late, excess.value - 2 * excess.error)};
  }
  return {steps == 2 || rises_in_noise(late, 0.5) ? Level::doubtful : Level::level};
}

}  // namespace lockstep::detail
