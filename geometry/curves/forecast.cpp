#include <lockstep/geometry/curves/forecast.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/curves/crossing_pairs.hpp>
#include <lockstep/geometry/curves/grid_crossing.hpp>
#include <lockstep/geometry/curves/squares.hpp>

namespace lockstep::detail {
namespace {

bool cross(const Segment& a, const Segment& b) {
  return grid_side(a, b.from) * grid_side(a, b.to) == Sign::negative &&
         grid_side(b, a.from) * grid_side(b, a.to) == Sign::negative;
}

/// How many segments pass the square of a crossing; how many of them cross its first segment there;
/// and how many do so in the very same point.
struct Company {
  Index passing = 0;
  Index crossing = 0;
  Index concurrent = 0;
  LOCKSTEP_FIELDS(passing, crossing, concurrent)

  friend Company operator+(Company a, Company b) {
    return {a.passing + b.passing, a.crossing + b.crossing, a.concurrent + b.concurrent};
  }
};

struct SampledCrossing {
  SegmentPair segments;
  Point centre;
  LOCKSTEP_FIELDS(segments, centre)
};

template <Machine M>
Company company_of(M& machine, const Array<Segment>& segments, const SampledCrossing& sample) {
  const auto count = [=](auto& cpu, std::size_t i) {
    const Segment other = cpu.read(segments, i);
    const auto& [first, second] = sample.segments;
    cpu.charge();
    if (!meets_square(other, sample.centre)) return Company{};
    if (!cross(first, other)) return Company{1};
    if (is_concurrent(other, first, second)) return Company{1, 1, 1};
    const Point way = way_between(sample.centre, estimate_grid_crossing(first, other).middle());
    return Company{1, std::max(std::abs(way.x), std::abs(way.y)) <= 0.5 ? 1U : 0U};
  };
  return reduce_items(machine, segments.size(), count, {}, std::plus<>());
}

}  // namespace

// A pair that crosses stands for 2/m cuts if m segments cross its first in that square. Summed over
// all pairs that gives the cuts exactly, whether a square has two segments or a whole pencil.
template <Machine M>
Forecast forecast_cutting(M& machine, const Array<Segment>& segments) {
  constexpr std::size_t samples = 32;
  const std::size_t n = segments.size();
  const double few_pairs = 2.0 * static_cast<double>(n + 2'500);
  if (static_cast<double>(n) * static_cast<double>(n) / 2 < few_pairs) return {};
  const auto segment_at = [=](auto& cpu, std::size_t i) { return cpu.read(segments, i); };
  const double pairs = estimate_crossing_pairs(machine, n, segment_at, cross);
  if (pairs < few_pairs) return {};

  const auto hits = collect<std::array<Index, 2>>(
      machine, {"sampled pairs", 16}, n, [=](auto& cpu, Index i, const auto& emit) {
        const Segment segment = cpu.read(segments, i);
        for (std::size_t k = 0; k < sampled_partners; ++k) {
          const auto partner = static_cast<Index>(sampled_partner(i, k, n));
          if (cross(segment, cpu.read(segments, partner))) emit({i, partner});
        }
      });
  const auto chosen =
      tabulate(machine, "sampled crossings", samples, [=](auto& cpu, std::size_t i) {
        const auto [a, b] = cpu.read(hits, (2 * i + 1) * hits.size() / (2 * samples));
        const SegmentPair pair = {cpu.read(segments, a), cpu.read(segments, b)};
        cpu.charge();
        return SampledCrossing{pair, square_of_crossing(pair[0], pair[1])};
      });
  Forecast forecast;
  for (std::size_t i = 0; i < samples; ++i) {
    const Company company = company_of(machine, segments, machine.read(chosen, i));
    const double cuts = pairs / samples * 2 / company.crossing;
    forecast.crossings += pairs / samples / company.concurrent;
    forecast.cuts += cuts;
    forecast.stops += cuts * company.passing / (company.crossing + 1);
  }
  return forecast;
}

template Forecast forecast_cutting(Native&, const Array<Segment>&);
template Forecast forecast_cutting(Simulator&, const Array<Segment>&);

}  // namespace lockstep::detail
