// Seeded sets of segments that cross, overlap and all but meet, in the ways that real drawings do.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>
#include <vector>

#include "support/degenerate_shapes.hpp"

namespace lockstep::testing {

using Segments = std::vector<Segment>;

template <class Map>
Segments mapped(Segments segments, const Map& map) {
  for (Segment& segment : segments) segment = {map(segment.from), map(segment.to)};
  return segments;
}

inline Point lattice_step(tools::Random& random, int reach) {
  const Point step = lattice_point(random, 2 * reach + 1);
  return {step.x - reach, step.y - reach};
}

/// Each segment begins where the last ended.
inline Segments lattice_walk(tools::Random& random, std::size_t count, int side) {
  Segments walk;
  for (Point at = lattice_point(random, side); walk.size() < count; at = walk.back().to) {
    const Point step = lattice_step(random, 2);
    const auto inside = [&](double coordinate) { return std::clamp(coordinate, 0.0, side - 1.0); };
    walk.push_back({at, {inside(at.x + step.x), inside(at.y + step.y)}});
  }
  return walk;
}

/// Up to a dozen segments through each of some points, which are thirds and halves of the lattice.
inline Segments pencils(tools::Random& random, std::size_t count, int side) {
  Segments segments;
  while (segments.size() < count) {
    const Point corner = lattice_point(random, side);
    const auto parts = static_cast<double>(1 + random.below(3));
    const Point hub{corner.x + 1 / parts, corner.y + 1 / parts};
    for (std::size_t spokes = 3 + random.below(10); spokes > 0 && segments.size() < count;
         --spokes) {
      const Point step = lattice_step(random, 2);
      const Point from{corner.x + step.x, corner.y + step.y};
      segments.push_back({from,
                          {std::round(from.x + parts * (hub.x - from.x) * (parts == 1 ? 2 : 1)),
                           std::round(from.y + parts * (hub.y - from.y) * (parts == 1 ? 2 : 1))}});
    }
  }
  return segments;
}

/// Mostly short segments, with a few across the whole lattice.
inline Segments lattice_litter(tools::Random& random, std::size_t count, int side) {
  Segments segments = lattice_segments(random, std::min<std::size_t>(count, 10), side);
  while (segments.size() < count) {
    const Point from = lattice_point(random, side);
    const Point step = lattice_step(random, 2);
    segments.push_back({from, {from.x + step.x, from.y + step.y}});
  }
  return segments;
}

inline double nudged(tools::Random& random, double value) {
  const auto places = static_cast<int>(random.below(7)) - 3;
  for (int i = 0; i < std::abs(places); ++i) value = std::nextafter(value, places * 1e308);
  return value;
}

inline constexpr std::array<std::string_view, 3> tangle_layouts = {"lattice", "walk", "pencils"};
inline constexpr std::array<std::string_view, 6> tangle_finishes = {
    "whole", "nudged", "decimal far from 0", "turned", "extreme scale", "specks and slivers"};

/// Two sets of 10 to 200 segments each, half of them under 15. Successive seeds go through each
/// layout with each finish.
struct Tangle {
  explicit Tangle(std::uint64_t seed)
      : layout(seed % tangle_layouts.size()),
        finish(seed / tangle_layouts.size() % tangle_finishes.size()) {
    tools::Random random(seed);
    const auto some = [&] {
      return static_cast<std::size_t>(10 * std::pow(20.1, std::pow(random.between(0, 1), 3)));
    };
    const std::array counts = {some(), some()};
    const double room = std::sqrt(static_cast<double>(std::max(counts[0], counts[1])));
    const auto side = static_cast<int>(room * random.between(1, 2.5));
    const auto make = std::array{lattice_litter, lattice_walk, pencils}[layout];
    a = make(random, counts[0], side);
    b = make(random, counts[1], side);
    apply_finish(random);
  }

  std::size_t layout;
  std::size_t finish;
  Segments a;
  Segments b;

 private:
  void apply_finish(tools::Random& random) {
    const auto pick = [&](std::initializer_list<double> values) {
      return values.begin()[random.below(values.size())];
    };
    const double unit = pick({0.1, 0.01, 0.3, 1e-5});
    const Point far{pick({1e3, 5e5, -73.98, 1e9}), pick({0, 4649776.22, 40.75})};
    const double angle = random.between(0, 3.2);
    const double scale = pick({1e-280, 3e-160, 0x1p-700, 7e150, 0x1p900, 1e295});
    const double thin = pick({1e-9, 1e-15, 0x1p-49, 1e-170, 1e-320});
    const bool flattens = random.below(2) == 0;
    const auto map = [&](Point p) -> Point {
      switch (finish) {
        case 1:
          return {nudged(random, p.x + 1), nudged(random, p.y)};
        case 2:
          return {far.x + unit * p.x, far.y + unit * p.y};
        case 3:
          return {p.x * std::cos(angle) - p.y * std::sin(angle),
                  p.x * std::sin(angle) + p.y * std::cos(angle)};
        case 4:
          return {scale * p.x, scale * p.y};
        case 5:
          return {(flattens || p.x < 3 ? thin : 1) * (p.x - 1), p.y};
        default:
          return p;
      }
    };
    a = mapped(a, map);
    b = mapped(b, map);
  }
};

}  // namespace lockstep::testing
