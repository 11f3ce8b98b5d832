#include "programs/inputs/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "command/random.hpp"

namespace lockstep::tools {
namespace {

/// The first set's cells are wide and the second's tall, so that a segment crosses about one other.
/// With square cells, small inputs would leave step 3 of first-last without work.
std::vector<Segment> scattered(std::size_t count, bool second, Random& random) {
  constexpr double aspect = 8;
  const auto columns =
      static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(count) / aspect)));
  std::vector<Segment> segments;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t row = i / columns;
    const auto point = [&] {
      const double along = aspect * (static_cast<double>(i % columns) + random.between(0.01, 0.99));
      const double across = static_cast<double>(row) + random.between(0.01, 0.99);
      return second ? Point{across, along} : Point{along, across};
    };
    segments.push_back({point(), point()});
  }
  return segments;
}

std::vector<Segment> diagonals(std::size_t count, bool second, Random& random) {
  const auto rotated = [&](double along, double across) {
    return second ? Point{along - across, along + across} : Point{across - along, along + across};
  };
  std::vector<Segment> segments;
  for (std::size_t i = 0; i < count; ++i) {
    const auto across = [&] { return static_cast<double>(i) + random.between(0.1, 0.9); };
    segments.push_back({rotated(-random.between(0.1, 1), across()),
                        rotated(static_cast<double>(count) + random.between(0.1, 1), across())});
  }
  return segments;
}

/// A polygon around the origin with corners at equal angles, so that it cannot cross itself.
std::vector<Segment> star_shaped(const std::vector<double>& radii) {
  // Fewer than three sides cannot close.
  const std::size_t corners = std::max<std::size_t>(radii.size(), 3);
  const auto corner = [&](std::size_t i) {
    const double angle =
        2 * std::numbers::pi * static_cast<double>(i % corners) / static_cast<double>(corners);
    const double radius = radii[i % radii.size()];
    return Point{radius * std::cos(angle), radius * std::sin(angle)};
  };
  std::vector<Segment> segments;
  segments.reserve(radii.size());
  for (std::size_t i = 0; i < radii.size(); ++i) segments.push_back({corner(i), corner(i + 1)});
  return segments;
}

/// The radius jumps by several times a corner's step around, so two such curves cross all along.
std::vector<Segment> ragged(std::size_t count, Random& random) {
  const double jump = std::min(0.4, 20 / static_cast<double>(count));
  std::vector<double> radii(count);
  for (double& radius : radii) radius = 1 + random.between(-jump, jump);
  return star_shaped(radii);
}

/// Half of the points in a row, and the rest in a column on each side of its middle. Each column's
/// nearest point so far borders the whole row.
std::vector<Segment> row_and_columns(std::size_t count, bool second) {
  std::vector<Segment> points;
  const auto length = static_cast<double>(count);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t rank = i / (i % 2 == 0 ? 2 : 4);
    const auto step = static_cast<double>(rank) + (second ? 0.375 : 0);
    const Point point = i % 2 == 0 ? Point{step - length / 4, 0}
                                   : Point{0.25, (i % 4 == 1 ? 1 : -1) * (length + step) * length};
    points.push_back({point, point});
  }
  return points;
}

Point polar(double radius, double angle) {
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

/// Spokes from one point.
std::vector<Segment> star(std::size_t count, bool second, Random& random) {
  std::vector<Segment> spokes;
  const Point hub = second ? Point{0.25, 0.125} : Point{};
  for (std::size_t i = 0; i < count; ++i) {
    const double turns =
        (static_cast<double>(i) + random.between(0.1, 0.9)) / static_cast<double>(count);
    const Point way = polar(random.between(0.5, 1), 2 * std::numbers::pi * turns);
    spokes.push_back({hub, {hub.x + way.x, hub.y + way.y}});
  }
  return spokes;
}

/// A chain with as many windings as segments in each.
std::vector<Segment> spiral(std::size_t count, bool second) {
  const double per_winding = std::sqrt(static_cast<double>(count)) + 4.5;
  const auto corner = [&](std::size_t i) {
    const double windings = 1 + static_cast<double>(i) / per_winding;
    return polar(windings, (second ? -2 : 2) * std::numbers::pi * windings);
  };
  std::vector<Segment> segments;
  segments.reserve(count);
  for (std::size_t i = 0; i < count; ++i) segments.push_back({corner(i), corner(i + 1)});
  return segments;
}

/// Points with whole coordinates that lie exactly on one circle: products of Gaussian primes or
/// their conjugates, times a unit. There are 2¹⁸ of them, and more go on a circle of twice the
/// radius.
std::vector<Segment> cocircular(std::size_t count, bool second) {
  constexpr std::array<std::array<double, 2>, 16> primes = {{{2, 1},
                                                             {3, 2},
                                                             {4, 1},
                                                             {5, 2},
                                                             {6, 1},
                                                             {5, 4},
                                                             {7, 2},
                                                             {6, 5},
                                                             {8, 3},
                                                             {8, 5},
                                                             {9, 4},
                                                             {10, 1},
                                                             {10, 3},
                                                             {8, 7},
                                                             {11, 4},
                                                             {10, 7}}};
  const std::size_t factors = std::min(primes.size(), log2_up(divide_up(count, 4)));
  std::vector<Segment> points;
  for (std::size_t i = 0; i < count; ++i) {
    std::complex<double> point = 1 + static_cast<double>(i >> (factors + 2));
    for (std::size_t k = 0; k < i % 4; ++k) point *= std::complex<double>(0, 1);
    for (std::size_t k = 0; k < factors; ++k) {
      point *= std::complex(primes[k][0], (i >> (k + 2) & 1U) == 0 ? primes[k][1] : -primes[k][1]);
    }
    const Point at =
        second ? Point{point.real() / 2, point.imag() / 2} : Point{point.real(), point.imag()};
    points.push_back({at, at});
  }
  return points;
}

/// A hatch of level lines with random ends, between two that are as wide as all; and upright sticks
/// from one of those to the other. A stick crosses lines at every level of the segment tree, and
/// has its ends on the hatch, so that no edge of the hatch's diagram is left out.
std::vector<Segment> hatch_and_sticks(std::size_t count, bool second, Random& random) {
  std::vector<Segment> segments;
  const auto width = static_cast<double>(count);
  for (std::size_t i = 0; i < count; ++i) {
    const auto place = static_cast<double>(i);
    if (second) {
      segments.push_back(
          {{place + random.between(0.05, 0.45), 0}, {place + random.between(0.55, 0.95), 1}});
    } else if (i == 0 || i + 1 == count) {
      const double y = i == 0 ? 0 : 1;
      segments.push_back({{0, y}, {width, y}});
    } else {
      const double y = place / (width - 1);
      segments.push_back({{random.between(0, width), y}, {random.between(0, width), y}});
    }
  }
  return segments;
}

/// Multiples of one positive parabola never meet, and adding a common curve keeps it so.
std::vector<ParabolaArc> stacked_arcs(std::size_t count, bool second, Random& random) {
  std::vector<ParabolaArc> arcs;
  for (std::size_t i = 0; i < count; ++i) {
    const double height =
        2 * (static_cast<double>(i) + random.between(0.1, 0.9)) / static_cast<double>(count) - 1;
    const double middle = random.between(-0.6, 0.6);
    const double reach = random.between(0.05, 0.8);
    arcs.push_back(second
                       ? ParabolaArc{height / 4 - 1, 0.25, height, middle - reach, middle + reach}
                       : ParabolaArc{2 * height, 0, height / 2, middle - reach, middle + reach});
  }
  return arcs;
}

/// Files are in no helpful order, so generated sets are not either.
template <class Make>
auto two_sets(const Input& input, const Make& make) {
  Random random(input.seed);
  const auto shuffled = [&](auto set) {
    for (std::size_t i = 1; i < set.size(); ++i) std::swap(set[i], set[random.below(i + 1)]);
    return set;
  };
  auto first = shuffled(make((input.n + 1) / 2, false, random));
  return std::array{first, shuffled(make(std::max<std::size_t>(input.n / 2, 1), true, random))};
}

}  // namespace

std::vector<std::string> segment_families() {
  return {"random", "grid", "polyline", "rings", "sticks"};
}

std::vector<std::string> diagram_families() {
  std::vector<std::string> families = segment_families();
  families.insert(families.end(), {"row-and-columns", "star", "spiral", "cocircular"});
  return families;
}

std::array<std::vector<Segment>, 2> make_segment_sets(const Input& input) {
  if (!input.given.empty()) return {given_segments(input.given[0]), given_segments(input.given[1])};
  return two_sets(input, [&](std::size_t count, bool second, Random& random) {
    if (input.family == "random") return scattered(count, second, random);
    if (input.family == "grid") return diagonals(count, second, random);
    if (input.family == "polyline") return ragged(count, random);
    if (input.family == "row-and-columns") return row_and_columns(count, second);
    if (input.family == "sticks") return hatch_and_sticks(count, second, random);
    if (input.family == "star") return star(count, second, random);
    if (input.family == "spiral") return spiral(count, second);
    if (input.family == "cocircular") return cocircular(count, second);
    return star_shaped(std::vector<double>(count, second ? 2 : 1));
  });
}

std::array<std::vector<ParabolaArc>, 2> make_parabola_sets(const Input& input) {
  return two_sets(input, stacked_arcs);
}

}  // namespace lockstep::tools
