#include <lockstep/geometry/voronoi/build.hpp>

#include <stdexcept>
#include <string>

#include <lockstep/geometry/input_error.hpp>
#include <lockstep/geometry/voronoi/insertion.hpp>
#include <lockstep/geometry/voronoi/sites.hpp>

namespace lockstep::detail {
namespace {

// The frame's diagram has two vertices at its centre, an edge of no length between them, and four
// unbounded edges, whose far ends count as vertices that are struck out.
constexpr std::array<VoronoiVertex, 6> frame_vertices = {
    {{0, 1, 2}, {2, 3, 0}, {0, 2, 1}, {0, 1, 0}, {0, 0, 3}, {0, 3, 2}}};
constexpr Index bounded_frame_vertices = 2;
constexpr std::array<std::array<Index, 2>, 5> frame_edges = {
    {{1, 4}, {0, 6}, {2, 9}, {3, 12}, {5, 15}}};

/// With the priorities fixed beforehand, an input could be laid out in their worst order. Drawing
/// them from the input prevents that, and still gives the same run every time.
template <Machine M>
std::uint64_t fingerprint(M& machine, const Array<Segment>& sites) {
  const auto of_site = [=](auto& cpu, std::size_t i) {
    const auto [from, to] = cpu.read(sites, i);
    std::uint64_t bits = 0;
    for (const double coordinate : {from.x, from.y, to.x, to.y}) {
      bits = scramble(bits + static_cast<std::uint64_t>(static_cast<std::int64_t>(coordinate)));
    }
    return bits;
  };
  return reduce_items(machine, sites.size(), of_site, 0, std::plus<>());
}

template <Machine M>
Mesh frame_diagram(M& machine, const Sites& sites, std::uint64_t seed) {
  const auto n = static_cast<Index>(sites.ends.size());
  Mesh mesh{sites, scramble(seed) + fingerprint(machine, sites.all)};
  mesh.inserted = tabulate(machine, "inserted", sites.all.size(),
                           [](auto&, Index site) { return site < frame_size; });
  // A site makes about seven vertices, of which later ones remove all but two.
  mesh.vertices = machine.template allocate<MeshVertex>("mesh vertices", 8 * sites.all.size());
  mesh.ports = machine.template allocate<Port>("ports", 3 * mesh.vertices.size());
  mesh.vertex_count = frame_vertices.size();
  machine.step("frame vertices", frame_vertices.size(), [=](auto& cpu) {
    const VoronoiVertex corners = frame_vertices[cpu.id()];
    const auto site = [&](Index i) {
      return Segment{frame_points[corners[i]], frame_points[corners[i]]};
    };
    const bool bounded = cpu.id() < bounded_frame_vertices;
    cpu.charge();
    cpu.write(mesh.vertices, cpu.id(),
              {bounded ? circle_of({site(0), site(1), site(2)}) : Circle{}, corners, !bounded});
    for (const Index port : {0, 1, 2}) cpu.write(mesh.ports, 3 * cpu.id() + port, {});
  });

  // Every segment conflicts with both bounded vertices, so two lists serve all five edges.
  mesh.lists = tabulate(machine, "conflict lists", 2 * std::size_t{n},
                        [=](auto&, Index i) { return i < n ? 4 * i + 3 : 4 * (i - n) + 1; });
  mesh.lists_used = 2 * n;
  const auto first = static_cast<Index>(reduce_items(
      machine, n, [=](auto&, Index segment) { return mesh.turn_of(segment); }, no_turn, Minimum()));
  mesh.open = tabulate(machine, "open edges", frame_edges.size(), [=](auto&, Index i) {
    return OpenEdge{frame_edges[i], i == 0 ? Range{0, n} : Range{n, 2 * n}, first};
  });
  return mesh;
}

template <Machine M>
VoronoiDiagram gather_diagram(M& machine, const Mesh& mesh) {
  const auto numbers = tabulate(
      machine, "vertex numbers", mesh.vertex_count,
      [=](auto& cpu, Index i) { return cpu.read(mesh.vertices, i).removed ? Index{0} : Index{1}; });
  prefix_sum(machine, numbers);
  const auto vertices = collect<VoronoiVertex>(
      machine, "voronoi vertices", mesh.vertex_count, [=](auto& cpu, Index i, const auto& emit) {
        const MeshVertex vertex = cpu.read(mesh.vertices, i);
        if (!vertex.removed) emit(vertex.sites);
      });
  const auto edges = collect<VoronoiEdge>(
      machine, "voronoi edges", mesh.vertex_count, [=](auto& cpu, Index i, const auto& emit) {
        const MeshVertex vertex = cpu.read(mesh.vertices, i);
        for (Index port = 3 * i; port < 3 * i + 3 && !vertex.removed; ++port) {
          const Index twin = cpu.read(mesh.ports, port).twin;
          const Index left = left_site(vertex, port);
          const Index right = right_site(vertex, port);
          if (twin < port || std::max(left, right) < frame_size) continue;
          emit({cpu.read(numbers, i) - 1, cpu.read(numbers, twin / 3) - 1, left, right});
        }
      });
  return {mesh.sites.all, vertices, edges};
}

}  // namespace

template <Machine M>
VoronoiDiagram build_voronoi_diagram(M& machine, const Array<Segment>& segments,
                                     std::uint64_t seed) {
  if (segments.size() > most_segments) {
    throw InputError("the Voronoi engine takes at most " + std::to_string(most_segments) +
                     " segments in a shape");
  }
  const auto phase = machine.phase("Voronoi diagram");
  Mesh mesh = machine.in_phase(
      "sites", [&] { return frame_diagram(machine, make_sites(machine, segments), seed); });
  while (!mesh.open.empty()) {
    const auto stops =
        machine.in_phase("find ready zones", [&] { return find_ready_zones(machine, mesh); });
    if (stops.empty()) throw std::logic_error("no site is ready, so some sites must cross");
    insert_zones(machine, mesh, stops);
  }
  return machine.in_phase("gather", [&] { return gather_diagram(machine, mesh); });
}

template VoronoiDiagram build_voronoi_diagram(Native&, const Array<Segment>&, std::uint64_t);
template VoronoiDiagram build_voronoi_diagram(Simulator&, const Array<Segment>&, std::uint64_t);

}  // namespace lockstep::detail
