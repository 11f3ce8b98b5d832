#include "programs/twins/areas.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <set>
#include <vector>

namespace lockstep::tools {
namespace {

using Long = long double;
using Spot = std::complex<Long>;
using Segments = std::span<const Segment>;
using Triple = std::array<double, 3>;  // Enough to propose a point, which is then measured.

Spot spot(Point point) { return {point.x, point.y}; }
Long size_of(Spot way) { return std::sqrt(way.real() * way.real() + way.imag() * way.imag()); }
Long dot(Spot a, Spot b) { return a.real() * b.real() + a.imag() * b.imag(); }
Long cross(Spot a, Spot b) { return a.real() * b.imag() - a.imag() * b.real(); }
Spot way_of(const Segment& segment) { return spot(segment.to) - spot(segment.from); }
Spot along(const Segment& segment, Long t) { return spot(segment.from) + t * way_of(segment); }

Spot foot_on(const Segment& segment, Spot point) {
  const Spot way = way_of(segment);
  const Long t = segment.is_point() ? 0 : dot(point - spot(segment.from), way) / dot(way, way);
  return along(segment, std::clamp(t, 0.0L, 1.0L));
}

/// 0 if a segment is within `enough`.
Long gap_to(Segments segments, Spot point, Long enough = 0) {
  Long least = INFINITY;
  for (const Segment& segment : segments) {
    const Spot way = foot_on(segment, point) - point;
    least = std::min(least, dot(way, way));
    if (least <= enough * enough) return 0;
  }
  return std::sqrt(least);
}

bool holds(const Area& area, Spot point) {
  bool in_loops = false;
  bool in_polygon = false;
  for (const Ring& ring : area.rings) {
    if (ring.kind == Ring::Kind::shell && in_polygon) return true;
    for (const auto& [from, to] : area.segments.subspan(ring.begin, ring.end - ring.begin)) {
      if ((from.y > point.imag()) == (to.y > point.imag())) continue;
      const Segment rising = to.y > from.y ? Segment{from, to} : Segment{to, from};
      (ring.kind == Ring::Kind::loop ? in_loops : in_polygon) ^=
          cross(way_of(rising), point - spot(rising.from)) > 0;
    }
  }
  return in_loops || in_polygon;
}

Long gap_to(const Area& area, Spot point) {
  return holds(area, point) ? 0 : gap_to(area.segments, point);
}

/// The diagonal of the box around both.
Segment span_of(Segments a, Segments b) {
  Segment box{a[0].from, a[0].from};
  for (const Segments segments : {a, b}) {
    for (const auto& [p, q] : segments) {
      box = {{std::min({box.from.x, p.x, q.x}), std::min({box.from.y, p.y, q.y})},
             {std::max({box.to.x, p.x, q.x}), std::max({box.to.y, p.y, q.y})}};
    }
  }
  return box;
}

/// On x, y and the radius r: a · (x, y, r) = c, and for a point also x² + y² − r² on the left.
struct Condition {
  Triple a;
  double c;
  bool is_point = false;
};

Condition beside_line(const Segment& line, double side) {
  const auto& [from, to] = line;
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  const Point normal{(from.y - to.y) / length, (to.x - from.x) / length};
  return {{normal.x, normal.y, side}, normal.x * from.x + normal.y * from.y};
}

double dot(const Triple& a, const Triple& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
Triple cross(const Triple& a, const Triple& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// Calls `visit(point, radius)`. If any of the three is a point, the last is.
template <class Visit>
void solve(Condition first, Condition second, const Condition& last, const Visit& visit) {
  for (Condition* own : {&first, &second}) {
    if (own->is_point) *own = {{own->a[0] - last.a[0], own->a[1] - last.a[1]}, own->c - last.c};
  }
  const Triple way = cross(first.a, second.a);
  const double squared = dot(way, way);
  if (squared < 1e-24) return;
  const Triple of_first = cross(second.a, way);
  const Triple of_second = cross(way, first.a);
  Triple base;
  for (int i = 0; i < 3; ++i) base[i] = (first.c * of_first[i] + second.c * of_second[i]) / squared;
  const auto form = [&](const Triple& u, const Triple& v) {
    return last.is_point ? u[0] * v[0] + u[1] * v[1] - u[2] * v[2] : 0;
  };
  const double a = form(way, way);
  const double b = 2 * form(base, way) + dot(last.a, way);
  const double c = form(base, base) + dot(last.a, base) - last.c;
  const double q = -(b + std::copysign(std::sqrt(std::max(b * b - 4 * a * c, 0.0)), b)) / 2;
  for (const auto& [above, below] : {std::pair(q, a), std::pair(c, q)}) {
    if (below == 0) continue;
    const double t = above / below;
    visit(Point{base[0] + t * way[0], base[1] + t * way[1]}, base[2] + t * way[2]);
  }
}

std::vector<Segment> around(Segments all, Spot centre, std::size_t most) {
  std::vector<Segment> near(all.begin(), all.end());
  if (near.size() <= most) return near;
  std::ranges::nth_element(near, near.begin() + static_cast<std::ptrdiff_t>(most), {},
                           [&](const Segment& one) {
                             return gap_to({&one, 1}, centre);
                           });
  near.resize(most);
  return near;
}

/// Whether some point for which `counts` holds is farther from the sites than `beyond`.
template <class Counts>
bool has_wider(Segments sites, Segments tracks, Spot found, Long beyond, const Counts& counts) {
  bool is_found = false;
  const auto visit = [&](Spot point) {
    is_found |= gap_to(sites, point, beyond) > beyond && counts(point);
  };
  const std::size_t most = sites.size() + tracks.size() <= 96 ? 96 : 8;
  std::vector<Condition> conditions;
  std::set<Point> ends;
  for (const Segment& site : around(sites, found, most)) {
    ends.insert({site.from, site.to});
    if (site.is_point()) continue;
    conditions.insert(conditions.end(), {beside_line(site, 1), beside_line(site, -1)});
  }
  for (const Point end : ends)
    conditions.push_back({{-2 * end.x, -2 * end.y}, -end.x * end.x - end.y * end.y, true});
  const Segment box = span_of(sites, tracks);
  const auto is_in_box = [&, margin =
                                 1e-9 * (box.to.x - box.from.x + box.to.y - box.from.y)](Point at) {
    return std::max({box.from.x - at.x, at.x - box.to.x, box.from.y - at.y, at.y - box.to.y}) <=
           margin;
  };
  const auto solve_with = [&](const Condition& first, std::size_t rest, const auto& placed) {
    for (std::size_t k = rest; k < conditions.size(); ++k) {
      for (std::size_t j = rest; j < k; ++j) {
        solve(first, conditions[j], conditions[k], [&](Point at, double radius) {
          if (radius > beyond && is_in_box(at)) visit(placed(spot(at)));
        });
      }
    }
  };
  for (std::size_t i = 0; i < conditions.size(); ++i)
    solve_with(conditions[i], i + 1, [](Spot point) { return point; });
  for (const Segment& track : around(tracks, found, most)) {
    // The distance to one site is convex.
    const auto covers = [&](const Segment& site) {
      return std::max(gap_to({&site, 1}, spot(track.from)), gap_to({&site, 1}, spot(track.to))) <=
             beyond;
    };
    if (track.is_point() || std::ranges::any_of(sites, covers)) continue;
    solve_with(beside_line(track, 0), 0, [&](Spot point) { return foot_on(track, point); });
  }
  for (std::size_t i = 0; i < tracks.size(); i += 1 + tracks.size() / 256) {
    for (const Long t : {0, 1}) visit(along(tracks[i], t));
  }
  constexpr int side = 12;
  for (int i = 0; i <= side; ++i) {
    for (int j = 0; j <= side; ++j)
      visit({along(box, 1.0L * i / side).real(), along(box, 1.0L * j / side).imag()});
  }
  return is_found;
}

/// The parts of the rings, between all their meetings, that have the inside on one side only.
std::vector<Segment> brute_outline(const Area& area, Long step) {
  std::vector<Segment> outline;
  for (const Segment& segment : area.segments) {
    if (segment.is_point()) continue;
    const Spot way = way_of(segment);
    std::set<Long> cuts = {0, 1};
    for (const Segment& other : area.segments) {
      const Long turn = cross(way, way_of(other));
      if (turn == 0) continue;
      const Long t = cross(spot(other.from) - spot(segment.from), way_of(other)) / turn;
      if (t > 0 && t < 1 && gap_to({&other, 1}, along(segment, t)) < step) cuts.insert(t);
    }
    for (auto from = cuts.begin(), to = std::next(from); to != cuts.end(); from = to++) {
      const Spot middle = along(segment, (*from + *to) / 2);
      const Spot aside = way / size_of(way) * Spot(0, step);
      if (holds(area, middle + aside) == holds(area, middle - aside)) continue;
      const auto end = [&](Long t) {
        const Spot exact = along(segment, t);
        return Point{static_cast<double>(exact.real()), static_cast<double>(exact.imag())};
      };
      if ((*to - *from) * size_of(way) > step) outline.push_back({end(*from), end(*to)});
    }
  }
  return outline;
}

Long error_in(Segments a, Segments b) { return 1e-14L * size_of(way_of(span_of(a, b))); }

}  // namespace

bool brute_is_inside(Point point, const Area& area) { return holds(area, spot(point)); }

bool is_filled_distance(const DirectedDistance& found, const Area& source, const Area& target) {
  const Long error = error_in(source.segments, target.segments);
  const Spot from = spot(found.from);
  const auto counts = [&](Spot point) {
    return gap_to(source, point) <= error / 64 && !holds(target, point);
  };
  return gap_to(source, from) <= error && gap_to(target, spot(found.to)) <= error &&
         std::abs(gap_to(target, from) - found.distance) <= error &&
         std::abs(size_of(from - spot(found.to)) - found.distance) <= error &&
         !has_wider(target.segments, source.segments, from, found.distance + error, counts);
}

bool is_medial_axis(const MedialAxis& found, const Area& area, double prune) {
  const Long error = error_in(area.segments, {});
  const std::vector<Segment> outline = brute_outline(area, 1e4L * error);
  const auto is_inscribed = [&](Point centre, double radius) {
    return std::abs(gap_to(outline, spot(centre)) - radius) <= error &&
           (radius <= error || holds(area, spot(centre)));
  };
  for (std::size_t i = 0; i < found.edges.size(); i += 1 + found.edges.size() / 128) {
    const MedialEdge& edge = found.edges[i];
    const Spot middle = (spot(edge.from) + 2.0L * spot(edge.control) + spot(edge.to)) / 4.0L;
    const Long radius = gap_to(outline, middle);
    std::vector<Spot> feet;
    Long chord = 0;
    for (const Segment& part : outline) {
      const Spot foot = foot_on(part, middle);
      if (size_of(foot - middle) > radius + 4 * error) continue;
      for (const Spot other : feet) chord = std::max(chord, size_of(foot - other));
      feet.push_back(foot);
    }
    if (!is_inscribed(edge.from, edge.from_radius) || !is_inscribed(edge.to, edge.to_radius) ||
        feet.size() < 2 || chord < 2 * prune - 100 * error) {
      return false;
    }
  }
  return is_inscribed(found.centre, found.radius) &&
         !has_wider(outline, {}, spot(found.centre), found.radius + error,
                    [&](Spot point) { return holds(area, point); });
}

bool is_signed_deviation(const SignedDeviation& found, Segments source, const Area& target) {
  const bool are_points = std::ranges::all_of(source, &Segment::is_point);
  const std::size_t samples =
      std::clamp<std::size_t>((1U << 17U) / source.size() / target.segments.size(), 1, 100);
  Long sum = 0, weight = 0, longest = 0, least = HUGE_VALL, greatest = -HUGE_VALL;
  for (const Segment& segment : source) {
    const Long length = size_of(way_of(segment));
    for (std::size_t i = 0; i < samples; ++i) {
      const Spot point = along(segment, (i + 0.5L) / samples);
      const Long distance = gap_to(target.segments, point) * (holds(target, point) ? -1 : 1);
      sum += distance * (are_points ? 1 : length);
      weight += are_points ? 1 : length;
      least = std::min(least, distance);
      greatest = std::max(greatest, distance);
    }
    longest = std::max(longest, length);
  }
  // The signed distance changes no faster than the point moves.
  const Long error = 100 * error_in(source, target.segments);
  const Long reach = longest / samples / 2 + error;
  return std::abs(found.mean - sum / weight) <= reach / 2 + error && found.min <= least + error &&
         found.min >= least - reach && found.max >= greatest - error &&
         found.max <= greatest + reach;
}

}  // namespace lockstep::tools
