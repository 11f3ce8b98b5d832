#include "programs/inputs/drawings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>
#include <utility>

namespace lockstep::tools {
namespace {

using Segments = std::vector<Segment>;

constexpr double turn = 2 * std::numbers::pi;
constexpr double side = 100;

double real(std::size_t count) { return static_cast<double>(count); }
Point polar(double radius, double angle) {
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

template <class Make>
Segments made(std::size_t n, const Make& make) {
  Segments segments;
  for (std::size_t i = 0; i < n; ++i) segments.push_back(make(real(i)));
  return segments;
}

/// Through `corner(0)` to `corner(n)`, each of which is asked for once.
template <class Corner>
Segments path(std::size_t n, const Corner& corner) {
  Point last = corner(0);
  return made(n, [&](double i) {
    const Point next = corner(i + 1);
    return Segment{std::exchange(last, next), next};
  });
}

template <class Map>
Segments mapped(Segments segments, const Map& map) {
  for (Segment& segment : segments) segment = {map(segment.from), map(segment.to)};
  return segments;
}

Segments rotated(Segments segments, double degrees) {
  const Point way = polar(1, turn * degrees / 360);
  return mapped(std::move(segments), [=](Point p) {
    return Point{p.x * way.x - p.y * way.y, p.x * way.y + p.y * way.x};
  });
}
Segments shifted(Segments segments, double dx, double dy) {
  return mapped(std::move(segments), [=](Point p) { return Point{p.x + dx, p.y + dy}; });
}
Segments mirrored(Segments segments) {
  return mapped(std::move(segments), [](Point p) { return Point{p.y, p.x}; });
}
Segments joined(Segments segments, const Segments& more) {
  segments.insert(segments.end(), more.begin(), more.end());
  return segments;
}

/// Level lines that fill a square from edge to edge.
Segments lines(std::size_t n) {
  return made(n, [=](double i) {
    const double y = side * i / real(n - 1);
    return Segment{{0, y}, {side, y}};
  });
}

/// The same lines in one stroke, to and fro.
Segments meander(std::size_t n) {
  const std::size_t rows = n / 2;
  return path(2 * rows - 1, [=](double i) {
    const bool is_right = (static_cast<std::size_t>(i) + 1) / 2 % 2 == 1;
    return Point{is_right ? side : 0, side * std::floor(i / 2) / real(rows - 1)};
  });
}

Segments polygon(std::size_t corners, double radius, double start = 0) {
  return path(corners, [=](double i) { return polar(radius, start + turn * i / real(corners)); });
}

SegmentPair hatch(std::size_t n, double degrees, Random& /*random*/) {
  return {rotated(lines(n), degrees), rotated(shifted(lines(n), 0, 0.3 * side / real(n)), degrees)};
}

SegmentPair hatched_disc(std::size_t n, double degrees, Random& /*random*/) {
  const auto chords = [=](double offset) {
    const auto chord = [=](double i) {
      const double y = 2 * (i + offset) / real(n) - 1;
      const double x = std::sqrt(1 - y * y);
      return Segment{{-side * x, side * y}, {side * x, side * y}};
    };
    return rotated(made(n, chord), degrees);
  };
  return {chords(0.25), chords(0.55)};
}

SegmentPair toolpath(std::size_t n, double degrees, Random& /*random*/) {
  const Segments first = rotated(meander(n), degrees);
  return {first, shifted(first, side / 2 / real(n), 0)};
}

SegmentPair pocket(std::size_t n, double corners, Random& /*random*/) {
  const auto count = static_cast<std::size_t>(corners);
  SegmentPair pair;
  for (std::size_t ring = 1; ring <= std::max<std::size_t>(n / count, 1); ++ring) {
    pair[0] = joined(std::move(pair[0]), polygon(count, real(ring)));
    pair[1] = joined(std::move(pair[1]), polygon(count, real(ring) + 0.3));
  }
  return pair;
}

SegmentPair crosshatch(std::size_t n, double degrees, Random& /*random*/) {
  const Segments first = rotated(joined(lines(n / 2), mirrored(lines(n / 2))), degrees);
  return {first, shifted(first, 20 / real(n), 10 / real(n))};
}

SegmentPair spiral(std::size_t n, double per_turn, Random& /*random*/) {
  const auto wound = [=](std::size_t count, double radius) {
    return path(count, [=](double i) {
      const double turns = real(n) / per_turn * i / real(count);
      return polar(radius + turns, turn * turns);
    });
  };
  return {wound(n, 1), wound(n + n / 10, 1.5)};
}

/// A noisy track in metres, and itself in whole centimetres.
SegmentPair laps(std::size_t n, double per_lap, Random& random) {
  Point error;
  const Segments track = path(n, [&](double i) {
    error = {0.9 * error.x + random.between(-1.5, 1.5), 0.9 * error.y + random.between(-1.5, 1.5)};
    const double angle = 1.0001 * turn * i / per_lap;
    const Point place = polar(500 + 120 * std::sin(3 * angle), angle);
    return Point{5e5 + place.x + error.x, 4.6e6 + place.y + error.y};
  });
  return {track, mapped(track, [](Point p) {
            return Point{std::round(100 * p.x) / 100, std::round(100 * p.y) / 100};
          })};
}

SegmentPair bore(std::size_t n, double ratio, Random& /*random*/) {
  return {polygon(n, side), polygon(n, side / ratio, 0.1)};
}

SegmentPair stray_point(std::size_t n, double where, Random& random) {
  const auto point = [&](double i) {
    const Point at = i == real(n - 1)
                         ? Point{where, where}
                         : Point{5e5 + random.between(0, 10), 4.6e6 + random.between(0, 10)};
    return Segment{at, at};
  };
  return {made(n, point), made(n, point)};
}

/// Lines between towns, and all but a hundredth of them in another order.
SegmentPair flows(std::size_t n, double count, Random& random) {
  std::vector<Point> towns(static_cast<std::size_t>(count));
  for (Point& town : towns) town = {random.between(0, 1), random.between(0, 1)};
  const auto town = [&] { return towns[random.below(towns.size())]; };
  const Segments all = made(n, [&](double) { return Segment{town(), town()}; });
  Segments most = all;
  scramble(most, random);
  most.resize(n - n / 100);
  return {all, most};
}

SegmentPair sticks(std::size_t n, double length, Random& random) {
  const auto stick = [&](double) {
    const Point from{random.between(0, 1), random.between(0, 1)};
    const Point way = polar(length, random.between(0, turn));
    return Segment{from, {from.x + way.x, from.y + way.y}};
  };
  return {made(n, stick), made(n, stick)};
}

SegmentPair crossed_hatch(std::size_t n, double degrees, Random& /*random*/) {
  return {rotated(lines(n), degrees), rotated(mirrored(lines(n)), degrees)};
}

SegmentPair crossed_raster(std::size_t n, double degrees, Random& /*random*/) {
  return {rotated(meander(n), degrees), rotated(mirrored(meander(n)), degrees)};
}

/// A crossed hatching whose first set also crosses itself.
SegmentPair ruled_hatch(std::size_t n, double count, Random& /*random*/) {
  const Segments across = made(static_cast<std::size_t>(count), [=](double i) {
    const double x = (side - 2) * (i + 0.5) / count;
    return Segment{{x, 1}, {x + 1, side - 1}};
  });
  return {rotated(joined(lines(n), across), 40), rotated(mirrored(lines(n)), 40)};
}

}  // namespace

const std::vector<DrawingFamily>& drawing_families() {
  static const std::vector<DrawingFamily> families = {
      {"laps", laps, {500, 150, 20}},
      {"hatch", hatch, {45, 90, 163}},
      {"toolpath", toolpath, {45, 0, 100}},
      {"stray-point", stray_point, {0, 1e12, 5e5}},
      {"spiral", spiral, {100, 12, 1000}},
      {"pocket", pocket, {4, 3, 60}},
      {"crosshatch", crosshatch, {45, 0, 17}},
      {"hatched-disc", hatched_disc, {30, 90, 135}},
      {"bore", bore, {100, 3, 1e4}},
      {"sticks", sticks, {0.5, 0.05, 3}},
      {"flows", flows, {300, 40, 3000}},
      {"crossed-raster", crossed_raster, {0, 90, 33}},
      {"crossed-hatch", crossed_hatch, {45, 0, 110}},
      {"ruled-hatch", ruled_hatch, {120, 7, 1000}}};
  return families;
}

SegmentPair make_drawing(std::string_view name, std::size_t n, std::size_t variant,
                         std::uint64_t seed) {
  for (const DrawingFamily& family : drawing_families()) {
    if (family.name != name) continue;
    Random random(seed);
    SegmentPair pair =
        family.make(n, family.parameters[variant % family.parameters.size()], random);
    if (variant >= family.parameters.size()) {
      for (Segments& segments : pair) scramble(segments, random);
    }
    return pair;
  }
  throw std::invalid_argument("no family of drawings is called " + std::string(name));
}

void scramble(std::vector<Segment>& segments, Random& random) {
  for (std::size_t i = 0; i < segments.size(); ++i) {
    if (random.below(2) == 0) std::swap(segments[i].from, segments[i].to);
    std::swap(segments[i], segments[random.below(i + 1)]);
  }
}

}  // namespace lockstep::tools
