// The two cyclic orders of a diagram: of the sites around a vertex, and of the vertices around a
// site. Each is cut open at a fixed direction, and so is an exact total order.
#pragma once

#include <cstdint>

#include <lockstep/geometry/voronoi/stage.hpp>

namespace lockstep::detail {

/// A site on the circle of a vertex.
struct Touch {
  Index vertex = 0;
  Index site = 0;
  Sign side = Sign::zero;  ///< Of a segment, on which the vertex lies.
  std::uint8_t half = 0;   ///< 1 if it touches ahead of the vertex in the sweep.
  bool is_at_end = false;  ///< The circle has no radius, and the segment's direction counts.
  LOCKSTEP_FIELDS(vertex, site, side, half, is_at_end)
};

template <class Cpu>
Touch touch_of(Cpu& cpu, const Array<Segment>& sites, const ExactPlace& place, Index vertex,
               Index site) {
  Places places(cpu, sites);
  const Segment shape = cpu.read(sites, site);
  Touch touch{vertex, site, Sign::zero, 0, place.is_exact()};
  Sign order = Sign::zero;
  if (touch.is_at_end || shape.is_point()) {
    order = places.order(ExactPlace::of(other_end(shape, place.at.middle())), place);
  } else {
    touch.side = places.side(shape, place);
    const Point way = way_between(shape.from, shape.to);
    order = touch.side * sweep_order({way.y, -way.x}, {});
  }
  touch.half = order == Sign::positive ? 1 : 0;
  return touch;
}

/// For two sites of one vertex. A segment may touch at its end, and then comes before or after that
/// point as it runs.
template <class Cpu>
[[gnu::noinline]] bool touches_before(Cpu& cpu, const Array<Segment>& sites,
                                      const Array<Vertex>& vertices, const Touch& a,
                                      const Touch& b) {
  if (a.half != b.half || a.site == b.site) return a.half < b.half;
  Places places(cpu, sites);
  const ExactPlace place = cpu.read(vertices, a.vertex).place();
  const Segment s = cpu.read(sites, a.site);
  const Segment t = cpu.read(sites, b.site);
  if (a.is_at_end) {
    const Point end = place.at.middle();
    return grid_side({end, other_end(s, end)}, other_end(t, end)) == Sign::positive;
  }
  // A segment runs counter-clockwise along the circle if the centre is on its left.
  const auto runs_on_from = [](const Segment& segment, Sign side, const Segment& other) {
    return other.ends_at(side == Sign::positive ? segment.from : segment.to);
  };
  if (s.is_point() && t.is_point()) return places.side({s.from, t.from}, place) == Sign::positive;
  if (s.is_point()) {
    if (t.ends_at(s.from)) return runs_on_from(t, b.side, s);
    return places.advance(t, ExactPlace::of(s.from), place) == b.side;
  }
  if (t.is_point()) {
    if (s.ends_at(t.from)) return !runs_on_from(s, a.side, t);
    return places.advance(s, ExactPlace::of(t.from), place) == -a.side;
  }
  const Sign order = a.side * b.side * turn(way_between(s.from, s.to), way_between(t.from, t.to));
  return order == Sign::zero ? runs_on_from(t, b.side, s) : order == Sign::positive;
}

/// Between two neighbouring segments at their common end, that point has a cell if they open by
/// half a turn or more. Returns its number, or `no_index`.
template <class Cpu>
Index point_between(Cpu& cpu, const Sites& sites, const Array<Vertex>& vertices, const Touch& a,
                    const Touch& b) {
  const Point end = cpu.read(vertices, a.vertex).circle.centre.middle();
  const Segment s = cpu.read(sites.all, a.site);
  const Segment t = cpu.read(sites.all, b.site);
  cpu.charge();
  if (grid_side({end, other_end(s, end)}, other_end(t, end)) == Sign::positive) return no_index;
  const CurveEnds ends = cpu.read(sites.ends, a.site - sites.point_count());
  return s.from == end ? ends.from : ends.to;
}

// The sectors of a segment's cell: the vertex at its first end, its right side, the vertex at its
// second end, its left side. Those of a point's cell: before it in the sweep, and after it.
inline constexpr std::uint8_t right_sector = 1;
inline constexpr std::uint8_t left_sector = 3;

/// A place on a segment counts as on its right.
template <class Cpu>
std::uint8_t sector_of(Places<Cpu>& places, const Segment& site, const ExactPlace& place) {
  if (site.is_point())
    return places.order(place, ExactPlace::of(site.from)) == Sign::positive ? 1 : 0;
  return places.side(site, place) == Sign::positive ? left_sector : right_sector;
}

/// Positive if v comes after u, within one sector.
template <class Cpu>
Sign turn_in_sector(Places<Cpu>& places, const Segment& site, std::uint8_t sector,
                    const ExactPlace& u, const ExactPlace& v) {
  if (site.is_point()) return places.turn(site.from, u, v);
  const Sign advance = places.advance(site, u, v);
  return sector == right_sector ? advance : -advance;
}

/// A vertex that lies at the point whose cell it closes is seen in the direction of one of its
/// segments, which is outside the cell.
template <class Cpu>
ExactPlace seen_from(Cpu& cpu, const Array<Segment>& sites, const Segment& site,
                     const ExactPlace& vertex) {
  if (!vertex.is_exact() || !site.is_point()) return vertex;
  Segment segment = cpu.read(sites, vertex.sites[0]);
  if (segment.is_point()) segment = cpu.read(sites, vertex.sites[1]);
  return ExactPlace::of(other_end(segment, site.from));
}

template <class Cpu>
Corner corner_of(Cpu& cpu, const Array<Segment>& sites, const Array<Vertex>& vertices,
                 const Touch& touch, Index number) {
  Corner corner{touch.site, touch.vertex, number};
  if (touch.side != Sign::zero) {
    corner.sector = touch.side == Sign::positive ? left_sector : right_sector;
  } else if (!touch.is_at_end) {
    corner.sector = 1 - touch.half;
  } else {
    Places places(cpu, sites);
    const Segment site = cpu.read(sites, touch.site);
    const ExactPlace place = cpu.read(vertices, touch.vertex).place();
    const std::uint8_t end_sector = site.from == place.at.middle() ? 0 : 2;
    corner.sector =
        site.is_point() ? sector_of(places, site, seen_from(cpu, sites, site, place)) : end_sector;
  }
  return corner;
}

/// For two corners of one cell.
template <class Cpu>
[[gnu::noinline]] bool corner_before(Cpu& cpu, const Array<Segment>& sites,
                                     const Array<Vertex>& vertices, const Corner& a,
                                     const Corner& b) {
  if (a.sector != b.sector || a.vertex == b.vertex) return a.sector < b.sector;
  Places places(cpu, sites);
  const Segment site = cpu.read(sites, a.site);
  const ExactPlace u = seen_from(cpu, sites, site, cpu.read(vertices, a.vertex).place());
  const ExactPlace v = seen_from(cpu, sites, site, cpu.read(vertices, b.vertex).place());
  return turn_in_sector(places, site, a.sector, u, v) == Sign::positive;
}

/// The edge of a site's cell whose region holds a point, for a point that is in that cell and is
/// not the site itself. O(log n) time.
template <class Cpu>
Index edge_facing(Cpu& cpu, const Array<Segment>& sites, const Stage& stage, Index site,
                  Point point) {
  Places places(cpu, sites);
  const Segment shape = cpu.read(sites, site);
  const ExactPlace place = ExactPlace::of(point);
  const std::uint8_t sector = sector_of(places, shape, place);
  const Range cell = cpu.read(stage.cells, site);
  const Index after = partition_point(cpu, cell.begin, cell.end, [&](Index i) {
    const Corner corner = cpu.read(stage.corners, i);
    if (corner.sector != sector) return corner.sector < sector;
    const ExactPlace at =
        seen_from(cpu, sites, shape, cpu.read(stage.vertices, corner.vertex).place());
    return turn_in_sector(places, shape, sector, at, place) != Sign::negative;
  });
  const Corner corner = cpu.read(stage.corners, (after == cell.begin ? cell.end : after) - 1);
  return cpu.read(stage.edge_of_corner, corner.number);
}

}  // namespace lockstep::detail
