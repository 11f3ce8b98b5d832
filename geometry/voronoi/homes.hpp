// Point location through the rounds. A point's *home* is an edge whose region holds it. Its nearest
// site in the next sample is one of that edge's own or in its lists, and a search around that
// site's cell gives the next home. Each waiting segment has the home of its midpoint.
#pragma once

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/algorithms/optimal_sort.hpp>
#include <lockstep/geometry/voronoi/corners.hpp>

namespace lockstep::detail {

/// The site of the next sample that is nearest to a point of an old edge's region.
template <class Cpu>
Index nearest_site(Cpu& cpu, const Round& round, Index home, Point point) {
  const Sites& sites = round.sites;
  const GridEdge edge = cpu.read(round.stage.edges, home);
  NearestSite nearest(point, cpu.read(sites.all, edge.left));
  Index site = edge.left;
  const auto is_nearer = [&](const Segment& shape) {
    cpu.charge();
    if (nearest.compare(shape) != Sign::negative) return false;
    nearest.take(shape);
    return true;
  };
  if (is_nearer(cpu.read(sites.all, edge.right))) site = edge.right;
  round.all_fresh(cpu, home, edge, [&](Index i) {
    const Index turn = cpu.read(round.fresh.entries, i).turn;
    if (is_nearer(cpu.read(round.samples.shape_of_turn, turn))) {
      site = sites.point_count() + cpu.read(round.samples.segment_of_turn, turn);
    }
    return true;
  });
  cpu.charge();
  const Segment part = nearest_part_to(point, nearest.site());
  if (site < sites.point_count() || !part.is_point()) return site;
  const CurveEnds ends = cpu.read(sites.ends, site - sites.point_count());
  return part.from == nearest.site().from ? ends.from : ends.to;
}

/// Moves each waiting segment to its new home, and returns those that lie wholly there.
template <Machine M>
Array<Listed> move_homes(M& machine, const Round& round, const Stage& next,
                         const Array<Index>& homes, Index sample_size) {
  const auto is_enclosed =
      tabulate(machine, {"move homes", 64}, homes.size() - sample_size, [=](auto& cpu, Index i) {
        const Index turn = sample_size + i;
        Index home = cpu.read(homes, turn);
        if (home == no_index) return false;
        const Segment shape = cpu.read(round.samples.shape_of_turn, turn);
        const Index site = nearest_site(cpu, round, home, midpoint(shape));
        // A lone point that is another segment's end has nothing more to add.
        const bool is_there = shape.is_point() && cpu.read(round.sites.all, site) == shape;
        home = is_there ? no_index : edge_facing(cpu, round.sites.all, next, site, midpoint(shape));
        cpu.write(homes, turn, home);
        if (is_there) return false;
        const GridEdge edge = cpu.read(next.edges, home);
        const auto conflicts_with = [&](Index end) {
          const Vertex vertex = cpu.read(next.vertices, end);
          return Places(cpu, round.sites.all).conflicts(vertex.circle, vertex.sites, shape);
        };
        return !conflicts_with(edge.from) && !conflicts_with(edge.to);
      });
  const auto first_list = static_cast<Index>(next.vertices.size());
  auto enclosed = collect<Listed>(
      machine, "edge conflicts", is_enclosed.size(), [=](auto& cpu, Index i, const auto& emit) {
        if (cpu.read(is_enclosed, i))
          emit({first_list + cpu.read(homes, sample_size + i), sample_size + i});
      });
  optimal_sort(machine, enclosed, [](const Listed& a, const Listed& b) { return a.list < b.list; });
  return enclosed;
}

/// A point of the grid whose nearest site the caller wants.
struct Probe {
  Point at;
  Index home = 0;  ///< `no_index` once the point is a site itself.
  Index site = 0;
  LOCKSTEP_FIELDS(at, home, site)
};

/// After the last round no home is needed.
template <Machine M>
void move_probes(M& machine, const Round& round, const Stage& next, const Array<Probe>& probes,
                 bool is_last) {
  machine.step({"move probes", 64}, probes.size(), [=](auto& cpu) {
    Probe probe = cpu.read(probes, cpu.id());
    if (probe.home == no_index) return;
    probe.site = nearest_site(cpu, round, probe.home, probe.at);
    const bool is_done =
        is_last || cpu.read(round.sites.all, probe.site) == Segment{probe.at, probe.at};
    probe.home = is_done ? no_index : edge_facing(cpu, round.sites.all, next, probe.site, probe.at);
    cpu.write(probes, cpu.id(), probe);
  });
}

}  // namespace lockstep::detail
