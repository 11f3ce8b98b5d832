// A walk with a given leash, in linear memory. CREW. By Hirschberg's recursion, sweeps from both
// ends meet at a middle vertex of a. One task does those, and then each edge of a has a task.
#pragma once

#include <algorithm>
#include <stdexcept>

#include <lockstep/geometry/frechet.hpp>
#include <lockstep/geometry/frechet/alignment/two_way_sweeps.hpp>

namespace lockstep::detail {

/// The two directions round differently, so each level of halving gets a leash this much longer.
inline constexpr double leash_growth = 0x1p-42;

/// The place on b, as near as can be, at which a walk between two known ones passes `middle`.
template <class Cpu>
LinePlace place_between(Cpu& cpu, const TwoWaySweeps& sweeps, const Array<LinePlace>& walk,
                        const Array<LinePlace>& reached, Range known, Index middle, double leash) {
  const LinePlace first = cpu.read(walk, known.begin);
  const LinePlace last = cpu.read(walk, known.end);
  NearestOfParts nearest{cpu.read(sweeps.a.vertices, middle)};
  Index count = 0;
  sweeps.forwards(cpu, {known.begin, middle}, first, last.edge + 1, leash, leash,
                  [&](Index edge, const BoundingRule::Entry& entry) {
                    cpu.write(reached, count++, {edge, entry.at});
                    return true;
                  });
  sweeps.backwards(cpu, {middle, known.end}, last, TwoWaySweeps::Goal::exactly, first.edge, leash,
                   [&](LinePlace highest) {
                     while (count > 0 && cpu.read(reached, count - 1).edge > highest.edge) --count;
                     if (count == 0) return;
                     const LinePlace lowest = cpu.read(reached, count - 1);
                     const double rounding =
                         0x1p-50 * LineEdge(cpu, sweeps.b.vertices, highest.edge).end;
                     if (lowest.edge == highest.edge && lowest.at <= highest.at + rounding)
                       nearest.show(cpu, sweeps.b, highest.edge, lowest.at, highest.at);
                   });
  if (!nearest.is_found()) throw std::logic_error("frechet: no walk has this leash");
  return std::clamp(nearest.place, first, last);
}

/// For each vertex of a, where on b the walk is.
template <Machine M>
Array<LinePlace> places_of_vertices(M& machine, const LinePair& lines, double distance) {
  const TwoWaySweeps sweeps(machine, lines);
  const Index edges = sweeps.a.edges();
  const Index last_edge = sweeps.b.edges() - 1;
  const auto walk = allocate<LinePlace>(machine, "walk", lines.a.size());
  const auto reached = allocate<LinePlace>(machine, "reached places", sweeps.b.edges());
  machine.write(walk, 0, {0, 0});
  machine.write(walk, edges, {last_edge, LineEdge(machine, lines.b, last_edge).end});
  double leash = distance;
  for (std::size_t level = log2_up(edges); level-- > 0;) {
    leash += leash_growth;
    machine.step({"halve the walk", edges}, 1, [=, half = std::size_t{1} << level](auto& cpu) {
      for (std::size_t middle = half; middle < edges; middle += 2 * half) {
        const Range known{static_cast<Index>(middle - half),
                          static_cast<Index>(std::min<std::size_t>(middle + half, edges))};
        cpu.write(
            walk, middle,
            place_between(cpu, sweeps, walk, reached, known, static_cast<Index>(middle), leash));
      }
    });
  }
  return walk;
}

/// For the lines' distance. Where two vertices go together, their pair comes twice.
template <Machine M>
Array<CoupledPositions> coupling_of(M& machine, const LinePair& lines, double distance) {
  const auto phase = machine.phase("coupling");
  const Array<LinePlace> walk = places_of_vertices(machine, lines, distance);
  const double leash = distance + static_cast<double>(log2_up(walk.size()) + 1) * leash_growth;
  const auto pairs =
      allocate<CoupledPositions>(machine, "coupling", walk.size() + lines.b.size() - 2);
  machine.step(
      {"couple vertices", 4 + 4 * lines.b.size() / walk.size()}, walk.size(), [=](auto& cpu) {
        const auto i = static_cast<Index>(cpu.id());
        const auto on_a = static_cast<double>(i);
        const LinePlace here = cpu.read(walk, i);
        const bool is_last = i + 1 == walk.size();
        const double share = is_last ? 1 : here.at / LineEdge(cpu, lines.b, here.edge).unit();
        cpu.write(pairs, std::size_t{i} + here.edge, {on_a, here.edge + std::min(share, 1.0)});
        if (is_last) return;
        // The vertices of b that pass during this edge: first how late each may be, and then its
        // place.
        const LineEdge edge(cpu, lines.a, i);
        const Range passing{here.edge + 1, cpu.read(walk, i + 1).edge + 1};
        const auto free_for = [&](const Sight& sight) {
          const FreeInterval free = edge.within(sight, leash * leash);
          return free.empty() ? FreeInterval{edge.foot(sight), edge.foot(sight)} : free;
        };
        double at = edge.end;
        for (Index k = passing.end; k-- > passing.begin;) {
          at = std::min(at, free_for(edge.sight(cpu.read(lines.b, k))).high);
          cpu.write(pairs, std::size_t{i} + k, {at, 0});
        }
        at = 0;
        for (Index k = passing.begin; k < passing.end; ++k) {
          const double latest = cpu.read(pairs, std::size_t{i} + k).a;
          at = std::max(at, std::min(edge.foot(edge.sight(cpu.read(lines.b, k))), latest));
          cpu.write(pairs, std::size_t{i} + k, {on_a + at / edge.unit(), static_cast<double>(k)});
        }
      });
  return pairs;
}

}  // namespace lockstep::detail
