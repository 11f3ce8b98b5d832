// The Voronoi diagram of segments as a step program, through nested random samples. CREW, expected
// O(log² n) time on n processors and O(n log n) memory for every input; docs/voronoi.md proves it.
#pragma once

#include <cstdint>
#include <optional>

#include <lockstep/geometry/guards/room.hpp>
#include <lockstep/geometry/voronoi/diagram.hpp>
#include <lockstep/geometry/voronoi/schedule.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::detail {

/// The peak of a diagram, and of a search in it, as measured on maps and tangles.
template <Machine M>
constexpr Room room_for_diagram() {
  return {std::same_as<M, Native> ? 5e3 : 24e3};
}

struct DiagramExtras {
  Array<Point> probes;               ///< Points of the grid, whose nearest sites are wanted.
  std::optional<Schedule> schedule;  ///< In place of the machine's own.
};

/// For one or more distinct segments on the grid that share at most ends.
template <Machine M>
GridDiagram build_voronoi_diagram(M& machine, const Array<Segment>& segments, std::uint64_t seed,
                                  const DiagramExtras& extras = {});

}  // namespace lockstep::detail
