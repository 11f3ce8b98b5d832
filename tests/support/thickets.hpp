// Seeded everyday pairs whose boxes overlap, or whose nearest segment changes very often.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "support/tangles.hpp"

namespace lockstep::testing {

/// The line through `vertex(0)` to `vertex(n)`.
template <class Vertex>
Segments line_through(std::size_t n, const Vertex& vertex) {
  Segments line(n);
  Point last = vertex(0);
  for (std::size_t i = 0; i < n; ++i) {
    line[i] = {last, vertex(i + 1)};
    last = line[i].to;
  }
  return line;
}

/// Round a circle about the origin, with each vertex off by up to `noise`.
inline Segments laps_of(tools::Random& random, std::size_t n, std::size_t a_lap, double radius,
                        double noise) {
  return line_through(n, [&](std::size_t i) {
    const double angle =
        2 * std::numbers::pi * static_cast<double>(i % a_lap) / static_cast<double>(a_lap);
    return Point{radius * std::cos(angle) + random.between(-noise, noise),
                 radius * std::sin(angle) + random.between(-noise, noise)};
  });
}

/// To and fro across a square about the origin, whose side is 2, in passes of twice `reach`.
inline Segments zigzag_of(std::size_t n, double angle, double reach = 1) {
  return line_through(n, [&](std::size_t i) {
    const double x = (i + 1) % 4 < 2 ? -reach : reach;
    const double y = 2 * static_cast<double>(i - i % 2) / static_cast<double>(n) - 1;
    return Point{x * std::cos(angle) - y * std::sin(angle),
                 x * std::sin(angle) + y * std::cos(angle)};
  });
}

enum class Thicket {
  laps,
  same_laps,
  passes,
  rings,
  stepover,
  overhang,
  apart,
  infill,
  scribble,
  flows
};
inline constexpr std::size_t thicket_kinds = 10;

/// With about n segments a side.
inline std::array<Segments, 2> thicket(Thicket kind, std::size_t n, std::uint64_t seed) {
  tools::Random random(seed);
  const double angle = random.between(0.3, 1.2);
  const auto laps = [&] { return laps_of(random, n, 20, 50, 3); };
  const auto scribble = [&] { return laps_of(random, n, 1, 0, 1); };
  switch (kind) {
    case Thicket::laps:
      return {laps(), laps()};
    case Thicket::same_laps: {
      const Segments same = laps();
      return {same, same};
    }
    case Thicket::passes:
      return {laps_of(random, n, 20, 50, 0), laps_of(random, n, 25, 50.1, 0)};
    case Thicket::rings:
      return {laps_of(random, n, n, 10, 0), laps_of(random, n + n / 5, n + n / 5, 100, 0)};
    case Thicket::stepover:
      return {zigzag_of(n, angle), zigzag_of(n + n / 4, angle)};
    case Thicket::overhang:
      return {zigzag_of(n, angle, 1.2), zigzag_of(n + n / 4, angle)};
    case Thicket::apart:
      return {mapped(zigzag_of(n, angle),
                     [](Point p) {
                       return Point{p.x + 6, p.y};
                     }),
              zigzag_of(n, 2 * angle)};
    case Thicket::infill:
      return {zigzag_of(n, angle), zigzag_of(n, angle + std::numbers::pi / 2)};
    case Thicket::scribble:
      return {scribble(), scribble()};
    case Thicket::flows:
      break;
  }
  Segments points = scribble();
  for (Segment& point : points) point.to = point.from;
  return {scribble(), points};
}

}  // namespace lockstep::testing
