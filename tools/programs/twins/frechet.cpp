#include "programs/twins/frechet.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace lockstep::tools {
namespace {

using Real = long double;
constexpr Real unreached = 2;

Real gap(Point a, Point b) { return std::hypot(Real{a.x} - b.x, Real{a.y} - b.y); }

/// The least share of the edge, from `lowest` on, that is within the leash of the vertex.
Real first_free(Point vertex, Point from, Point to, Real leash, Real lowest) {
  if (lowest > 1) return unreached;
  const Real dx = Real{to.x} - from.x;
  const Real dy = Real{to.y} - from.y;
  const Real x = Real{vertex.x} - from.x;
  const Real y = Real{vertex.y} - from.y;
  const Real length = std::sqrt(dx * dx + dy * dy);
  if (length == 0) return gap(vertex, from) <= leash ? 0 : unreached;
  const Real height = std::abs(dx * y - dy * x) / length;
  if (height > leash) return unreached;
  const Real foot = (dx * x + dy * y) / length;
  const Real half = std::sqrt((leash - height) * (leash + height));
  const Real first = std::max(lowest, (foot - half) / length);
  return first <= std::min<Real>(1, (foot + half) / length) ? first : unreached;
}

using Vertices = std::span<const Point>;
using Line = std::vector<Point>;

Point after(Vertices line, std::size_t i) { return line[std::min(i + 1, line.size() - 1)]; }
std::size_t edges_of(Vertices line) { return std::max<std::size_t>(line.size() - 1, 1); }

/// For each edge of b, the least share at which a walk ends there. `start(j)` is that at which it
/// may begin.
template <class Start>
std::vector<Real> ends_of_walks(Vertices a, Vertices b, Real leash, const Start& start) {
  std::vector<Real> below(edges_of(a), unreached);
  std::vector<Real> ends(edges_of(b));
  for (std::size_t j = 0; j < ends.size(); ++j) {
    Real left = start(j);
    for (std::size_t i = 0; i < below.size(); ++i) {
      if (left > 1 && below[i] > 1) continue;
      const Real top = first_free(after(b, j), a[i], after(a, i), leash, left <= 1 ? 0 : below[i]);
      left = first_free(after(a, i), b[j], after(b, j), leash, below[i] <= 1 ? 0 : left);
      below[i] = top;
    }
    ends[j] = left;
  }
  return ends;
}

Line laps_of(Vertices line, std::size_t laps) {
  Line ring(line.begin(), line.end());
  if (ring.front() != ring.back()) ring.push_back(ring.front());
  const Line once = ring;
  if (laps > 1) ring.insert(ring.end(), once.begin() + 1, once.end());
  return ring;
}

bool can_walk_part(Vertices a, Vertices b, Real leash) {
  const auto start = [&](std::size_t j) { return first_free(a[0], b[j], after(b, j), leash, 0); };
  return std::ranges::min(ends_of_walks(a, b, leash, start)) <= 1;
}

/// The first start that works is where some vertex of a first comes within reach.
bool can_walk_lap(Vertices a, Vertices twice, Real leash) {
  const std::size_t lap = twice.size() / 2;
  if (lap == 0) return can_be_walked(a, twice, leash);
  for (std::size_t edge = 0; edge < lap; ++edge) {
    for (const Point vertex : a) {
      const Real share = first_free(vertex, twice[edge], twice[edge + 1], leash, 0);
      if (share > 1 || first_free(a[0], twice[edge], twice[edge + 1], leash, share) != share)
        continue;
      const auto start = [&](std::size_t j) { return j == 0 ? share : unreached; };
      if (ends_of_walks(a, twice.subspan(edge, lap + 2), leash, start).back() <= share) return true;
    }
  }
  return false;
}

}  // namespace

bool can_be_walked(Vertices a, Vertices b, long double leash) {
  if (gap(a.front(), b.front()) > leash || gap(a.back(), b.back()) > leash) return false;
  return ends_of_walks(a, b, leash, [](std::size_t j) { return j == 0 ? 0 : unreached; }).back() <=
         1;
}

long double diagonal_of(std::span<const Point> a, std::span<const Point> b) {
  Point low = a.front();
  Point high = low;
  for (const auto line : {a, b}) {
    for (const auto [x, y] : line) {
      low = {std::min(low.x, x), std::min(low.y, y)};
      high = {std::max(high.x, x), std::max(high.y, y)};
    }
  }
  return gap(low, high);
}

bool is_frechet_distance(double distance, std::span<const Point> a, std::span<const Point> b) {
  const Real error = 1e-14L * diagonal_of(a, b);
  if (error == 0) return distance == 0;
  return can_be_walked(a, b, distance + error) && !can_be_walked(a, b, distance - error);
}

bool is_least_leash(double distance, Vertices a, Vertices b, const AlignmentOptions& options) {
  const bool are_rings = options.closed && !options.partial;
  const Line first = are_rings ? laps_of(a, 1) : Line(a.begin(), a.end());
  const Line second = options.closed ? laps_of(b, 2) : Line(b.begin(), b.end());
  const auto can_walk = options.partial ? can_walk_part : are_rings ? can_walk_lap : can_be_walked;
  const auto suffices = [&](Real leash) {
    return can_walk(first, second, leash) ||
           (options.either_direction &&
            can_walk(first, Line(second.rbegin(), second.rend()), leash));
  };
  const Real error = 1e-14L * diagonal_of(a, b);
  return error == 0 ? distance == 0 : suffices(distance + error) && !suffices(distance - error);
}

bool is_coupling(const Alignment& found, Vertices a, Vertices b, const AlignmentOptions& options) {
  const bool are_rings = options.closed && !options.partial;
  const Line first = are_rings ? laps_of(a, 1) : Line(a.begin(), a.end());
  const Line second = options.closed ? laps_of(b, 2) : Line(b.begin(), b.end());
  const auto point_on = [&](const Line& line, double position) {
    const auto i = static_cast<std::size_t>(position);
    const auto along = [&](double Point::*axis) {
      return (Real{line.at(i).*axis} - a[0].*axis) +
             (position - static_cast<double>(i)) * (Real{after(line, i).*axis} - line[i].*axis);
    };
    return std::pair(along(&Point::x), along(&Point::y));
  };
  const double way = found.is_reversed ? -1 : 1;
  CoupledPositions last{0, found.start};
  Real longest = 0;
  for (const CoupledPositions& pair : found.coupling) {
    const auto is_step = [](double from, double to) {
      return from <= to && to <= std::floor(from) + 1;
    };
    if (!is_step(last.a, pair.a) || !is_step(way * last.b, way * pair.b)) return false;
    const auto [x, y] = point_on(first, pair.a);
    const auto [u, v] = point_on(second, pair.b);
    longest = std::max(longest, std::hypot(x - u, y - v));
    last = pair;
  }
  const auto whole = static_cast<double>(second.size() - 1) / (options.closed ? 2 : 1);
  return found.coupling.at(0) == CoupledPositions{0, found.start} &&
         last == CoupledPositions{static_cast<double>(first.size() - 1), found.end} &&
         (options.partial || std::abs(way * (found.end - found.start) - whole) < 1e-9) &&
         (options.either_direction || !found.is_reversed) &&
         std::abs(longest - found.leash.distance) <= 1e-10L * diagonal_of(a, b);
}

}  // namespace lockstep::tools
