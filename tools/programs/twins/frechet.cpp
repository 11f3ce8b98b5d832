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

}  // namespace

bool can_be_walked(std::span<const Point> a, std::span<const Point> b, long double leash) {
  if (gap(a.front(), b.front()) > leash || gap(a.back(), b.back()) > leash) return false;
  const auto after = [](std::span<const Point> line, std::size_t i) {
    return line[std::min(i + 1, line.size() - 1)];
  };
  std::vector<Real> below(std::max<std::size_t>(a.size() - 1, 1), unreached);
  bool is_entered = false;
  for (std::size_t j = 0; j < std::max<std::size_t>(b.size() - 1, 1); ++j) {
    Real left = j == 0 ? 0 : unreached;
    for (std::size_t i = 0; i < below.size(); ++i) {
      is_entered = left <= 1 || below[i] <= 1;
      if (!is_entered) continue;
      const Real top = first_free(after(b, j), a[i], after(a, i), leash, left <= 1 ? 0 : below[i]);
      left = first_free(after(a, i), b[j], after(b, j), leash, below[i] <= 1 ? 0 : left);
      below[i] = top;
    }
  }
  return is_entered;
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

}  // namespace lockstep::tools
