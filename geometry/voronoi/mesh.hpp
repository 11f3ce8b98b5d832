// One processor's Voronoi diagram of a local problem, by incremental insertion (Klein, Mehlhorn and
// Meiser). It lies in the task's own slices of shared memory, so every access is counted.
//
// Vertex v has the *ports* 4v, 4v + 1 and 4v + 2, counter-clockwise, by which its edges leave; port
// j lies opposite its site j. An edge is two ports that name each other. Ties go to the older
// sites, so every vertex has three edges, and some edges have no length.
#pragma once

#include <array>
#include <cstddef>
#include <stdexcept>
#include <utility>

#include <lockstep/algorithms/search.hpp>
#include <lockstep/geometry/voronoi/conflicts.hpp>
#include <lockstep/geometry/voronoi/places.hpp>

namespace lockstep::detail {

struct MeshSite {
  Segment shape;
  Index site = 0;  ///< Its number in the whole diagram.
  Range entries;   ///< Those of the task that brought it.
  LOCKSTEP_FIELDS(shape, site, entries)
};

struct MeshVertex {
  Circle circle;
  VertexSites sites{};  ///< By their order of insertion.
  LOCKSTEP_FIELDS(circle, sites)
};

/// The meshes of all tasks.
struct MeshMemory {
  /// A site adds two vertices, and an insertion makes its new ones before it frees the old.
  static constexpr std::size_t vertices_per_site = 4;

  template <Machine M>
  MeshMemory(M& machine, std::size_t room)
      : sites(machine.template allocate<MeshSite>("local sites", room)),
        vertices(machine.template allocate<MeshVertex>("local vertices", vertices_per_site * room)),
        links(machine.template allocate<Index>("local links", 4 * vertices.size())),
        freed(machine.template allocate<Index>("freed vertices", vertices.size())) {}

  Array<MeshSite> sites;
  Array<MeshVertex> vertices;
  Array<Index> links;  ///< For each vertex its three ports' twins, and its last verdict.
  Array<Index> freed;  ///< A queue.
};

template <class Cpu>
class Mesh {
 public:
  /// The diagram of the frame, in the room for `room` sites that begins at `start`.
  Mesh(Cpu& cpu, const MeshMemory& memory, std::size_t start, std::size_t room)
      : cpu_(cpu),
        memory_(memory),
        first_site_(start),
        first_vertex_(MeshMemory::vertices_per_site * start),
        queue_size_(static_cast<Index>(MeshMemory::vertices_per_site * room)) {
    for (Index i = 0; i < frame_size; ++i) add_site({{outer_points[i], outer_points[i]}, i});
    add_vertex({frame_circle, {0, 1, 2}}, spared_by(0));
    add_vertex({frame_circle, {2, 3, 0}}, spared_by(0));
    add_vertex({}, spared_by(0));
    join(1, 5);
    for (const Index port : {0, 2, 4, 6}) join(port, 4 * beyond_frame);
  }

  void insert_point(const MeshSite& point) {
    const auto [port, is_new] = find_or_insert(point);
    if (!is_new) cpu_.write(memory_.sites, first_site_ + right_site(port), point);
  }

  /// A segment goes in after its ends, which are the sites `ends` of the whole diagram.
  void insert_segment(const MeshSite& segment, CurveEnds ends) {
    const auto [from, to] = segment.shape;
    const Found first = find_or_insert({{from, from}, ends.from, segment.entries});
    if (from == to) return;
    const Found second = find_or_insert({{to, to}, ends.to, segment.entries});
    // An end may have very many neighbours, so the search goes around both, while both are known.
    std::array tours = {tour_from(second.port),
                        tour_from(second.is_new ? second.port : first.port)};
    for (Index i = 0;; i = second.is_new ? 0 : 1 - i) {
      proof::turn(cpu_);
      const Index far = link(tours[i].port);
      if (conflicts(vertex(far / 4), segment.shape)) return replace_zone(add_site(segment), far);
      advance(tours[i], far);
    }
  }

  /// Calls `visit(circle, sites)` for each vertex.
  template <class Visit>
  void for_each_vertex(const Visit& visit) {
    for (Index v = 0; v < vertex_count_; ++v) {
      proof::turn(cpu_);
      if (v == beyond_frame || is_fatal(link(4 * v + 3))) continue;
      const auto [circle, sites] = vertex(v);
      visit(circle, std::array{site(sites[0]), site(sites[1]), site(sites[2])});
    }
  }

 private:
  /// The one far end of the frame's four edges. Nothing conflicts with it, and no walk passes it.
  static constexpr Index beyond_frame = 2;
  /// On the twin of a port whose whole edge is in the zone.
  static constexpr Index passed = Index{1} << 31U;

  static constexpr Index next_port(Index port) { return port % 4 == 2 ? port - 2 : port + 1; }
  static constexpr Index previous_port(Index port) { return port % 4 == 0 ? port + 2 : port - 1; }
  static constexpr Index spared_by(Index site) { return 2 * site; }
  static constexpr Index removed_by(Index site) { return 2 * site + 1; }
  static constexpr bool is_fatal(Index verdict) { return verdict % 2 == 1; }

  MeshSite site(Index number) { return cpu_.read(memory_.sites, first_site_ + number); }
  MeshVertex vertex(Index v) { return cpu_.read(memory_.vertices, first_vertex_ + v); }
  Index link(Index port) { return cpu_.read(memory_.links, 4 * first_vertex_ + port); }
  void set_link(Index port, Index to) { cpu_.write(memory_.links, 4 * first_vertex_ + port, to); }
  Index right_site(Index port) { return vertex(port / 4).sites[next_port(port) % 4]; }
  Index left_site(Index port) { return vertex(port / 4).sites[previous_port(port) % 4]; }

  void join(Index a, Index b) {
    set_link(a, b);
    set_link(b, a);
  }

  /// Beginning with the site opposite the port.
  SiteTriple triple(const VertexSites& sites, Index port = 0) {
    return {site(sites[port % 4]).shape, site(sites[next_port(port) % 4]).shape,
            site(sites[previous_port(port) % 4]).shape};
  }

  Index add_site(const MeshSite& site) {
    cpu_.write(memory_.sites, first_site_ + site_count_, site);
    return site_count_++;
  }

  Index add_vertex(const MeshVertex& vertex, Index verdict) {
    const Index v = reusable_ > 0 ? take_freed() : vertex_count_++;
    cpu_.write(memory_.vertices, first_vertex_ + v, vertex);
    set_link(4 * v + 3, verdict);
    return v;
  }

  Index take_freed() {
    const Index v = cpu_.read(memory_.freed, first_vertex_ + queue_head_);
    queue_head_ = queue_head_ + 1 == queue_size_ ? 0 : queue_head_ + 1;
    --reusable_;
    return v;
  }

  void remove_vertex(Index v, Index site) {
    set_link(4 * v + 3, removed_by(site));
    cpu_.write(memory_.freed, first_vertex_ + queue_tail_, v);
    queue_tail_ = queue_tail_ + 1 == queue_size_ ? 0 : queue_tail_ + 1;
    ++just_freed_;
  }

  bool conflicts(const MeshVertex& vertex, const Segment& shape) {
    cpu_.charge();
    const Circle& circle = vertex.circle;
    const double squared = squared_distance(circle.centre.middle(), shape);
    if (squared > circle.surely_outside) return false;
    return squared < circle.surely_inside ||
           reaches_into_circle(shape, triple(vertex.sites), circle.centre);
  }

  /// The cell of a new site while it is being closed: its first and its latest vertex.
  struct Border {
    Index site;
    Segment shape;
    Index first = no_index;
    Index last = no_index;
  };

  /// A new vertex on the way out of `port`. Its port 0 continues that edge, and is returned.
  Index cut(Border& border, Index port) {
    const VertexSites old = vertex(port / 4).sites;
    const VertexSites sites = {border.site, old[next_port(port) % 4], old[previous_port(port) % 4]};
    cpu_.charge();
    const Circle circle = circle_of({border.shape, site(sites[1]).shape, site(sites[2]).shape});
    const Index v = add_vertex({circle, sites}, spared_by(border.site));
    if (border.first == no_index) {
      border.first = v;
    } else {
      join(4 * border.last + 1, 4 * v + 2);
    }
    border.last = v;
    return 4 * v;
  }

  void close(const Border& border) {
    join(4 * border.last + 1, 4 * border.first + 2);
    hint_ = 4 * border.last + 2;
    reusable_ += std::exchange(just_freed_, 0);
  }

  bool is_in_zone(Index v, const Border& border) {
    const Index verdict = link(4 * v + 3);
    if (verdict / 2 == border.site) return is_fatal(verdict);
    const bool in_zone = conflicts(vertex(v), border.shape);
    in_zone ? remove_vertex(v, border.site) : set_link(4 * v + 3, spared_by(border.site));
    return in_zone;
  }

  bool has_spared_middle(Index port, Index twin, const Segment& shape) {
    const MeshVertex from = vertex(port / 4);
    const MeshVertex to = vertex(twin / 4);
    cpu_.charge();
    return spares_middle(shape, {triple(from.sites, port), triple(to.sites, twin)},
                         from.circle.centre, to.circle.centre);
  }

  /// A site's *zone*, all that it conflicts with, is a tree. This goes once around it, from a port
  /// of one of its vertices, and makes a new vertex wherever an edge leaves it.
  void replace_zone(Index number, Index start) {
    Border border{number, site(number).shape};
    remove_vertex(start / 4, number);
    Index port = start;
    do {
      proof::turn(cpu_);
      const Index twin = link(port);
      if ((twin & passed) != 0) {
        port = twin - passed;
      } else if (!is_in_zone(twin / 4, border) || has_spared_middle(port, twin, border.shape)) {
        join(cut(border, port), twin);
      } else {
        set_link(twin, port + passed);
        port = twin;
      }
      port = next_port(port);
    } while (port != start);
    close(border);
  }

  /// Inserts a point that conflicts with neither end of an edge, if it does with the middle.
  bool fill_pocket(const MeshSite& point, Index port) {
    const Index twin = link(port);
    const MeshVertex from = vertex(port / 4);
    const MeshVertex to = vertex(twin / 4);
    const EdgeSites edge{triple(from.sites, port), triple(to.sites, twin)};
    cpu_.charge();
    const Sign quick = Pocket(edge.left(), edge.right(), from.circle, to.circle).holds(point.shape);
    if (quick == Sign::zero ? !lies_in_pocket(point.shape, edge) : quick == Sign::negative) {
      return false;
    }
    Border border{add_site(point), point.shape};
    const Index towards_twin = cut(border, port);
    join(cut(border, twin), port);
    join(towards_twin, twin);
    close(border);
    return true;
  }

  /// A port that has the point's cell on its right.
  struct Found {
    Index port;
    bool is_new;
  };

  /// Walks from the last new cell to ever nearer sites, until a circle holds the point. A cell may
  /// have very many edges, so it is searched in both directions from where it was entered.
  Found find_or_insert(const MeshSite& point) {
    const auto insert_at = [&](Index port) {
      replace_zone(add_site(point), port);
      return Found{hint_, true};
    };
    if (site_count_ == frame_size) return insert_at(0);
    Index number = right_site(hint_);
    NearestSite nearest(point.shape.from, site(number).shape);
    std::array<Index, 2> ports = {hint_, hint_};
    for (Index i = 0; nearest.site() != point.shape;) {
      proof::turn(cpu_);
      const MeshVertex here = vertex(ports[i] / 4);
      const Index neighbour = here.sites[previous_port(ports[i]) % 4];
      const Segment shape = site(neighbour).shape;
      cpu_.charge(2);
      if (here.circle.surely_holds(point.shape.from)) return insert_at(ports[i]);
      const Sign gain = nearest.compare(shape);
      if (gain == Sign::negative || (gain == Sign::zero && neighbour < number)) {
        number = neighbour;
        nearest.take(shape);
        ports.fill(link(ports[i]));
        i = 0;
        continue;
      }
      i = 1 - i;
      ports[i] = i == 0 ? next_port(link(ports[0])) : link(previous_port(ports[1]));
      if (ports[0] == ports[1]) return insert_beside_nearest(point, ports[0]);
    }
    return {ports[0], false};
  }

  /// A point conflicts with some edge of its nearest site's cell, which is right of `start`.
  Found insert_beside_nearest(const MeshSite& point, Index start) {
    for (const bool in_pocket : {false, true}) {
      Index port = start;
      do {
        proof::turn(cpu_);
        if (in_pocket && fill_pocket(point, port)) return {hint_, true};
        if (!in_pocket && conflicts(vertex(port / 4), point.shape)) {
          replace_zone(add_site(point), port);
          return {hint_, true};
        }
        port = next_port(link(port));
      } while (port != start);
    }
    throw std::logic_error("a point lies on a site of the Voronoi diagram");
  }

  /// The way around the outside of a point's cell and of the vertices that coincide with the point.
  /// It sees a vertex that conflicts with any new segment which ends there.
  struct Tour {
    Index point;
    Index start;
    Index port;
  };

  Tour tour_from(Index port) {
    const Index outside = link(port);
    return {right_site(port), outside, outside};
  }

  void advance(Tour& tour, Index far) {
    const MeshVertex ahead = vertex(far / 4);
    const bool at_point = far / 4 != beyond_frame && !ahead.circle.has_inside() &&
                          ahead.circle.centre.middle() == site(tour.point).shape.from;
    tour.port = next_port(at_point || left_site(tour.port) == tour.point ? far : tour.port);
    if (tour.port == tour.start) throw std::logic_error("two sites of the Voronoi diagram cross");
  }

  Cpu& cpu_;
  const MeshMemory& memory_;
  std::size_t first_site_;
  std::size_t first_vertex_;
  Index queue_size_;
  Index site_count_ = 0;
  Index vertex_count_ = 0;
  Index queue_head_ = 0;
  Index queue_tail_ = 0;
  Index reusable_ = 0;
  Index just_freed_ = 0;  // Their ports are still needed until the new cell is closed.
  Index hint_ = 0;        // Has the newest cell on its right.
};

}  // namespace lockstep::detail
