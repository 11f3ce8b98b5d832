// The Voronoi diagram and the whole Voronoi engine on 2 threads, against Boost.Polygon's sweep.
// Prints the median times of one run as JSON. Usage: voronoi_benchmark A B
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <exception>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <boost/polygon/voronoi.hpp>

#include <lockstep/geometry/curves/snap_rounding.hpp>
#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/read_shape.hpp>
#include <lockstep/geometry/voronoi.hpp>
#include <lockstep/geometry/voronoi/build.hpp>

namespace lockstep::detail {
namespace {

using Segments = std::vector<Segment>;

constexpr int repetitions = 5;
constexpr std::size_t threads = 2;
/// Boost takes integers of 32 bits, and segments that share at most ends.
constexpr double boost_unit = 0x1p20;

Segments as_integers(const Grid& grid, Segments segments) {
  for (Segment& segment : segments) {
    const auto rounded = [&](Point point) {
      const Point scaled = grid.scaled(point);
      return Point{std::round(scaled.x / boost_unit) + 0.0,
                   std::round(scaled.y / boost_unit) + 0.0};
    };
    segment = Segment{rounded(segment.from), rounded(segment.to)}.ascending();
  }
  Native machine(threads);
  const Pieces given = distinct_segments(machine, machine.load("given", segments));
  return machine.unload(make_well_behaved(machine, given, {}, 1).segments);
}

void build_with_boost(const Segments& segments) {
  boost::polygon::default_voronoi_builder builder;
  const auto integer = [](double coordinate) { return static_cast<int>(coordinate); };
  for (const auto& [from, to] : segments) {
    if (from == to) {
      builder.insert_point(integer(from.x), integer(from.y));
    } else {
      builder.insert_segment(integer(from.x), integer(from.y), integer(to.x), integer(to.y));
    }
  }
  boost::polygon::voronoi_diagram<double> diagram;
  builder.construct(&diagram);
  if (diagram.num_cells() < segments.size()) throw std::logic_error("Boost's diagram lacks cells");
}

/// Like Boost's, this takes well-behaved segments on trust.
void build_on_grid(const Segments& integers) {
  const auto scaled = [](Point point) { return Point{boost_unit * point.x, boost_unit * point.y}; };
  Segments segments;
  for (const auto& [from, to] : integers) segments.push_back({scaled(from), scaled(to)});
  Native machine(threads);
  build_voronoi_diagram(machine, machine.load("segments", segments), 1);
}

void compare(const Segments& a, const Segments& b) {
  Native host(1);
  const Grid grid = grid_around(host, host.load("a", a), host.load("b", b));
  const std::array integers = {as_integers(grid, a), as_integers(grid, b)};
  const std::map<std::string, std::function<void()>> jobs = {
      {"boost_a", [&] { build_with_boost(integers[0]); }},
      {"boost_b", [&] { build_with_boost(integers[1]); }},
      {"diagram_b", [&] { build_on_grid(integers[1]); }},
      {"voronoi_b", [&] { voronoi(integers[1], {.threads = threads}); }},
      {"engine", [&] { hausdorff(a, b, {.engine = Engine::voronoi, .threads = threads}); }}};
  std::map<std::string, std::vector<double>> times;
  // In turns, so that a slow spell of the computer falls on all alike.
  for (int i = 0; i < repetitions; ++i) {
    for (const auto& [name, job] : jobs) {
      const auto start = std::chrono::steady_clock::now();
      job();
      times[name].push_back(
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
  }
  fmt::print(R"({{"segments_b": {})", integers[1].size());
  for (auto& [name, seconds] : times) {
    std::sort(seconds.begin(), seconds.end());
    fmt::print(R"(, "{}": {:.4f})", name, seconds[repetitions / 2]);
  }
  fmt::print("}}\n");
}

}  // namespace
}  // namespace lockstep::detail

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("usage: voronoi_benchmark A B");
  lockstep::detail::compare(lockstep::read_shape(argv[1]).segments,
                            lockstep::read_shape(argv[2]).segments);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
