#include <lockstep/pram/verdicts/sizes.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include <fmt/core.h>

namespace lockstep {
namespace detail {
namespace {

/// What one run may need by the claim, constants aside: about a second, and a gigabyte.
constexpr double usual_work = 0x1p27;
constexpr double most_cells = 0x1p26;
constexpr std::size_t smallest_last = 64;

/// The largest power of two up to `n` that keeps the claim's work below `work`.
std::size_t affordable(const Experiment& experiment, std::size_t n, double work) {
  const Claim& claim = experiment.claim;
  std::vector<Bound> second_sizes = second_sizes_of(experiment);
  if (second_sizes.empty()) second_sizes.push_back(bounds::n);
  const auto is_too_large = [&](const Bound& second_size) {
    const std::size_t m = Series{.second_size = second_size}.m_at(n);
    return claim.work.value_or(claim.time * claim.processors).at(n, m) > work ||
           claim.memory.at(n, m) > most_cells;
  };
  while (n > smallest_last && std::ranges::any_of(second_sizes, is_too_large)) n /= 2;
  return n;
}

std::size_t least_last(const Experiment& experiment) {
  // A claim that is lowered at all may be lowered by two more doublings.
  const std::size_t usual = affordable(experiment, 2 * VerifyOptions::least_max_n, usual_work);
  return usual > VerifyOptions::least_max_n ? VerifyOptions::least_max_n
                                            : std::max(usual / 4, smallest_last);
}

}  // namespace

Sizes sizes_for(const Experiment& experiment, const VerifyOptions& options) {
  const std::size_t least = least_last(experiment);
  if (options.max_n < least || options.max_n > max_array_size) {
    throw std::invalid_argument(fmt::format("the largest size for {} must be from {} to {}, not {}",
                                            experiment.name, least, max_array_size, options.max_n));
  }
  const bool is_usual = options.max_n == VerifyOptions::usual_max_n;
  const std::size_t last =
      is_usual ? affordable(experiment, options.max_n, usual_work) : std::bit_floor(options.max_n);
  std::size_t furthest = is_usual ? VerifyOptions::usual_furthest_n : last;
  if (options.furthest_n > 0)
    furthest = std::bit_floor(std::min(options.furthest_n, max_array_size));
  // Below 64, rounding says more than the bound does, but a costly claim has no other sizes.
  const std::size_t first =
      least < VerifyOptions::least_max_n ? std::clamp<std::size_t>(last / 64, 4, 64) : 64;
  return {first, last, std::max(last, affordable(experiment, furthest, 16 * usual_work))};
}

std::vector<Bound> second_sizes_of(const Experiment& experiment) {
  if (!experiment.second_sizes.empty() || !experiment.claim.has_second_size()) {
    return experiment.second_sizes;
  }
  return {bounds::sqrt_n, bounds::n, bounds::n * bounds::sqrt_n};
}

}  // namespace detail

std::size_t least_max_n_for(const Claim& claim) { return detail::least_last({.claim = claim}); }

std::size_t machine_size(const Claim& claim, std::size_t n, std::size_t m) {
  // A power such as 32^(4/5) may come out just above the whole number.
  const double bound = std::min(claim.processors.at(n, m) * (1 - 0x1p-48), 0x1p62);
  return std::max(static_cast<std::size_t>(std::ceil(bound)), claim.processors_at(n, m));
}

std::size_t Series::m_at(std::size_t n) const {
  if (!second_size) return n;
  return static_cast<std::size_t>(std::round(std::min(second_size->at(n), 0x1p62)));
}

}  // namespace lockstep
