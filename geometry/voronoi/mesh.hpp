// The diagram while it grows.
//
// Vertex v has the *ports* 3v, 3v + 1 and 3v + 2, counter-clockwise, by which its edges leave; port
// j lies opposite its site j. An edge is two ports that name each other. Vertices are only appended
// and struck out, so insertions that share no edge write no common cell.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/search.hpp>
#include <lockstep/geometry/voronoi/conflicts.hpp>
#include <lockstep/geometry/voronoi/diagram.hpp>

namespace lockstep::detail {

struct MeshVertex {
  Circle circle;
  VoronoiVertex sites{};
  bool removed = false;
  LOCKSTEP_FIELDS(circle, sites, removed)
};

/// What the site that is next on an edge does to the way out of a port.
enum class Role : std::uint8_t {
  none,     ///< It leaves the port's vertex alone.
  through,  ///< It takes the whole edge.
  cut,      ///< It takes the vertex and a first stretch, and then comes a new vertex.
  spared,   ///< As `cut`, and likewise at the other port: only the middle stays.
  pocket,   ///< It takes only the middle, and a new vertex comes where that ends.
};

struct Port {
  Index twin = no_index;
  Index site = no_index;  ///< The site with that role.
  Index candidate = 0;    ///< Scratch space for the search for zones.
  Role role = Role::none;
  LOCKSTEP_FIELDS(twin, site, candidate, role)
};

constexpr Index next_port(Index port) { return port % 3 == 2 ? port - 2 : port + 1; }
inline Index left_site(const MeshVertex& vertex, Index port) {
  return vertex.sites[(port + 2) % 3];
}
inline Index right_site(const MeshVertex& vertex, Index port) {
  return vertex.sites[(port + 1) % 3];
}

/// A segment's number below its random priority, so that the least turn comes first.
using Turn = std::uint64_t;
inline constexpr Turn no_turn = ~Turn{0};

/// The output function of SplitMix64.
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits + 1) * 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31U);
}

/// A segment's entry in a conflict list: its number above two bits, for conflicts with the edge's
/// first and second vertex.
using Listed = Index;
inline constexpr Index most_segments = Index{1} << 25U;

/// An edge with which some segment still conflicts.
struct OpenEdge {
  std::array<Index, 2> ports{no_index, no_index};
  Range list;             ///< In `Mesh::lists`.
  Index first = 0;        ///< The segment of that list whose turn comes first.
  Index site = no_index;  ///< Its part that the roles are worked out for: an end, or itself.
  /// A site before whose insertion this edge cannot be in a ready zone. The frame is always there.
  Index waits_for = 0;
  std::array<Role, 2> roles{};
  LOCKSTEP_FIELDS(ports, list, first, site, waits_for, roles)
};

struct Mesh {
  Sites sites;
  std::uint64_t seed = 0;
  Array<bool> inserted;  ///< For each site.
  Array<MeshVertex> vertices;
  Array<Port> ports;
  Index vertex_count = 0;
  Array<OpenEdge> open;
  Array<Listed> lists;
  Index lists_used = 0;

  /// A hash stands in for a table of random priorities.
  [[nodiscard]] Turn turn_of(Index segment) const {
    return (scramble(seed + segment) >> 32U << 32U) | segment;
  }
};

/// One processor's tests of sites against one edge, from the vertex of `port` to that of `twin`.
template <class Cpu>
class EdgeTests {
 public:
  EdgeTests(Cpu& cpu, const Mesh& mesh, const std::array<Index, 2>& ports)
      : cpu_(cpu),
        sites_(mesh.sites.all),
        ports_(ports),
        ends_{cpu.read(mesh.vertices, ports[0] / 3), cpu.read(mesh.vertices, ports[1] / 3)},
        pocket_(cpu.read(sites_, left_site(ends_[0], ports[0])),
                cpu.read(sites_, right_site(ends_[0], ports[0])), ends_[0].circle,
                ends_[1].circle) {}

  /// Bit 0 for a conflict with the first vertex, and bit 1 for the second.
  Index ends_in_conflict(const Segment& site) {
    cpu_.charge(2);
    Index surely = 0;
    Index maybe = 0;
    for (const Index end : {0, 1}) {
      const Circle& circle = ends_[end].circle;
      const double squared = squared_distance(circle.centre.middle(), site);
      surely |= static_cast<Index>(squared < circle.surely_inside) << end;
      maybe |= static_cast<Index>(squared <= circle.surely_outside) << end;
    }
    return surely == maybe ? surely : surely | settle_doubts(site, maybe & ~surely);
  }

  [[nodiscard]] bool has_pocket() const { return pocket_.exists(); }

  /// For a site in conflict with neither end.
  bool in_pocket(const Segment& site) {
    cpu_.charge();
    const Sign quick = pocket_.holds(site);
    return quick == Sign::zero ? lies_in_pocket(site, {triple(0), triple(1)})
                               : quick == Sign::positive;
  }

  std::array<Role, 2> roles(const Segment& site) {
    const Index ends = ends_in_conflict(site);
    if (ends == 1) return {Role::cut, Role::none};
    if (ends == 2) return {Role::none, Role::cut};
    cpu_.charge();
    Role role = Role::none;
    if (ends == 3) {
      const bool spared = spares_middle(site, {triple(0), triple(1)}, ends_[0].circle.centre,
                                        ends_[1].circle.centre);
      role = spared ? Role::spared : Role::through;
    } else if (in_pocket(site)) {
      role = Role::pocket;
    }
    return {role, role};
  }

 private:
  [[gnu::noinline]] Index settle_doubts(const Segment& site, Index ends) {
    for (const Index end : {0, 1}) {
      const Index bit = 1U << end;
      if ((ends & bit) != 0 && !reaches_into_circle(site, triple(end), ends_[end].circle.centre))
        ends -= bit;
    }
    return ends;
  }

  [[gnu::noinline]] SiteTriple triple(Index end) {
    const MeshVertex& vertex = ends_[end];
    const Index port = ports_[end];
    return {cpu_.read(sites_, vertex.sites[port % 3]), cpu_.read(sites_, right_site(vertex, port)),
            cpu_.read(sites_, left_site(vertex, port))};
  }

  Cpu& cpu_;
  const Array<Segment>& sites_;
  std::array<Index, 2> ports_;
  std::array<MeshVertex, 2> ends_;
  Pocket pocket_;
};

}  // namespace lockstep::detail
