// Seeded sets of lines that lie side by side, with the flaws that a band must not leap over.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <initializer_list>

#include "programs/inputs/drawings.hpp"
#include "support/tangles.hpp"

namespace lockstep::testing {

inline double one_of(tools::Random& random, std::initializer_list<double> values) {
  return values.begin()[random.below(values.size())];
}

/// Lines about 1 apart across a square. They may be uneven, fan out or have ragged ends, and a few
/// are missing, doubled, shortened, broken or askew.
inline Segments flawed_hatching(tools::Random& random, std::size_t count) {
  const auto side = static_cast<double>(count - 1);
  const double unevenness = one_of(random, {0, 0, 1e-13, 1e-9, 0.1, 0.9});
  const double fan = one_of(random, {0, 0, 0, 1e-12, 0.02, 0.6});
  const double raggedness = one_of(random, {0, 0, 0.4, 3});
  const auto flaw_every = static_cast<std::uint64_t>(one_of(random, {1e6, 6 * side, 2 * side, 30}));
  const auto up_to = [&](double most) { return random.between(-most, most); };
  Segments lines;
  for (std::size_t i = 0; i < count; ++i) {
    const auto y = static_cast<double>(i);
    Segment line{{up_to(raggedness), y + up_to(unevenness)},
                 {side + up_to(raggedness), y * (1 + fan) + up_to(unevenness)}};
    const double middle = random.between(0, side);
    const double hole = one_of(random, {1e-9, 0.3, 2});
    switch (random.below(flaw_every)) {
      case 0:
        continue;
      case 1:
        lines.push_back(line);
        break;
      case 2:
        line.to = {middle, y};
        break;
      case 3:
        lines.push_back({{middle + hole, y}, line.to});
        line.to = {middle, y};
        break;
      case 4:
        line.to.y += up_to(one_of(random, {1e-6, 0.5, 8}));
        break;
      default:
        break;
    }
    lines.push_back(line);
  }
  return lines;
}

/// A few strokes that mostly stay inside a hatching, and that hatching, anywhere at any angle.
inline std::array<Segments, 2> hatchings(std::uint64_t seed) {
  tools::Random random(seed);
  const std::size_t count = 20 + random.below(random.below(4) == 0 ? 300 : 80);
  const auto side = static_cast<double>(count - 1);
  Segments lines = flawed_hatching(random, count);
  const double margin = one_of(random, {4, 4, 0, -0.3});
  const auto inside = [&] { return random.between(margin, side - margin); };
  Segments strokes(1 + random.below(8));
  for (Segment& stroke : strokes) {
    const double x = inside();
    stroke = random.below(2) == 0 ? Segment{{x, margin}, {x, side - margin}}
                                  : Segment{{x, inside()}, {inside(), inside()}};
  }
  tools::scramble(lines, random);
  tools::scramble(strokes, random);
  // The last angle is where segments disagree on which end is their first.
  const double angle = one_of(random, {0, std::acos(0.0), random.between(0, 7),
                                       random.between(0, 7), std::atan2(0.8173, -0.5762)});
  const Point origin{one_of(random, {0, 0, -side / 2, 5e5}), one_of(random, {0, 0, 4.6e6})};
  const double scale = one_of(random, {1, 1, 0.01, 1e-250, 1e280});
  const auto place = [&](Point p) {
    return Point{scale * (origin.x + p.x * std::cos(angle) - p.y * std::sin(angle)),
                 scale * (origin.y + p.x * std::sin(angle) + p.y * std::cos(angle))};
  };
  return {mapped(strokes, place), mapped(lines, place)};
}

}  // namespace lockstep::testing
