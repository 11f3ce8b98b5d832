// Seeded pairs of lines that repeat, retrace and tie, with the finishes of the tangles.
#pragma once

#include <cstdint>
#include <vector>

#include "support/tangles.hpp"

namespace lockstep::testing {

using Line = std::vector<Point>;

struct LinesOfTangle {
  /// Each has from one to `most` vertices.
  LinesOfTangle(std::uint64_t seed, std::size_t most) {
    const Tangle tangle(seed);
    tools::Random random(seed);
    a = through(tangle.a, 1 + random.below(most));
    if (random.below(3) == 0) {
      b = through(tangle.b, 1 + random.below(most));
    } else {
      b = stumbling_along(a, random);
    }
    if (random.below(2) == 0) {  // So that the ends do not decide.
      b.front() = a.front();
      b.back() = a.back();
    }
  }

  Line a;
  Line b;

 private:
  static Line through(const Segments& segments, std::size_t count) {
    Line line(count);
    for (std::size_t i = 0; i < count; ++i) {
      const Segment& segment = segments[i / 2 % segments.size()];
      line[i] = i % 2 == 0 ? segment.from : segment.to;
    }
    return line;
  }

  /// Skips, repeats and goes back.
  static Line stumbling_along(const Line& line, tools::Random& random) {
    Line other;
    for (std::size_t i = 0; i < line.size();) {
      other.push_back(line[i]);
      const std::size_t luck = random.below(12);
      i = luck == 0 ? i - std::min<std::size_t>(i, 2) : i + (luck == 1 ? 0 : luck == 2 ? 3 : 1);
    }
    return other;
  }
};

/// A line that wanders on in steps of 1, and a copy with noise, gaps and a detour here and there.
inline std::array<Line, 2> side_by_side(std::uint64_t seed, std::size_t count, double bend) {
  tools::Random random(seed);
  std::array<Line, 2> lines;
  Point at;
  double heading = 0;
  for (std::size_t i = 0; i < count; ++i) {
    heading += random.between(-bend, bend);
    at = {at.x + std::cos(heading), at.y + std::sin(heading)};
    lines[0].push_back(at);
    const double noise = random.below(150) == 0 ? 4 : 1;
    if (i > 0 && random.below(5) == 0) continue;
    lines[1].push_back(
        {at.x + random.between(-noise, noise), at.y + random.between(-noise, noise)});
  }
  return lines;
}

}  // namespace lockstep::testing
