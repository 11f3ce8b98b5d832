#include "programs/twins/brute_force.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <map>
#include <set>
#include <vector>

#include <lockstep/geometry/hausdorff/voronoi_engine/bisectors.hpp>

namespace lockstep::tools {
namespace {

using Real = long double;
using Vector = std::complex<Real>;

Vector vector(Point point) { return {point.x, point.y}; }
Real cross(Vector a, Vector b) { return a.real() * b.imag() - a.imag() * b.real(); }
Real dot(Vector a, Vector b) { return a.real() * b.real() + a.imag() * b.imag(); }

void include(std::optional<Segment>& extremes, Real x, Real y) {
  const Point point{static_cast<double>(x), static_cast<double>(y)};
  const Segment before = extremes.value_or(Segment{point, point});
  extremes = Segment{std::min(before.from, point), std::max(before.to, point)};
}

bool lies_on(Point point, const Segment& segment) {
  const Vector to_from = vector(segment.from) - vector(point);
  const Vector to_to = vector(segment.to) - vector(point);
  return cross(to_from, to_to) == 0 && dot(to_from, to_to) <= 0;
}

bool boxes_apart(const Segment& a, const Segment& b) {
  return std::max(a.from.x, a.to.x) < std::min(b.from.x, b.to.x) ||
         std::max(b.from.x, b.to.x) < std::min(a.from.x, a.to.x) ||
         std::max(a.from.y, a.to.y) < std::min(b.from.y, b.to.y) ||
         std::max(b.from.y, b.to.y) < std::min(a.from.y, a.to.y);
}

/// A segment relative to some origin.
struct Piece {
  Piece(Vector from, Vector to) : from(from), to(to) {}
  Piece(const Segment& segment, Point origin)
      : Piece(vector(segment.from) - vector(origin), vector(segment.to) - vector(origin)) {}

  [[nodiscard]] Real distance(Vector point) const {
    const Vector way = to - from;
    const Real along = dot(point - from, way);
    const Vector gap =
        point - from - (along <= 0 ? 0 : std::min<Real>(1, along / dot(way, way))) * way;
    return std::sqrt(dot(gap, gap));
  }

  Vector from;
  Vector to;
};

/// Whether all of `piece` is within `limit` of the targets. The distance to one target is convex,
/// so a target that is near both ends is near all between them; otherwise halve the piece.
bool stays_within(const Piece& piece, const std::vector<Piece>& targets, Real limit, Real slack) {
  const Vector middle = (piece.from + piece.to) / Real{2};
  const Real reach = std::sqrt(dot(piece.to - middle, piece.to - middle));
  std::vector<Piece> near;
  Real nearest = std::numeric_limits<Real>::infinity();
  for (const Piece& target : targets) {
    const Real distance = target.distance(middle);
    if (distance > limit + reach) continue;
    if (distance <= limit &&
        std::max(target.distance(piece.from), target.distance(piece.to)) <= limit) {
      return true;
    }
    nearest = std::min(nearest, distance);
    near.push_back(target);
  }
  if (nearest > limit) return false;
  return reach <= slack || (stays_within({piece.from, middle}, near, limit, slack) &&
                            stays_within({middle, piece.to}, near, limit, slack));
}

Segment box_around(std::span<const Segment> a, std::span<const Segment> b) {
  Segment box{a[0].from, a[0].from};
  for (const auto set : {a, b}) {
    for (const auto& [from, to] : set) {
      box = {{std::min({box.from.x, from.x, to.x}), std::min({box.from.y, from.y, to.y})},
             {std::max({box.to.x, from.x, to.x}), std::max({box.to.y, from.y, to.y})}};
    }
  }
  return box;
}

/// Whether the edges make one cycle around each site, and a connected plane map. Only a point among
/// three or more segments may lack a cell.
bool closes_every_cell(std::span<const Segment> sites, std::size_t vertex_count,
                       std::span<const detail::GridEdge> edges) {
  std::vector<std::map<Index, Index>> next(sites.size());
  for (const auto& [from, to, left, right] : edges) {
    if (from == to || !next[left].emplace(from, to).second || !next[right].emplace(to, from).second)
      return false;
  }
  std::map<Point, std::size_t> degrees;
  for (const Segment& site : sites) {
    for (const Point end : {site.from, site.to}) degrees[end] += site.is_point() ? 0 : 1;
  }
  std::set<Segment> seen;
  std::size_t cells = 0;
  for (std::size_t site = detail::first_given_site; site < sites.size(); ++site) {
    std::map<Index, Index>& cell = next[site];
    const bool is_repeat = !seen.insert(sites[site]).second;
    if (cell.empty()) {
      if (is_repeat || (sites[site].is_point() && degrees[sites[site].from] >= 3)) continue;
      return false;
    }
    ++cells;
    const Index start = cell.begin()->first;
    Index vertex = start;
    while (const auto step = cell.extract(vertex)) vertex = step.mapped();
    if (vertex != start || !cell.empty()) return false;
  }
  // Euler's formula, without the vertices at the posts and with the frame's cells as one face.
  return vertex_count - detail::frame_size + cells + 1 == edges.size() + 2;
}

}  // namespace

std::optional<Segment> brute_first_last(const Segment& red, std::span<const Segment> blue) {
  std::optional<Segment> extremes;
  const Vector start = vector(red.from);
  const Vector way = vector(red.to) - start;
  for (const Segment& other : blue) {
    if (boxes_apart(red, other)) continue;
    const Vector from = vector(other.from) - start;
    const Vector to = vector(other.to) - start;
    if (cross(way, from) * cross(way, to) < 0 &&
        cross(from, to) * cross(from - way, to - way) < 0) {
      const Vector point = start + way * cross(from, to) / cross(way, to - from);
      include(extremes, point.real(), point.imag());
      continue;
    }
    for (const Point end : {red.from, red.to, other.from, other.to}) {
      if (lies_on(end, red) && lies_on(end, other)) include(extremes, end.x, end.y);
    }
  }
  return extremes;
}

std::optional<Segment> brute_first_last(const ParabolaArc& red, std::span<const ParabolaArc> blue) {
  std::optional<Segment> extremes;
  for (const ParabolaArc& other : blue) {
    const Real left = std::max(red.left, other.left);
    const Real right = std::min(red.right, other.right);
    const auto meet_at = [&](Real x) {
      if (left <= x && x <= right) include(extremes, x, (red.a * x + red.b) * x + red.c);
    };
    const Real a = Real{other.a} - red.a;
    const Real b = Real{other.b} - red.b;
    const Real c = Real{other.c} - red.c;
    if (const Real discriminant = b * b - 4 * a * c; a != 0 && discriminant >= 0) {
      meet_at((-b - std::sqrt(discriminant)) / (2 * a));
      meet_at((-b + std::sqrt(discriminant)) / (2 * a));
    } else if (a == 0 && b != 0) {
      meet_at(-c / b);
    } else if (a == 0 && c == 0) {
      meet_at(left);
      meet_at(right);
    }
  }
  return extremes;
}

bool same_points(const std::optional<Segment>& a, const std::optional<Segment>& b) {
  if (!a || !b) return !a && !b;
  const auto close = [](Point p, Point q) {
    return std::abs(vector(p) - vector(q)) <= 1e-9L * (1 + std::abs(vector(p)));
  };
  return close(a->from, b->from) && close(a->to, b->to);
}

bool is_directed_distance(const DirectedDistance& found, std::span<const Segment> source,
                          std::span<const Segment> target) {
  const Segment box = box_around(source, target);
  const Real error = 1e-14L * std::abs(vector(box.to) - vector(box.from));
  // A point's coordinates are rounded where the box lies.
  const Real point_error =
      2 * error + 0x1p-50L * std::max(std::abs(vector(box.from)), std::abs(vector(box.to)));
  std::vector<Piece> targets;
  for (const Segment& segment : target) targets.emplace_back(segment, box.from);

  const Piece pair({found.from, found.to}, box.from);
  const bool attained =
      Piece(source[found.from_segment], box.from).distance(pair.from) <= point_error &&
      targets[found.to_segment].distance(pair.to) <= point_error &&
      std::abs(std::abs(pair.to - pair.from) - found.distance) <= point_error &&
      std::all_of(targets.begin(), targets.end(), [&](const Piece& piece) {
        return piece.distance(pair.from) >= found.distance - point_error;
      });
  if (!attained) return false;
  const Piece farthest(source[found.from_segment], box.from);
  if (found.distance > error &&
      stays_within(farthest, targets, found.distance - error, error / 64)) {
    return false;
  }
  const std::size_t stride = sampling_stride(source.size(), target.size(), std::size_t{1} << 22U);
  for (std::size_t i = 0; i < source.size(); i += stride) {
    if (!stays_within({source[i], box.from}, targets, found.distance + error, error / 64))
      return false;
  }
  return true;
}

bool is_mean_and_percentile(double mean, double percentile, double share,
                            std::span<const Segment> source, std::span<const Segment> target) {
  constexpr std::size_t most_pairs = std::size_t{1} << 20U;
  const std::size_t stride = sampling_stride(source.size(), target.size(), most_pairs);
  const std::size_t parts =
      std::clamp<std::size_t>(most_pairs / source.size() / target.size(), 1, 64);
  const bool are_points = std::ranges::all_of(source, &Segment::is_point);
  const Segment box = box_around(source, target);
  const Real slack = 1e-11L * std::abs(vector(box.to) - vector(box.from));
  Real total = 0;
  Real least = 0;
  Real most = 0;
  Real surely_nearer = 0;
  Real surely_farther = 0;
  for (std::size_t i = 0; i < source.size(); ++i) {
    const Piece piece(source[i], box.from);
    const Vector step = (piece.to - piece.from) / static_cast<Real>(parts);
    const Real weight = are_points ? 1 : std::abs(step);
    total += weight * static_cast<Real>(parts);
    for (std::size_t k = 0; k < parts && i % stride == 0; ++k) {
      const Vector middle = piece.from + (static_cast<Real>(k) + 0.5L) * step;
      Real distance = std::numeric_limits<Real>::infinity();
      for (const Segment& site : target)
        distance = std::min(distance, Piece(site, box.from).distance(middle));
      // The distance changes no faster than one walks.
      const Real error = std::abs(step) / 2 + slack;
      least += weight * (distance - error);
      most += weight * (distance + error);
      surely_nearer += distance + error < percentile ? weight : 0;
      surely_farther += distance - error > percentile ? weight : 0;
    }
  }
  return least <= mean * total && (stride > 1 || mean * total <= most) &&
         surely_nearer <= (share + 1e-9L) * total && surely_farther <= (1 - share + 1e-9L) * total;
}

bool is_voronoi_diagram(std::span<const Segment> sites,
                        std::span<const detail::VertexSites> vertices,
                        std::span<const detail::GridEdge> edges) {
  if (!closes_every_cell(sites, vertices.size(), edges)) return false;
  std::vector<Piece> pieces;
  for (const Segment& site : sites) pieces.emplace_back(site, Point{});
  std::vector<std::pair<Vector, Real>> circles;
  constexpr Real slack = 16;
  for (const auto& [a, b, c] : vertices) {
    const Vector at = vector(
        detail::estimate_point({detail::PointKind::vertex, {sites[a], sites[b]}, sites[c]}, 1)
            .middle());
    circles.emplace_back(
        at, std::max({pieces[a].distance(at), pieces[b].distance(at), pieces[c].distance(at)}));
  }
  for (const auto& [from, to, left, right] : edges) {
    for (const auto& [at, radius] : {circles[from], circles[to]}) {
      if (std::max(pieces[left].distance(at), pieces[right].distance(at)) > radius + slack)
        return false;
    }
  }
  const std::size_t stride = sampling_stride(vertices.size(), sites.size(), std::size_t{1} << 24U);
  for (std::size_t i = 0; i < circles.size(); i += stride) {
    const auto is_inside = [&](const Piece& piece) {
      return piece.distance(circles[i].first) < circles[i].second - slack;
    };
    if (std::any_of(pieces.begin(), pieces.end(), is_inside)) return false;
  }
  return true;
}

}  // namespace lockstep::tools
