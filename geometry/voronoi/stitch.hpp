// Step 2 of a round: from vertices alone to the diagram, by three sorts.
//
// The first finds the vertices that coincide. The second orders the sites around each vertex, and
// the third the vertices around each site. Those two orders are the whole of a planar map, and
// neither has a tie, so it does not matter how the local problems broke theirs.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/detail/sort_in_groups.hpp>
#include <lockstep/algorithms/groups.hpp>
#include <lockstep/algorithms/optimal_sort.hpp>
#include <lockstep/geometry/voronoi/corners.hpp>

namespace lockstep::detail {

struct SweptVertex {
  double place = 0;
  float error = 0;
  Index found = 0;
  LOCKSTEP_FIELDS(place, error, found)
};

/// One of the vertices that were found, with the number of the place at which it lies.
struct NumberedVertex {
  Index number = 0;
  Index found = 0;
  LOCKSTEP_FIELDS(number, found)
};

/// In sweep order, and without most of the repeats.
template <Machine M>
Array<NumberedVertex> number_vertices(M& machine, const Array<Segment>& sites,
                                      const Array<Vertex>& found) {
  const auto swept = tabulate(machine, "swept vertices", found.size(), [=](auto& cpu, Index i) {
    const SweepKey key = SweepKey::of(cpu.read(found, i).circle.centre);
    return SweptVertex{key.place, static_cast<float>(2 * key.error), i};
  });
  const auto order = [=](auto& cpu, const SweptVertex& a, const SweptVertex& b) {
    if (std::abs(a.place - b.place) > a.error + b.error) return compare_values(a.place, b.place);
    const ExactPlace of_a = cpu.read(found, a.found).place();
    return Places(cpu, sites).order(of_a, cpu.read(found, b.found).place());
  };
  optimal_sort(machine, swept, [=](auto& cpu, const SweptVertex& a, const SweptVertex& b) {
    return order(cpu, a, b) == Sign::negative;
  });
  const auto numbers =
      tabulate(machine, {"vertex numbers", 8}, swept.size(), [=](auto& cpu, Index i) -> Index {
        if (i == 0) return 0;
        const SweptVertex previous = cpu.read(swept, i - 1);
        return order(cpu, previous, cpu.read(swept, i)) == Sign::zero ? 0 : 1;
      });
  prefix_sum(machine, numbers);
  return collect<NumberedVertex>(
      machine, {"numbered vertices", 4}, swept.size(), [=](auto& cpu, Index i, const auto& emit) {
        const NumberedVertex own{cpu.read(numbers, i), cpu.read(swept, i).found};
        if (i > 0 && cpu.read(numbers, i - 1) == own.number) {
          const ExactPlace previous = cpu.read(found, cpu.read(swept, i - 1).found).place();
          if (previous.has_sites_of(cpu.read(found, own.found).place())) return;
        }
        emit(own);
      });
}

/// The most corners or touches that one task sorts. Few vertices and cells have more.
template <Machine M>
std::size_t longest_alone(const M& machine) {
  return std::max<std::size_t>(12, machine.task_grain());
}

/// The sites around each vertex, counter-clockwise.
struct Rotations {
  Array<Touch> touches;
  Array<Range> of_vertex;
};

template <Machine M>
Rotations order_around_vertices(M& machine, const Sites& sites, const Array<Vertex>& vertices,
                                const Array<Vertex>& found, const Array<NumberedVertex>& numbered) {
  const auto all = tabulate(machine, {"touches", 8}, 3 * numbered.size(), [=](auto& cpu, Index i) {
    const auto [number, source] = cpu.read(numbered, i / 3);
    const Vertex vertex = cpu.read(found, source);
    // A vertex at a point site is ordered by its segments, and the point is put back below.
    const bool is_own_point =
        !vertex.circle.has_inside() && vertex.sites[i % 3] < sites.point_count();
    return touch_of(cpu, sites.all, vertex.place(), number,
                    vertex.sites[(i + (is_own_point ? 1 : 0)) % 3]);
  });
  const auto by_vertex = [&](const Label& label, const Array<Touch>& touches) {
    return group_ranges(machine, label, vertices.size(), touches.size(),
                        [=](auto& cpu, Index i) { return cpu.read(touches, i).vertex; });
  };
  const auto groups = by_vertex("all touches of vertex", all);
  const auto less = [=](auto& cpu, const Touch& a, const Touch& b) {
    return a.vertex != b.vertex ? a.vertex < b.vertex
                                : touches_before(cpu, sites.all, vertices, a, b);
  };
  sort_in_groups(
      machine, all, groups, [](const Touch& touch) { return touch.vertex; }, longest_alone(machine),
      less, OptimalSort());
  const auto touches = collect<Touch>(
      machine, {"distinct touches", 4}, all.size(), [=](auto& cpu, Index i, const auto& emit) {
        const Touch touch = cpu.read(all, i);
        const Range group = cpu.read(groups, touch.vertex);
        const Touch next = cpu.read(all, i + 1 == group.end ? group.begin : i + 1);
        if (next.site == touch.site) return;
        emit(touch);
        if (touch.is_at_end) {
          const Index point = point_between(cpu, sites, vertices, touch, next);
          if (point != no_index) emit({touch.vertex, point, Sign::zero, 0, true});
        }
      });
  return {touches, by_vertex("touches of vertex", touches)};
}

/// Most cells have a few corners, so those are first grouped by a sort of plain words.
template <Machine M>
void order_around_sites(M& machine, const Sites& sites, Stage& stage, const Array<Touch>& touches) {
  const Array<Vertex> vertices = stage.vertices;
  const auto by_site = tabulate(
      machine, "touches by site", touches.size(),
      [=](auto& cpu, Index i) { return std::uint64_t{cpu.read(touches, i).site} << 32U | i; });
  optimal_sort(machine, by_site);
  const auto corners = tabulate(machine, {"corners", 8}, touches.size(), [=](auto& cpu, Index i) {
    const auto number = static_cast<Index>(cpu.read(by_site, i));
    return corner_of(cpu, sites.all, vertices, cpu.read(touches, number), number);
  });
  stage.corners = corners;
  stage.cells = group_ranges(machine, "corners of site", sites.all.size(), corners.size(),
                             [=](auto& cpu, Index i) { return cpu.read(corners, i).site; });
  const auto less = [=](auto& cpu, const Corner& a, const Corner& b) {
    return a.site != b.site ? a.site < b.site : corner_before(cpu, sites.all, vertices, a, b);
  };
  sort_in_groups(
      machine, corners, stage.cells, [](const Corner& corner) { return corner.site; },
      longest_alone(machine), less, OptimalSort());
}

/// Three sites that define the vertex, whichever found it. Two segments that touch it at their
/// common end would not.
template <class Cpu>
VertexSites first_sites(Cpu& cpu, const Sites& sites, const Rotations& rotations, Index vertex) {
  const Range around = cpu.read(rotations.of_vertex, vertex);
  const auto site = [&](Index k) { return cpu.read(rotations.touches, around.begin + k).site; };
  VertexSites first = {site(0), site(1), site(2)};
  if (around.size() > 3) {
    const SiteTriple shapes = read_triple(cpu, sites.all, first);
    if (is_end_of(shapes[1], shapes[0]) && is_end_of(shapes[1], shapes[2])) first[2] = site(3);
  }
  return first;
}

/// Each edge is made at the corner of its greater site from which it runs counter-clockwise.
template <Machine M>
void link_corners(M& machine, Stage& stage, const Rotations& rotations) {
  const Array<Corner> corners = stage.corners;
  const auto neighbour = [=](auto& cpu, const Corner& corner, bool forwards) {
    const Range around = cpu.read(rotations.of_vertex, corner.vertex);
    if (forwards) return corner.number + 1 == around.end ? around.begin : corner.number + 1;
    return (corner.number == around.begin ? around.end : corner.number) - 1;
  };
  const auto across =
      tabulate(machine, {"sites across", 4}, corners.size(), [=](auto& cpu, Index i) {
        return cpu.read(rotations.touches, neighbour(cpu, cpu.read(corners, i), false)).site;
      });
  const auto edges_until =
      tabulate(machine, "edges until corner", corners.size(), [=](auto& cpu, Index i) -> Index {
        const Index site = cpu.read(corners, i).site;
        return site > cpu.read(across, i) && !is_post(site) ? 1 : 0;
      });
  prefix_sum(machine, edges_until);
  const auto edges = machine.template allocate<GridEdge>(
      "sample edges", machine.read(edges_until, corners.size() - 1));
  machine.show(edges, ShownAs::layer);
  const auto edge_of_touch =
      tabulate(machine, "edge of touch", corners.size(), [](auto&, Index) { return no_index; });
  machine.step({"link corners", 8}, corners.size(), [=, cells = stage.cells](auto& cpu) {
    const auto i = static_cast<Index>(cpu.id());
    const Index edge = i == 0 ? 0 : cpu.read(edges_until, i - 1);
    if (cpu.read(edges_until, i) == edge) return;
    const Corner corner = cpu.read(corners, i);
    const Range cell = cpu.read(cells, corner.site);
    const Corner next = cpu.read(corners, i + 1 == cell.end ? cell.begin : i + 1);
    cpu.write(edges, edge, {corner.vertex, next.vertex, corner.site, cpu.read(across, i)});
    cpu.write(edge_of_touch, corner.number, edge);
    cpu.write(edge_of_touch, neighbour(cpu, next, true), edge);
  });
  stage.edges = edges;
  stage.edge_of_corner = edge_of_touch;
}

/// `found` has every vertex of a diagram, and among its copies every site that touches it.
template <Machine M>
Stage stitch(M& machine, const Sites& sites, const Array<Vertex>& found) {
  const auto numbered = number_vertices(machine, sites.all, found);
  const auto firsts =
      collect<Vertex>(machine, {"distinct vertices", 4}, numbered.size(),
                      [=](auto& cpu, Index i, const auto& emit) {
                        const NumberedVertex own = cpu.read(numbered, i);
                        if (i == 0 || cpu.read(numbered, i - 1).number != own.number)
                          emit(cpu.read(found, own.found));
                      });
  const Rotations rotations = order_around_vertices(machine, sites, firsts, found, numbered);

  Stage stage;
  stage.vertices =
      tabulate(machine, layer({"sample vertices", 4}), firsts.size(), [=](auto& cpu, Index i) {
        Vertex vertex = cpu.read(firsts, i);
        vertex.sites = first_sites(cpu, sites, rotations, i);
        return vertex;
      });
  order_around_sites(machine, sites, stage, rotations.touches);
  link_corners(machine, stage, rotations);
  return stage;
}

}  // namespace lockstep::detail
