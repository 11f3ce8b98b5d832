#include "programs/twins/fits.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <numeric>
#include <vector>

namespace lockstep::tools {
namespace {

using Wide = long double;
using Spot = std::complex<Wide>;
using Stroke = std::pair<Spot, Spot>;

constexpr Wide no_fit = std::numeric_limits<Wide>::infinity();

std::vector<Stroke> strokes_of(std::span<const Segment> segments, const PlaneTransform& by = {}) {
  const auto moved = [&](Point p) {
    return Spot(Wide{by.xx} * p.x + Wide{by.xy} * p.y + by.dx,
                Wide{by.yx} * p.x + Wide{by.yy} * p.y + by.dy);
  };
  std::vector<Stroke> strokes;
  for (const Segment& segment : segments)
    strokes.emplace_back(moved(segment.from), moved(segment.to));
  return strokes;
}

std::vector<Spot> spots_on(const std::vector<Stroke>& strokes) {
  Wide length = 0;
  for (const auto& [from, to] : strokes) length += std::abs(to - from);
  const Wide stride = length / static_cast<Wide>(1024 + 2 * strokes.size());
  std::vector<Spot> spots;
  Wide next = stride / 2;
  for (const auto& [from, to] : strokes) {
    if (length == 0) spots.push_back(from);
    const Wide own = std::abs(to - from);
    while (next < own) {
      spots.push_back(from + (to - from) * (next / own));
      next += stride;
    }
    next -= own;
  }
  return spots;
}

std::size_t kept_of(std::size_t count, const MatchOptions& options) {
  const auto trimmed = static_cast<std::size_t>(static_cast<double>(count) * options.trim / 100);
  return count - std::min(trimmed, count - 1);
}

/// Ascending.
std::vector<Wide> kept_squares(const std::vector<Stroke>& source, const std::vector<Stroke>& target,
                               const MatchOptions& options) {
  std::vector<Wide> squares;
  for (const Spot spot : spots_on(source)) {
    Wide least = no_fit;
    for (const auto& [from, to] : target) {
      const Spot way = to - from;
      const Spot offset = spot - from;
      const Wide along = offset.real() * way.real() + offset.imag() * way.imag();
      const Wide share = along > 0 ? std::min<Wide>(along / std::norm(way), 1) : 0;
      least = std::min(least, std::norm(offset - share * way));
    }
    squares.push_back(least);
  }
  std::ranges::sort(squares);
  squares.resize(kept_of(squares.size(), options));
  return squares;
}

struct Partners {
  Spot of_a;
  Spot of_b;
  Wide weight;
};

/// Procrustes' problem, for weights that add up to 1.
Wide least_mean_square(const std::vector<Partners>& pairs, const MatchOptions& options) {
  Spot centre_a;
  Spot centre_b;
  for (const auto& [a, b, weight] : pairs) {
    centre_a += weight * a;
    centre_b += weight * b;
  }
  Wide spread_a = 0;
  Wide spread_b = 0;
  Spot turn;
  Spot mirrored_turn;
  for (const auto& [a, b, weight] : pairs) {
    spread_a += weight * std::norm(a - centre_a);
    spread_b += weight * std::norm(b - centre_b);
    turn += weight * std::conj(a - centre_a) * (b - centre_b);
    mirrored_turn -= weight * (a - centre_a) * (b - centre_b);
  }
  const auto gain = [&](Spot z) {
    return options.motion == Motion::translation ? z.real() : std::abs(z);
  };
  const Wide best = options.mirror ? std::max(gain(turn), gain(mirrored_turn)) : gain(turn);
  const Wide scale = options.motion == Motion::similarity && spread_a > 0
                         ? std::clamp<Wide>(best / spread_a, options.min_scale.value_or(0),
                                            options.max_scale.value_or(1e300))
                         : 1;
  return std::max<Wide>(0, scale * scale * spread_a - 2 * scale * best + spread_b);
}

/// Every list in which the kept points of `own` have partners among `others`.
std::vector<std::vector<Partners>> pairings(std::span<const Segment> own,
                                            std::span<const Segment> others, bool is_a,
                                            const MatchOptions& options) {
  const std::size_t kept = kept_of(own.size(), options);
  const Wide weight = 1 / static_cast<Wide>(options.directed ? kept : 2 * kept);
  std::vector<std::vector<Partners>> lists(1);
  for (const Stroke& point : strokes_of(own)) {
    for (std::size_t i = lists.size(); i-- > 0;) {
      for (const Stroke& other : strokes_of(others)) {
        std::vector<Partners> longer = lists[i];
        longer.push_back({(is_a ? point : other).first, (is_a ? other : point).first, weight});
        lists.push_back(std::move(longer));
      }
    }
  }
  std::erase_if(lists, [&](const auto& list) { return list.size() != kept; });
  return lists;
}

}  // namespace

bool attains_its_misfit(const MatchResult& found, std::span<const Segment> a,
                        std::span<const Segment> b, const MatchOptions& options,
                        long double error) {
  const std::vector<Stroke> moved = strokes_of(a, found.transform);
  const std::vector<Stroke> fixed = strokes_of(b);
  const std::vector<Wide> there = kept_squares(moved, fixed, options);
  const std::vector<Wide> back = options.directed ? there : kept_squares(fixed, moved, options);
  const auto mean = [](const std::vector<Wide>& squares) {
    return std::accumulate(squares.begin(), squares.end(), Wide{0}) /
           static_cast<Wide>(squares.size());
  };
  const auto is_root = [&](std::optional<double> value, Wide square) {
    return value && std::abs(*value - std::sqrt(square)) <= error;
  };
  return is_root(found.rms, (mean(there) + mean(back)) / 2) &&
         is_root(found.trimmed_distance, std::max(there.back(), back.back()));
}

double least_rms(std::span<const Segment> a, std::span<const Segment> b,
                 const MatchOptions& options) {
  const auto backs =
      options.directed ? std::vector<std::vector<Partners>>(1) : pairings(b, a, false, options);
  Wide least = no_fit;
  for (std::vector<Partners>& pairs : pairings(a, b, true, options)) {
    const std::size_t there = pairs.size();
    for (const std::vector<Partners>& back : backs) {
      pairs.resize(there);
      pairs.insert(pairs.end(), back.begin(), back.end());
      least = std::min(least, least_mean_square(pairs, options));
    }
  }
  return static_cast<double>(std::sqrt(least));
}

}  // namespace lockstep::tools
