// Times `hausdorff` on small pairs beside GEOS's distance between vertices, on one thread.
// Prints one JSON object with microseconds a pair.
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <numbers>
#include <stdexcept>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <geos_c.h>

#include <lockstep/geometry/hausdorff.hpp>

#include "command/random.hpp"

namespace lockstep {
namespace {

using Line = std::vector<Point>;
using tools::Random;

/// Too many for the processor to learn their branches.
constexpr std::size_t pair_count = 5000;

Point near(Point point, double noise, Random& random) {
  return {point.x + random.between(-noise, noise), point.y + random.between(-noise, noise)};
}

/// A closed outline, and a second survey of its corners.
std::array<Line, 2> footprints(std::size_t vertices, Random& random) {
  std::array<Line, 2> pair;
  for (std::size_t i = 0; i + 1 < vertices; ++i) {
    const double angle =
        2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>(vertices - 1);
    const double radius = random.between(6, 10);
    pair[0].push_back({5e5 + radius * std::cos(angle), 4.6e6 + radius * std::sin(angle)});
    pair[1].push_back(near(pair[0].back(), 0.5, random));
  }
  for (Line& line : pair) line.push_back(line.front());
  return pair;
}

/// Two noisy records of one winding road, whose vertices lie at different places along it.
std::array<Line, 2> tracks(std::size_t vertices, Random& random) {
  const double phase = random.between(0, 7);
  std::array<Line, 2> pair;
  for (Line& line : pair) {
    for (std::size_t i = 0; i < vertices; ++i) {
      const double x = 10 * static_cast<double>(i) + random.between(-4, 4);
      line.push_back(near({x, 20 * std::sin(phase + x / 25)}, 2, random));
    }
  }
  return pair;
}

/// Two paths through random points of one square, so that the farthest point is seldom a vertex.
std::array<Line, 2> scribbles(std::size_t vertices, Random& random) {
  std::array<Line, 2> pair;
  for (Line& line : pair) {
    for (std::size_t i = 0; i < vertices; ++i) line.push_back(near({}, 1, random));
  }
  return pair;
}

template <class Measure>
double microseconds_each(std::vector<double>& distances, const Measure& measure) {
  const auto start = std::chrono::steady_clock::now();
  for (std::size_t i = 0; i < pair_count; ++i) distances[i] = measure(2 * i, 2 * i + 1);
  const std::chrono::duration<double, std::micro> all = std::chrono::steady_clock::now() - start;
  return all.count() / pair_count;
}

std::string race(decltype(tracks) make, std::size_t vertices) {
  Random random(1);
  GEOSContextHandle_t geos = GEOS_init_r();
  std::vector<std::vector<Segment>> ours;
  std::vector<GEOSGeometry*> theirs;
  while (ours.size() < 2 * pair_count) {
    for (const Line& line : make(vertices, random)) {
      ours.emplace_back();
      for (std::size_t i = 1; i < vertices; ++i) ours.back().push_back({line[i - 1], line[i]});
      theirs.push_back(GEOSGeom_createLineString_r(
          geos, GEOSCoordSeq_copyFromBuffer_r(geos, &line[0].x, vertices, 0, 0)));
    }
  }
  std::vector<double> whole(pair_count);
  std::vector<double> of_vertices(pair_count);
  std::array<std::array<double, 15>, 2> times{};
  for (std::size_t lap = 0; lap < times[0].size(); ++lap) {
    times[0][lap] = microseconds_each(
        whole, [&](std::size_t a, std::size_t b) { return hausdorff(ours[a], ours[b]).distance; });
    times[1][lap] = microseconds_each(of_vertices, [&](std::size_t a, std::size_t b) {
      double distance = 0;
      GEOSHausdorffDistance_r(geos, theirs[a], theirs[b], &distance);
      return distance;
    });
  }
  std::size_t missed = 0;
  for (std::size_t i = 0; i < pair_count; ++i) {
    if (of_vertices[i] <= 0 || whole[i] < of_vertices[i] - 1e-8) {
      throw std::logic_error("the library and GEOS disagree");
    }
    missed += whole[i] > of_vertices[i] + 1e-8 ? 1 : 0;
  }
  for (GEOSGeometry* line : theirs) GEOSGeom_destroy_r(geos, line);
  GEOS_finish_r(geos);
  for (auto& laps : times) std::sort(laps.begin(), laps.end());
  return fmt::format(R"({{"vertices":{},"us":{},"geos_us":{},"geos_short":{}}})", vertices,
                     times[0][times[0].size() / 2], times[1][times[1].size() / 2],
                     static_cast<double>(missed) / pair_count);
}

std::string races(decltype(tracks) make) {
  return fmt::format("[{},{}]", race(make, 5), race(make, 20));
}

}  // namespace
}  // namespace lockstep

int main() try {
  using namespace lockstep;
  fmt::print("{{\"pairs\":{{\"footprints\":{},\"tracks\":{},\"scribbles\":{}}}}}\n",
             races(footprints), races(tracks), races(scribbles));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
