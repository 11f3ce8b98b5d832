// The second half of a round: replaces each ready zone by the cell of its site.
//
// A new vertex comes at each stop where the way leaves the zone. Its port 0 continues the edge that
// was cut, port 1 leads to the next new vertex, and port 2 to the one before. A segment that
// conflicts with the new edge between two cuts conflicts with one of the old edges on the way
// between them (Klein, Mehlhorn and Meiser), so those feed its list.
#pragma once

#include <algorithm>

#include <lockstep/geometry/voronoi/conflict_lists.hpp>
#include <lockstep/geometry/voronoi/zones.hpp>

namespace lockstep::detail {

/// A stop with its edge looked up, and turned so that its own port comes first.
struct Leg {
  Index port = 0;
  Index twin = 0;
  Range list;
  Index site = 0;
  Role role = Role::none;
  std::uint8_t own_bit = 0;  ///< In the list's entries, that for the port's vertex.
  LOCKSTEP_FIELDS(port, twin, list, site, role, own_bit)

  [[nodiscard]] bool is_cut() const { return role != Role::through; }
  /// Both cuts of an edge whose middle is spared border that middle, and one speaks for it.
  [[nodiscard]] bool owns_rest() const { return role != Role::spared || port < twin; }
};

/// The zones of one round. Cut number c makes the vertex `first_vertex` + c, the edge 2c that is
/// the rest of the old one, and the edge 2c + 1 to the next cut.
struct Zones {
  Array<Stop> stops;
  Array<Leg> legs;
  Array<Index> cuts_through;  ///< For each stop, the number of cuts up to and including it.
  Index cut_count = 0;
  Index first_vertex = 0;
};

template <Machine M>
Zones number_cuts(M& machine, const Mesh& mesh, const Array<Stop>& stops) {
  const auto legs = tabulate(machine, {"legs", 2}, stops.size(), [=](auto& cpu, Index i) {
    const EdgeEnd end = cpu.read(stops, i).end;
    const OpenEdge edge = cpu.read(mesh.open, end / 2);
    const Index own = end % 2;
    return Leg{edge.ports[own], edge.ports[1 - own], edge.list,
               edge.site,       edge.roles[own],     static_cast<std::uint8_t>(1 + own)};
  });
  const auto cuts =
      tabulate(machine, "cuts through", stops.size(),
               [=](auto& cpu, Index i) -> Index { return cpu.read(legs, i).is_cut() ? 1 : 0; });
  prefix_sum(machine, cuts);
  return {stops, legs, cuts, machine.read(cuts, stops.size() - 1), mesh.vertex_count};
}

template <Machine M, Cell T>
Array<T> enlarged(M& machine, const Label& label, const Array<T>& old, std::size_t used,
                  std::size_t size) {
  auto larger = machine.template allocate<T>(label.text, size);
  machine.step(label, used,
               [=](auto& cpu) { cpu.write(larger, cpu.id(), cpu.read(old, cpu.id())); });
  return larger;
}

template <Machine M>
void add_vertices(M& machine, Mesh& mesh, const Zones& zones) {
  const std::size_t used = mesh.vertex_count;
  const std::size_t needed = used + zones.cut_count;
  if (needed > mesh.vertices.size()) {
    const std::size_t size = needed + needed / 2;
    mesh.ports = enlarged(machine, "ports", mesh.ports, 3 * used, 3 * size);
    mesh.vertices = enlarged(machine, "mesh vertices", mesh.vertices, used, size);
  }
  mesh.vertex_count = static_cast<Index>(needed);
  machine.step({"add vertices", 64}, zones.legs.size(), [=](auto& cpu) {
    const Leg leg = cpu.read(zones.legs, cpu.id());
    if (cpu.read(zones.stops, cpu.id()).way.begin == cpu.id())
      cpu.write(mesh.inserted, leg.site, true);
    if (!leg.is_cut()) return;
    const MeshVertex old = cpu.read(mesh.vertices, leg.port / 3);
    const VoronoiVertex sites = {leg.site, right_site(old, leg.port), left_site(old, leg.port)};
    const SiteTriple triple = {cpu.read(mesh.sites.all, sites[0]),
                               cpu.read(mesh.sites.all, sites[1]),
                               cpu.read(mesh.sites.all, sites[2])};
    const Index vertex = zones.first_vertex + cpu.read(zones.cuts_through, cpu.id()) - 1;
    cpu.charge();
    cpu.write(mesh.vertices, vertex, {circle_of(triple), sites});
    // Leaves word of the new vertex for the cut at the other end of a spared middle.
    if (leg.role == Role::spared) cpu.write(mesh.ports, leg.port, {3 * vertex});
  });
}

/// Strikes out the zones' vertices, and links the new edges, which it returns without their lists.
template <Machine M>
Array<OpenEdge> add_edges(M& machine, const Mesh& mesh, const Zones& zones) {
  auto fresh = machine.template allocate<OpenEdge>("new edges", 2 * std::size_t{zones.cut_count});
  machine.step({"add edges", 8}, zones.legs.size(), [=](auto& cpu) {
    const Leg leg = cpu.read(zones.legs, cpu.id());
    if (leg.role != Role::pocket && leg.port % 3 == 0) {
      MeshVertex old = cpu.read(mesh.vertices, leg.port / 3);
      old.removed = true;
      cpu.write(mesh.vertices, leg.port / 3, old);
    }
    if (!leg.is_cut()) return;
    const auto join = [&](Index edge, Index from, Index to) {
      cpu.write(mesh.ports, from, {to});
      cpu.write(mesh.ports, to, {from});
      cpu.write(fresh, edge, {{from, to}});
    };
    const Range way = cpu.read(zones.stops, cpu.id()).way;
    const Index cut = cpu.read(zones.cuts_through, cpu.id()) - 1;
    const bool is_last = cut + 1 == cpu.read(zones.cuts_through, way.end - 1);
    const Index next_cut = is_last ? cpu.read(zones.cuts_through, way.begin) - 1 : cut + 1;
    const Index port = 3 * (zones.first_vertex + cut);
    join(2 * cut + 1, port + 1, 3 * (zones.first_vertex + next_cut) + 2);
    if (!leg.owns_rest()) return cpu.write(fresh, 2 * cut, {});
    join(2 * cut, port, leg.role == Role::spared ? cpu.read(mesh.ports, leg.twin).twin : leg.twin);
  });
  return fresh;
}

template <Machine M>
Array<Feed> list_feeds(M& machine, const Zones& zones) {
  return collect<Feed>(
      machine, {"feeds", 4}, zones.legs.size(), [=](auto& cpu, Index i, const auto& emit) {
        const Leg leg = cpu.read(zones.legs, i);
        const Index rest = 2 * (cpu.read(zones.cuts_through, i) - 1);
        if (leg.is_cut()) {
          if (leg.owns_rest()) emit({leg.list, rest, leg.site, Feed::all});
          emit({leg.list, rest + 1, leg.site, Feed::at_first_end | Feed::in_pocket});
        } else {
          emit({leg.list, rest + 1, leg.site, Feed::in_pocket, leg.own_bit});
        }
        const Range way = cpu.read(zones.stops, i).way;
        const Leg next = cpu.read(zones.legs, i + 1 == way.end ? way.begin : i + 1);
        if (next.role == Role::pocket) {
          emit({next.list, rest + 1, leg.site, Feed::at_second_end_only});
        } else if (next.is_cut()) {
          emit({next.list, rest + 1, leg.site, Feed::at_second_end_only | Feed::in_pocket,
                next.own_bit});
        }
      });
}

/// Empties the lists of the zones' edges, which closes them.
template <Machine M>
void close_edges(M& machine, const Mesh& mesh, const Zones& zones) {
  machine.step("close edges", zones.legs.size(), [=](auto& cpu) {
    const Leg leg = cpu.read(zones.legs, cpu.id());
    // In any other role both ports are stops, and one of them will do.
    if (leg.role == Role::cut || leg.port < leg.twin) {
      cpu.write(mesh.open, cpu.read(zones.stops, cpu.id()).end / 2, {});
    }
  });
}

/// Drops the closed edges, and puts each zone's new ones in the place of its first. Edges that are
/// near in the plane thus stay near in memory, which a real cache rewards.
template <Machine M>
void renew_open_edges(M& machine, Mesh& mesh, const Zones& zones, const Array<OpenEdge>& fresh) {
  const auto flag_open = [&](const Label& label, const Array<OpenEdge>& edges) {
    return tabulate(machine, label, edges.size(), [=](auto& cpu, Index i) -> Index {
      return cpu.read(edges, i).list.empty() ? 0 : 1;
    });
  };
  const auto fresh_through = flag_open("new edges through", fresh);
  prefix_sum(machine, fresh_through);
  const auto fresh_before_stop = [=](auto& cpu, Index stop) -> Index {
    return stop == 0 ? 0 : cpu.read(fresh_through, 2 * cpu.read(zones.cuts_through, stop - 1) - 1);
  };
  const Array<OpenEdge> old = mesh.open;
  const auto place_ends = flag_open("place ends", old);
  machine.step("make room for new edges", zones.stops.size(), [=](auto& cpu) {
    const Stop stop = cpu.read(zones.stops, cpu.id());
    if (stop.way.begin != cpu.id()) return;
    const Index before = fresh_before_stop(cpu, stop.way.begin);
    cpu.write(place_ends, stop.end / 2, fresh_before_stop(cpu, stop.way.end) - before);
  });
  prefix_sum(machine, place_ends);

  const auto open =
      machine.template allocate<OpenEdge>("open edges", machine.read(place_ends, old.size() - 1));
  machine.step("keep old edges", old.size(), [=](auto& cpu) {
    const OpenEdge edge = cpu.read(old, cpu.id());
    if (!edge.list.empty()) cpu.write(open, cpu.read(place_ends, cpu.id()) - 1, edge);
  });
  machine.step({"place new edges", 4}, zones.stops.size(), [=](auto& cpu) {
    if (!cpu.read(zones.legs, cpu.id()).is_cut()) return;
    const Range way = cpu.read(zones.stops, cpu.id()).way;
    const Index end = cpu.read(place_ends, cpu.read(zones.stops, way.begin).end / 2);
    const Index shift = end - fresh_before_stop(cpu, way.end);
    const Index cut = cpu.read(zones.cuts_through, cpu.id()) - 1;
    for (const Index i : {2 * cut, 2 * cut + 1}) {
      const OpenEdge edge = cpu.read(fresh, i);
      if (!edge.list.empty()) cpu.write(open, shift + cpu.read(fresh_through, i) - 1, edge);
    }
  });
  mesh.open = open;
}

template <Machine M>
void insert_zones(M& machine, Mesh& mesh, const Array<Stop>& stops) {
  Zones zones;
  Array<OpenEdge> fresh;
  {
    const auto phase = machine.phase("insert sites");
    zones = number_cuts(machine, mesh, stops);
    add_vertices(machine, mesh, zones);
    fresh = add_edges(machine, mesh, zones);
    close_edges(machine, mesh, zones);
  }
  const auto phase = machine.phase("deal conflict lists");
  deal_lists(machine, mesh, list_feeds(machine, zones), fresh);
  renew_open_edges(machine, mesh, zones, fresh);
}

}  // namespace lockstep::detail
