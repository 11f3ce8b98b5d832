// One processor's searches for the stretch of b that goes best with all of a.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <lockstep/geometry/frechet/alignment/two_way_sweeps.hpp>
#include <lockstep/geometry/frechet/walking_engine/shortest_leash.hpp>

namespace lockstep::detail {

struct LineStretch {
  LinePlace first;
  LinePlace last;
  double distance = unbounded;  ///< Infinite if there is none within the limit.
  LOCKSTEP_FIELDS(first, last, distance)
};

/// Of the best stretches, the one that ends nearest to a's end, and then begins nearest to its
/// start.
template <class Cpu>
LineStretch best_stretch(Cpu& cpu, const TwoWaySweeps& sweeps, double limit) {
  const Range columns = sweeps.all_columns();
  const auto attempt = [&](double floor, double leash) {
    NearestOfParts end{cpu.read(sweeps.a.vertices, columns.end)};
    double least = unbounded;
    const double to_go_on =
        sweeps.forwards(cpu, columns, std::nullopt, sweeps.b.edges(), floor, leash,
                        [&](Index edge, const BoundingRule::Entry& entry) {
                          end.show(cpu, sweeps.b, edge, entry.at);
                          least = std::min(least, entry.squared_bound);
                          return true;
                        });
    if (!end.is_found()) return SweepAttempt{std::nullopt, std::max(leash, std::sqrt(to_go_on))};
    return SweepAttempt{end.place, leash > floor + sweeps.slack ? std::sqrt(least) : floor};
  };
  if (limit < unbounded && !attempt(limit, limit).exit) return {};
  const double distance = shortest_leash(0, sweeps.slack, attempt);
  const LinePlace last = attempt(distance, distance + sweeps.slack).exit.value();
  NearestOfParts start{cpu.read(sweeps.a.vertices, 0)};
  // The two directions round differently.
  for (double spare = 2 * sweeps.slack; !start.is_found(); spare *= 2) {
    sweeps.backwards(cpu, columns, last, TwoWaySweeps::Goal::exactly, 0, distance + spare,
                     [&](LinePlace place) { start.show(cpu, sweeps.b, place.edge, 0, place.at); });
  }
  return {std::min(start.place, last), last, distance};
}

/// For a ring b that is given twice over: the first start from which a walk with this leash ends
/// just one lap later.
///
/// No such start lies before `low`. It rises by turns to the first start that leads a lap past
/// `low` or further, and to the first such end that this start reaches, less a lap. Walks that
/// cross can change paths, so no later start has an earlier end.
template <class Cpu>
std::optional<LinePlace> start_of_lap(Cpu& cpu, const TwoWaySweeps& sweeps, double leash) {
  const Index lap = sweeps.b.edges() / 2;
  const Range columns = sweeps.all_columns();
  const auto free_on = [&](Index edge_index) {
    const LineEdge edge(cpu, sweeps.b.vertices, edge_index);
    return edge.within(edge.sight(cpu.read(sweeps.a.vertices, 0)), leash * leash);
  };
  for (LinePlace low{0, 0}; low.edge < lap;) {
    LinePlace start;
    sweeps.backwards(cpu, columns, {low.edge + lap, low.at}, TwoWaySweeps::Goal::or_later, low.edge,
                     leash, [&](LinePlace highest) {
                       const FreeInterval free = free_on(highest.edge);
                       if (highest >= low && !free.empty())
                         start = std::max(low, LinePlace{highest.edge, free.low});
                     });
    if (start.edge >= lap) break;
    const LinePlace wanted{start.edge + lap, start.at};
    std::optional<LinePlace> end;
    sweeps.forwards(cpu, columns, start, 2 * lap, leash, leash,
                    [&](Index edge, const BoundingRule::Entry& entry) {
                      if (LinePlace{edge, free_on(edge).high} >= wanted)
                        end = std::max(wanted, LinePlace{edge, entry.at});
                      return !end;
                    });
    if (end == wanted) return start;
    // Only rounding leaves it without an end, and then no later start on its edge has one.
    low = end ? LinePlace{end->edge - lap, end->at} : LinePlace{start.edge + 1, 0};
  }
  return std::nullopt;
}

/// The best lap, if it needs a leash of less than `high`. None needs less than `low`.
template <class Cpu>
LineStretch best_lap(Cpu& cpu, const TwoWaySweeps& sweeps, double low, double high) {
  LineStretch best;
  for (bool is_first = true; high > low; is_first = false) {
    const double leash = is_first ? high : (low + high) / 2;
    if (const std::optional<LinePlace> start = start_of_lap(cpu, sweeps, leash)) {
      best = {*start, {start->edge + sweeps.b.edges() / 2, start->at}, high = leash};
    } else {
      low = leash;
    }
    if (high - low <= sweeps.slack / 2) break;
  }
  return best;
}

}  // namespace lockstep::detail
