// Places that a good walk most likely passes: a vertex of a with its nearest point of b, where b
// comes by only once. A wrong anchor costs time, and never changes the distance.
#pragma once

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/frechet/suffix_minima.hpp>
#include <lockstep/geometry/frechet/walking_engine/farthest_vertex.hpp>

namespace lockstep::detail {

/// Whether the line never comes back within `near` of the point, once it has been `far` from it.
template <class Cpu>
bool passes_once(Cpu& cpu, const BoxedLine& line, Point point, double near, double far) {
  const auto is_near = [&](const Box& box) { return box.squared_to(point) <= near * near; };
  const auto may_leave = [&](const Box& box) { return box.squared_extent_from(point) > far * far; };
  const Index end = line.edges();
  Index edge = line.next_edge(cpu, 0, end, 1, is_near);
  do {
    edge = line.next_edge(cpu, edge + 8, end, 1, may_leave);
  } while (edge < end && is_near(line.box(cpu, 1, edge)));
  return line.next_edge(cpu, edge, end, 1, is_near) == end;
}

/// The lines' ends, and between them those of the `nearest` places that are in order. Place k
/// belongs to vertex (k + 1) · `spacing`.
template <Machine M>
Array<WalkAnchor> choose_anchors(M& machine, const WalkGround& ground,
                                 const Array<NearestPlace>& nearest, Index spacing, double bound,
                                 WalkAnchor end) {
  const std::size_t count = nearest.size();
  const auto edges = tabulate(machine, {"try anchors", 256}, count, [=](auto& cpu, Index k) {
    const Point vertex = cpu.read(ground.a.vertices, (k + 1) * spacing);
    const bool is_sure = passes_once(cpu, ground.b, vertex, 2 * bound, 8 * bound);
    return is_sure ? cpu.read(nearest, k).place.edge : no_index;
  });
  const auto greatest = tabulate(machine, "edges so far", count, [=](auto& cpu, Index k) -> Index {
    return cpu.read(edges, k) + 1;  // `no_index` becomes 0.
  });
  prefix_max(machine, greatest);
  const SuffixMinima least(machine, "edges to come", count,
                           [=](auto& cpu, Index k) { return cpu.read(edges, k); });
  return collect<WalkAnchor>(machine, "anchors", count + 2, [=](auto& cpu, Index i, auto& emit) {
    if (i == 0 || i == count + 1) return emit(i == 0 ? WalkAnchor{0, {0, 0}} : end);
    const Index edge = cpu.read(edges, i - 1);
    if (edge == no_index || (i > 1 && cpu.read(greatest, i - 2) > edge)) return;
    if (least.from(cpu, i) <= edge) return;
    emit(WalkAnchor{i * spacing, cpu.read(nearest, i - 1).place});
  });
}

}  // namespace lockstep::detail
