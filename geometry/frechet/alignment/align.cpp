// The stretch of b is found by sweeps. The walking engine then takes it as a line of its own.
#include <cmath>
#include <optional>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/frechet/alignment/coupling.hpp>
#include <lockstep/geometry/frechet/alignment/stretches.hpp>
#include <lockstep/geometry/frechet/load.hpp>
#include <lockstep/geometry/frechet/walking_engine/engine.hpp>
#include <lockstep/geometry/frechet/walking_engine/farthest_vertex.hpp>
#include <lockstep/pram/detail/float_mode.hpp>

namespace lockstep::detail {
namespace {

/// So many times round, after an edge back to the first vertex if the line lacks that.
template <Machine M>
Array<Point> as_ring(M& machine, const Array<Point>& line, std::size_t laps) {
  const bool is_closed = machine.read(line, 0) == machine.read(line, line.size() - 1);
  const std::size_t edges = line.size() - (is_closed ? 1 : 0);
  return tabulate(machine, "ring", laps * edges + 1,
                  [=](auto& cpu, std::size_t i) { return cpu.read(line, i % edges); });
}

/// All of a with a stretch of b, which begins and ends at these shares of its edges.
struct Coupled {
  LinePair lines;
  Bottleneck bottleneck{unbounded};
  Index first_edge = 0;
  double first_share = 0;
  double last_share = 1;

  [[nodiscard]] double position_on_b(double on_stretch) const {
    const auto last = static_cast<double>(lines.b.size() - 2);
    const double edge = std::min(std::floor(on_stretch), last);
    return first_edge + edge +
           std::lerp(edge == 0 ? first_share : 0, edge == last ? last_share : 1, on_stretch - edge);
  }
};

template <Machine M>
Coupled along(M& machine, const LinePair& lines, LinePlace first, LinePlace last) {
  const LineEdge first_edge(machine, lines.b, first.edge);
  const LineEdge last_edge(machine, lines.b, last.edge);
  const Segment ends{first_edge.point_at(first.at), last_edge.point_at(last.at)};
  const std::size_t edges = last.edge - first.edge + 1;
  const auto stretch =
      tabulate(machine, "stretch", edges + 1, [=, b = lines.b](auto& cpu, std::size_t i) {
        return i == 0 ? ends.from : i == edges ? ends.to : cpu.read(b, first.edge + i);
      });
  const LinePair own = pair_of(machine, lines.a, stretch, lines.slack);
  return {own, distance_by_walking(machine, own), first.edge, first.at / first_edge.unit(),
          last.at / last_edge.unit()};
}

template <Machine M, class Search>
LineStretch found_by(M& machine, const Label& label, const Search& search) {
  return machine.read(
      tabulate(machine, label, 1, [=](auto& cpu, std::size_t) { return search(cpu); }), 0);
}

// Each of the next three gives an infinite distance if it would be above the limit.

template <Machine M>
Coupled with_whole(M& machine, const LinePair& lines, double limit) {
  if (limit < unbounded && (lines.least > limit || !decide_by_walking(machine, lines, limit)))
    return {};
  return {lines, distance_by_walking(machine, lines)};
}

template <Machine M>
Coupled with_part(M& machine, const LinePair& lines, double limit) {
  const auto phase = machine.phase("partial");
  const LineStretch best =
      found_by(machine, "best stretch", [=, sweeps = TwoWaySweeps(machine, lines)](auto& cpu) {
        return best_stretch(cpu, sweeps, limit);
      });
  if (best.distance == unbounded) return {};
  Coupled coupled = along(machine, lines, best.first, best.last);
  coupled.bottleneck.distance = best.distance;
  return coupled;
}

/// The point that is nearest to a's start is mostly as good as any, which one decision shows.
template <Machine M>
Coupled with_lap(M& machine, const LinePair& lines, double limit) {
  const auto phase = machine.phase("closed");
  const TwoWaySweeps sweeps(machine, lines);
  const Index lap = sweeps.b.edges() / 2;
  const LineStretch nearest = found_by(machine, "nearest start", [=](auto& cpu) {
    const auto [place, squared] = nearest_place(cpu, sweeps.b, cpu.read(sweeps.a.vertices, 0));
    const LineStretch found{
        {place.edge % lap, place.at}, {place.edge % lap + lap, place.at}, std::sqrt(squared)};
    return limit == unbounded || start_of_lap(cpu, sweeps, limit) ? found : LineStretch{};
  });
  if (nearest.distance == unbounded) return {};
  Coupled likely = along(machine, lines, nearest.first, nearest.last);
  const double high = likely.bottleneck.distance - lines.slack / 2;
  const LineStretch best = found_by(machine, "best lap", [=](auto& cpu) {
    return best_lap(cpu, sweeps, nearest.distance, high);
  });
  return best.distance < unbounded ? along(machine, lines, best.first, best.last) : likely;
}

/// By a few vertices. The wrong direction is dear to measure, but cheap to rule out afterwards.
template <Machine M>
bool seems_reversed(M& machine, const Array<Point>& a, const Array<Point>& b, bool are_rings) {
  constexpr std::size_t samples = 16;
  const auto at = [&](const Array<Point>& line, std::size_t k) {
    return machine.read(line, k * (line.size() - 1) / samples);
  };
  double area_of_a = 0;
  double area_of_b = 0;
  double gain = 0;
  for (std::size_t k = 0; k < samples; ++k) {
    area_of_a += cross(at(a, k), at(a, k + 1));
    area_of_b += cross(at(b, k), at(b, k + 1));
    gain += length_of({at(a, k), at(b, k)}) - length_of({at(a, k), at(b, samples - k)});
  }
  return are_rings ? area_of_a * area_of_b < 0 : gain > 0;
}

/// No position is given as more than `most`, since a lone vertex was doubled.
template <Machine M>
Alignment align_lines(M& machine, const LinePair& given, const Frame& frame,
                      const AlignmentOptions& options, CoupledPositions most) {
  const bool are_rings = options.closed && !options.partial;
  const Array<Point> a = are_rings ? as_ring(machine, given.a, 1) : given.a;
  const Array<Point> b = options.closed ? as_ring(machine, given.b, 2) : given.b;
  const double slack = std::max(given.slack, 0x1p-60);  // That of one point is 0.
  const auto measure = [&](bool is_reversed, double longest) {
    const LinePair lines = pair_of(machine, a, is_reversed ? reversed_line(machine, b) : b, slack);
    if (longest < 0) return Coupled{};
    return (options.partial ? with_part<M>
            : are_rings     ? with_lap<M>
                            : with_whole<M>)(machine, lines, longest);
  };
  bool is_reversed =
      options.either_direction && !options.partial && seems_reversed(machine, a, b, are_rings);
  const double limit = options.limit < unbounded ? tolerated(options.limit, frame) : unbounded;
  Coupled best = measure(is_reversed, limit);
  if (options.either_direction) {
    const Coupled other =
        measure(!is_reversed,
                std::min(limit, best.bottleneck.distance + (is_reversed ? 1.25 : -1) * slack));
    if (other.bottleneck.distance < unbounded) {
      best = other;
      is_reversed = !is_reversed;
    }
  }
  if (best.bottleneck.distance == unbounded) return {{unbounded}};

  const auto edges = static_cast<double>(b.size() - 1);
  const auto as_given = [=](double on_stretch) {
    const double position = best.position_on_b(on_stretch);
    return std::min(is_reversed ? edges - position : position, most.b);
  };
  const double start = as_given(0);
  const double end = as_given(static_cast<double>(best.lines.b.size() - 1));
  const double whole_lap = options.closed && std::min(start, end) >= edges / 2 ? edges / 2 : 0;
  const auto [distance, leash] = best.bottleneck;
  Alignment found{{frame.given(distance), frame.given(leash.from), frame.given(leash.to)},
                  start - whole_lap,
                  end - whole_lap,
                  is_reversed};
  if (!options.coupling) return found;
  const Array<CoupledPositions> pairs = coupling_of(machine, best.lines, distance);
  found.coupling = machine.unload(collect<CoupledPositions>(
      machine, "coupling", pairs.size(), [=](auto& cpu, std::size_t i, const auto& emit) {
        const auto at = [&](std::size_t k) {
          const auto [on_a, on_b] = cpu.read(pairs, k);
          return CoupledPositions{std::min(on_a, most.a), as_given(on_b) - whole_lap};
        };
        if (i == 0 || at(i) != at(i - 1)) emit(at(i));
      }));
  return found;
}

}  // namespace
}  // namespace lockstep::detail

namespace lockstep {

using Vertices = std::span<const Point>;

template <Machine M>
Alignment align(M& machine, Vertices a, Vertices b, const AlignmentOptions& options) {
  const detail::DoubleModeScope standard_mode;
  detail::require_limit(options.limit);
  const auto [lines, frame] = detail::load_lines(machine, a, b);
  const CoupledPositions most{a.size() > 1 ? detail::unbounded : 0,
                              b.size() > 1 ? detail::unbounded : 0};
  return detail::align_lines(machine, lines, frame, options, most);
}

template Alignment align(Native&, Vertices, Vertices, const AlignmentOptions&);
template Alignment align(Simulator&, Vertices, Vertices, const AlignmentOptions&);

Alignment align(Vertices a, Vertices b, const AlignmentOptions& options) {
  Native machine(options.threads);
  return align(machine, a, b, options);
}

}  // namespace lockstep
