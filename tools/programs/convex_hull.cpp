#include <algorithm>
#include <cstdint>
#include <vector>

#include <lockstep/algorithms/convex_hull.hpp>

#include "command/random.hpp"
#include "programs/program.hpp"

namespace lockstep::tools {
namespace {

struct LatticePoint {
  std::int64_t x;
  std::int64_t y;
  LOCKSTEP_FIELDS(x, y)

  bool operator==(const LatticePoint& other) const { return fields() == other.fields(); }
  bool operator<(const LatticePoint& other) const { return fields() < other.fields(); }
};

constexpr auto turn = [](const LatticePoint& a, const LatticePoint& b, const LatticePoint& c) {
  __extension__ using Wide = __int128;
  return Wide{b.x - a.x} * (c.y - a.y) - Wide{b.y - a.y} * (c.x - a.x);
};

std::vector<LatticePoint> make_points(const Input& input) {
  if (!input.given.empty()) {
    const Keys numbers = input.given[0].integers(2);
    std::vector<LatticePoint> points;
    for (std::size_t i = 0; i < numbers.size(); i += 2)
      points.push_back({numbers[i], numbers[i + 1]});
    return points;
  }
  Random random(input.seed);
  const auto below = [&](std::size_t bound) {
    return static_cast<std::int64_t>(random.below(bound));
  };
  const auto n = static_cast<std::int64_t>(input.n);
  std::vector<LatticePoint> points(input.n);
  for (LatticePoint& point : points) {
    const std::int64_t x = below(input.n);
    if (input.family == "convex") {
      point = {x, below(2) == 0 ? x * (n - x) : x * (x - n)};
    } else if (input.family == "collinear") {
      point = {x, 3 * x};
    } else if (input.family == "lattice") {
      point = {x % 5, below(5)};
    } else {
      point = {x, below(input.n)};
    }
  }
  return points;
}

/// Andrew's monotone chain.
std::vector<LatticePoint> sequential_hull(std::vector<LatticePoint> points) {
  std::sort(points.begin(), points.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() < 3) return points;
  std::vector<LatticePoint> hull;
  for (int side = 0; side < 2; ++side) {
    const std::size_t start = hull.size();
    for (const LatticePoint& point : points) {
      while (hull.size() >= start + 2 && turn(hull[hull.size() - 2], hull.back(), point) <= 0)
        hull.pop_back();
      hull.push_back(point);
    }
    hull.pop_back();
    std::reverse(points.begin(), points.end());
  }
  return hull;
}

const auto run_hull = [](auto& machine, const Input& input) {
  const auto points = make_points(input);
  const auto loaded = machine.load("points", points);
  const auto phase = machine.phase("convex hull");
  const Stopwatch watch;
  const auto hull = convex_hull(machine, loaded, std::less<LatticePoint>(), turn);
  const double elapsed = watch.milliseconds();
  const auto corners = machine.unload(hull);
  return Outcome{corners == sequential_hull(points), elapsed}
      .against(
          input, [](auto& copy) { return sequential_hull(std::move(copy)); }, points)
      .showing(input, points, corners);
};

const AddProgram hull({"convex-hull",
                       "The convex hull of points in the plane",
                       Claim{Model::crew, bounds::log2_n, bounds::n, bounds::n}.with_work(
                           bounds::n_log2_n, bounds::n_log_n),
                       {"random", "convex", "collinear", "lattice"},
                       on_any_machine(run_hull),
                       large_n},
                      {"points with whole coordinates, such as '0 0, 4 1, 2 3'",
                       [](const Input& input) { return make_points(input).size(); }});

}  // namespace
}  // namespace lockstep::tools
