// The first half of a round: which sites can be inserted now, and the way around each one's zone.
//
// A site's *zone* is the part of the diagram that it conflicts with, and is a tree. Going around
// that tree links its ports into a cycle. Each edge gives roles to its first site alone, so the
// cycle closes exactly if no earlier segment conflicts with any edge of the zone.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/compact.hpp>
#include <lockstep/geometry/voronoi/mesh.hpp>

namespace lockstep::detail {

/// One end of an open edge, as twice the edge's position plus 0 or 1.
using EdgeEnd = Index;

/// A port on the way around a zone. Each way begins at a port that leads to a new vertex.
struct Stop {
  EdgeEnd end = 0;
  Range way;  ///< The positions of all stops of this zone.
  LOCKSTEP_FIELDS(end, way)
};

/// A segment is inserted as its two ends and then itself.
template <class Cpu>
Index next_site_of(Cpu& cpu, const Mesh& mesh, Index segment) {
  const CurveEnds ends = cpu.read(mesh.sites.ends, segment);
  if (!cpu.read(mesh.inserted, ends.from)) return ends.from;
  return cpu.read(mesh.inserted, ends.to) ? mesh.sites.point_count() + segment : ends.to;
}

template <Machine M>
void assign_roles(M& machine, const Mesh& mesh) {
  machine.step({"assign roles", 8}, mesh.open.size(), [=](auto& cpu) {
    OpenEdge edge = cpu.read(mesh.open, cpu.id());
    if (edge.site != no_index && !cpu.read(mesh.inserted, edge.site)) return;
    edge.site = next_site_of(cpu, mesh, edge.first);
    edge.waits_for = 0;
    edge.roles = EdgeTests(cpu, mesh, edge.ports).roles(cpu.read(mesh.sites.all, edge.site));
    cpu.write(mesh.open, cpu.id(), edge);
    for (const Index end : {0, 1}) {
      cpu.write(mesh.ports, edge.ports[end], {edge.ports[1 - end], edge.site, 0, edge.roles[end]});
    }
  });
}

constexpr Index port_after(Index port, Index twin, Role role) {
  if (role == Role::pocket) return twin;
  return next_port(role == Role::through ? twin : port);
}

/// Follows the way from one end of an edge for some steps. Returns the site of the edge that blocks
/// it, or else the edge's own.
template <class Cpu>
Index look_ahead(Cpu& cpu, const Mesh& mesh, const OpenEdge& edge, Index end) {
  constexpr int steps = 16;
  Index port = edge.ports[end];
  Port state{edge.ports[1 - end], edge.site, 0, edge.roles[end]};
  for (int step = 0; step < steps && state.site == edge.site; ++step) {
    port = port_after(port, state.twin, state.role);
    if (port == edge.ports[end]) break;
    state = cpu.read(mesh.ports, port);
  }
  return state.site;
}

/// The ports that may be in a ready zone. An edge that finds its zone blocked notes by which site,
/// and costs next to nothing until that is inserted.
template <Machine M>
Array<EdgeEnd> find_candidates(M& machine, const Mesh& mesh) {
  const auto hopeful =
      tabulate(machine, {"look ahead", 4}, mesh.open.size(), [=](auto& cpu, Index i) {
        OpenEdge edge = cpu.read(mesh.open, i);
        if (!cpu.read(mesh.inserted, edge.waits_for)) return false;
        edge.waits_for = edge.site;
        for (const Index end : {0, 1}) {
          if (edge.roles[end] == Role::none) continue;
          edge.waits_for = look_ahead(cpu, mesh, edge, end);
          if (edge.waits_for != edge.site) break;
          if (end == 1 || edge.roles[1] == Role::none) return true;
        }
        cpu.write(mesh.open, i, edge);
        return false;
      });
  return collect<EdgeEnd>(machine, "candidates", hopeful.size(),
                          [=](auto& cpu, Index i, const auto& emit) {
                            if (!cpu.read(hopeful, i)) return;
                            const OpenEdge edge = cpu.read(mesh.open, i);
                            for (const Index end : {0, 1}) {
                              if (edge.roles[end] != Role::none) emit(2 * i + end);
                            }
                          });
}

/// A candidate's view of the 2^k ports from it on.
struct Link {
  Index next = 0;      ///< The candidate after them.
  Index leader = 0;    ///< The least key among them.
  Index distance = 0;  ///< To that leader.
  LOCKSTEP_FIELDS(next, leader, distance)

  /// A key is `blocked`, or one more than a candidate's number, with `through` added for that role.
  static constexpr Index blocked = 0;
  static constexpr Index through = Index{1} << 31U;
};

template <Machine M>
Array<Link> link_candidates(M& machine, const Mesh& mesh, const Array<EdgeEnd>& candidates) {
  const auto ports =
      tabulate(machine, "candidate ports", candidates.size(), [=](auto& cpu, Index i) {
        const EdgeEnd end = cpu.read(candidates, i);
        const OpenEdge edge = cpu.read(mesh.open, end / 2);
        const Index port = edge.ports[end % 2];
        cpu.write(mesh.ports, port, {edge.ports[1 - end % 2], edge.site, i, edge.roles[end % 2]});
        return port;
      });
  return tabulate(machine, {"links", 4}, ports.size(), [=](auto& cpu, Index i) {
    const Index port = cpu.read(ports, i);
    const Port state = cpu.read(mesh.ports, port);
    const Index after = port_after(port, state.twin, state.role);
    const Index next = cpu.read(mesh.ports, after).candidate;
    // The scratch number may be left from an earlier round.
    if (next >= ports.size() || cpu.read(ports, next) != after) return Link{i, Link::blocked, 0};
    return Link{next, i + 1 + (state.role == Role::through ? Link::through : 0), 0};
  });
}

/// Pointer jumping, until each candidate has seen its whole cycle or the end of its path.
template <Machine M>
Array<Link> find_leaders(M& machine, const Array<Link>& links) {
  const std::size_t n = links.size();
  std::array buffers = {machine.template allocate<Link>("jumps", n),
                        machine.template allocate<Link>("jumps", n)};
  Array<Link> from = links;
  for (Index jump = 0; jump < log2_up(n); ++jump) {
    const Array<Link> to = buffers[jump % 2];
    machine.step("jump", n, [=](auto& cpu) {
      const Link own = cpu.read(from, cpu.id());
      const Link next = cpu.read(from, own.next);
      const bool found = next.leader < own.leader;
      cpu.write(to, cpu.id(),
                {next.next, found ? next.leader : own.leader,
                 found ? next.distance + (Index{1} << jump) : own.distance});
    });
    from = to;
  }
  return from;
}

/// The ways around all zones that are ready, one after another. O(log n) time however large a zone.
template <Machine M>
Array<Stop> find_ready_zones(M& machine, const Mesh& mesh) {
  assign_roles(machine, mesh);
  const auto candidates = find_candidates(machine, mesh);
  const auto links = link_candidates(machine, mesh, candidates);
  const auto leaders = find_leaders(machine, links);

  const std::size_t n = candidates.size();
  const auto way_ends = tabulate(machine, "way ends", n, [=](auto& cpu, Index i) -> Index {
    if (cpu.read(leaders, i).leader != i + 1) return 0;
    return cpu.read(leaders, cpu.read(links, i).next).distance + 1;
  });
  prefix_sum(machine, way_ends);
  auto stops = machine.template allocate<Stop>("stops", n == 0 ? 0 : machine.read(way_ends, n - 1));
  machine.step({"list stops", 2}, n, [=](auto& cpu) {
    const Link link = cpu.read(leaders, cpu.id());
    if (link.leader == Link::blocked) return;
    const Index leader = link.leader - 1;
    const Range way{leader == 0 ? 0 : cpu.read(way_ends, leader - 1), cpu.read(way_ends, leader)};
    cpu.write(stops, link.distance == 0 ? way.begin : way.end - link.distance,
              {cpu.read(candidates, cpu.id()), way});
  });
  return stops;
}

}  // namespace lockstep::detail
