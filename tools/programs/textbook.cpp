// The textbook programs on numbers and points.
#include <algorithm>
#include <cstdint>
#include <vector>

#include <lockstep/algorithms/broadcast.hpp>
#include <lockstep/algorithms/convex_hull.hpp>
#include <lockstep/algorithms/crcw_maximum.hpp>

#include "programs/keys.hpp"
#include "programs/program.hpp"
#include "programs/random.hpp"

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

const auto run_broadcast = [](auto& machine, const Input& input) {
  const auto keys = make_keys(input);
  const auto cells = machine.load("cells", keys);
  const auto phase = machine.phase("broadcast");
  const Stopwatch watch;
  broadcast(machine, cells);
  const double elapsed = watch.milliseconds();
  return Outcome{machine.unload(cells) == std::vector(input.n, keys[0]), elapsed};
};

const auto run_maximum = [](auto& machine, const Input& input) {
  const auto keys = make_keys(input);
  const auto values = machine.load("values", keys);
  const auto phase = machine.phase("maximum");
  const Stopwatch watch;
  const Index winner = crcw_maximum(machine, values);
  const double elapsed = watch.milliseconds();
  return Outcome{winner == std::max_element(keys.begin(), keys.end()) - keys.begin(), elapsed};
};

const auto run_hull = [](auto& machine, const Input& input) {
  const auto points = make_points(input);
  const auto loaded = machine.load("points", points);
  const auto phase = machine.phase("convex hull");
  const Stopwatch watch;
  const auto hull = convex_hull(machine, loaded, std::less<LatticePoint>(), turn);
  const double elapsed = watch.milliseconds();
  return Outcome{machine.unload(hull) == sequential_hull(points), elapsed};
};

const AddProgram spreading(
    {"broadcast",
     "Copies one cell to all, without concurrent reads",
     Claim{Model::erew, bounds::log_n, bounds::n, bounds::n}.with_work(bounds::n, bounds::n),
     {"random"},
     on_any_machine(run_broadcast),
     large_n});

const AddProgram maximum({"crcw-maximum", "The maximum in constant time, by comparing all pairs",
                          Claim{Model::crcw_common, bounds::constant, bounds::n_squared, bounds::n}
                              .with_work(bounds::n_squared, bounds::n),
                          key_families(), on_any_machine(run_maximum), 2048});

const AddProgram hull({"convex-hull",
                       "The convex hull of points in the plane",
                       Claim{Model::crew, bounds::log2_n, bounds::n, bounds::n}.with_work(
                           bounds::n_log2_n, bounds::n_log_n),
                       {"random", "convex", "collinear", "lattice"},
                       on_any_machine(run_hull),
                       large_n});

}  // namespace
}  // namespace lockstep::tools
