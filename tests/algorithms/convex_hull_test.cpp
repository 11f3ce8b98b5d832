#include <algorithm>
#include <array>
#include <functional>
#include <random>
#include <set>
#include <vector>

#include <lockstep/algorithms/convex_hull.hpp>

#include "support/seeds.hpp"

namespace lockstep {
namespace {

using Spot = std::array<long, 2>;

long turn(const Spot& a, const Spot& b, const Spot& c) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/// From the least point on, tries every edge: the right one has all points on it or to its left.
std::vector<Spot> hull_by_trying(const std::vector<Spot>& given) {
  const std::set<Spot> points(given.begin(), given.end());
  if (points.size() < 2) return {points.begin(), points.end()};
  std::vector<Spot> corners;
  Spot from = *points.begin();
  do {
    corners.push_back(from);
    from = *std::ranges::find_if(points, [&](const Spot& to) {
      return to != from && std::ranges::all_of(points, [&](const Spot& other) {
               const bool is_between = std::min(from, to) <= other && other <= std::max(from, to);
               return turn(from, to, other) > 0 || (turn(from, to, other) == 0 && is_between);
             });
    });
  } while (from != corners.front());
  return corners;
}

/// On a lattice with many repeats, on one line, or on two parabolas, where most are corners.
std::vector<Spot> random_spots(std::mt19937& random, std::size_t n) {
  const auto below = [&](long limit) { return static_cast<long>(random() % limit); };
  const long kind = below(4);
  const long side = 1 + below(below(2) == 0 ? 5 : 200);
  const Spot direction = {below(3), below(5) - 2};
  std::vector<Spot> spots(n);
  for (Spot& spot : spots) {
    const long t = below(side);
    if (kind == 0) {
      spot = {t * direction[0], t * direction[1]};
    } else if (kind == 1) {
      spot = {t, (below(2) == 0 ? 1 : -1) * t * (side - t)};
    } else {
      spot = {t, below(side)};
    }
  }
  return spots;
}

TEST(ConvexHull, HasTheCornersThatTryingEveryEdgeFinds) {
  testing::for_each_seed(Model::crew, [](auto& machine, auto& random, std::size_t n) {
    const auto spots = random_spots(random, n);
    const auto hull = convex_hull(machine, machine.load("points", spots), std::less<Spot>(), &turn);
    EXPECT_EQ(machine.unload(hull), hull_by_trying(spots));
  });
}

}  // namespace
}  // namespace lockstep
