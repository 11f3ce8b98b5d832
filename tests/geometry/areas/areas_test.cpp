// The measures of areas against brute force, on a small lattice where every degeneracy is common.
#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/geometry/filled_hausdorff.hpp>
#include <lockstep/geometry/many.hpp>
#include <lockstep/geometry/read_shape.hpp>
#include <lockstep/geometry/shape_parts.hpp>

#include "programs/twins/areas.hpp"
#include "support/degenerate_shapes.hpp"

namespace lockstep {
namespace {

using ::testing::HasSubstr;
using testing::lattice_point;
using ::testing::ThrowsMessage;
using tools::Random;
using Kind = Ring::Kind;

struct Drawn {
  std::vector<Segment> segments;
  std::vector<Ring> rings;

  operator Area() const { return {segments, rings}; }  // NOLINT(google-explicit-constructor)

  Drawn& add(const std::vector<Point>& corners, Kind kind = Kind::shell) {
    const auto first = static_cast<Index>(segments.size());
    for (std::size_t i = 0; i < corners.size(); ++i)
      segments.push_back({corners[i], corners[(i + 1) % corners.size()]});
    rings.push_back({first, static_cast<Index>(segments.size()), kind});
    return *this;
  }
};

std::vector<Point> box(double left, double bottom, double right, double top) {
  return {{left, bottom}, {right, bottom}, {right, top}, {left, top}};
}

double turn_of(Point a, Point b, Point c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// Triangles and boxes that touch and overlap, with holes that touch their shells, in either
/// direction and with repeated vertices. With `lines`, also lines, points and flat rings.
Drawn any_area(Random& random, std::size_t parts, bool lines) {
  const int side = parts > 3 ? 12 : 6;
  Drawn made;
  const auto add = [&](std::vector<Point> corners, Kind kind) {
    if (random.below(2) == 0) std::ranges::reverse(corners);
    if (random.below(8) == 0) corners.push_back(corners.back());
    made.add(corners, kind);
  };
  while (parts > 0) {
    const Point p = lattice_point(random, side);
    const Point q = lattice_point(random, side);
    const Point r = lattice_point(random, side);
    const std::uint64_t choice = random.below(lines ? 6 : 4);
    if (choice > 3) {
      made.segments.push_back({p, choice == 4 ? p : q});
    } else if (choice == 0) {
      if (!lines && turn_of(p, q, r) == 0) continue;
      add({p, q, r}, Kind::shell);
    } else {
      const Point high{p.x + 1 + std::fmod(q.x, 5), p.y + 1 + std::fmod(q.y, 5)};
      const Point mid{(p.x + high.x) / 2, (p.y + high.y) / 2};
      add(box(p.x, p.y, high.x, high.y), Kind::shell);
      if (choice == 2) add(box(p.x + 0.25, p.y + 0.25, high.x - 0.5, high.y - 0.25), Kind::hole);
      if (choice == 3)
        add({{p.x, mid.y}, {mid.x, p.y}, {high.x, mid.y}, {mid.x, high.y}}, Kind::hole);
    }
    --parts;
  }
  return made;
}

/// Runs `check(machine, a, b)`, on a simulator for every tenth seed. Some pairs have dozens of
/// segments, some share polygons or lines, and some are sheared off the lattice.
template <class Check>
void for_each_pair(unsigned seeds, bool lines, const Check& check) {
  for (unsigned seed = 0; seed < seeds && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(::testing::Message() << "seed " << seed);
    Random random(seed);
    const auto parts = [&] { return 1 + random.below(seed % 25 == 0 ? 9 : 2); };
    Drawn a = any_area(random, parts(), lines);
    Drawn b = any_area(random, parts(), lines);
    if (seed % 7 == 0) a.add(box(0, 0, 9, 9));
    if (seed % 11 == 0) b = Drawn(a).add(box(2, 2, 3, 5));
    if (lines && seed % 4 == 2)
      b.segments.insert(b.segments.end(), a.segments.begin(), a.segments.end());
    for (Drawn* drawn : {&a, &b}) {
      for (Segment& segment : drawn->segments) {
        for (Point* p : {&segment.from, &segment.to}) {
          if (seed % 3 == 0) *p = {3 * p->x + p->y, 2 * p->y - p->x};
        }
      }
    }
    Simulator simulator(seed % 20 == 0 ? 3 : 1 << 20);
    Native native(1);
    seed % 10 == 0 ? check(simulator, a, b) : check(native, a, b);
  }
}

TEST(Areas, TheFilledDistanceIsThatOfBruteForce) {
  unsigned from_inside = 0;
  for_each_pair(2000, true, [&](auto& machine, const Drawn& a, const Drawn& b) {
    const HausdorffResult found = filled_hausdorff(machine, a, b);
    EXPECT_TRUE(tools::is_filled_distance(found.a_to_b, a, b)) << found.a_to_b.distance;
    EXPECT_TRUE(tools::is_filled_distance(found.b_to_a.value(), b, a)) << found.b_to_a->distance;
    const std::vector<Segment> from = {{found.a_to_b.from, found.a_to_b.from}};
    if (hausdorff(from, a.segments, {.directed = true}).distance < 1e-9) return;
    ++from_inside;
    const auto ring = std::ranges::find(a.rings, found.a_to_b.from_segment, &Ring::begin);
    ASSERT_NE(ring, a.rings.end());
    EXPECT_TRUE(tools::brute_is_inside(found.a_to_b.from, {a.segments, {&*ring, 1}}));
  });
  EXPECT_GT(from_inside, 200);
}

TEST(Areas, EnginesLimitsAndThreadsAgree) {
  for_each_pair(100, true, [](auto& machine, const Drawn& a, const Drawn& b) {
    const double distance = filled_hausdorff(machine, a, b).distance;
    EXPECT_EQ(filled_hausdorff(a, b, {.threads = 3, .seed = 5}).distance, distance);
    EXPECT_NEAR(filled_hausdorff(a, b, {Engine::voronoi}).distance, distance, 1e-12);
    EXPECT_TRUE(filled_hausdorff_within(a, b, distance).within);
    EXPECT_EQ(filled_hausdorff_within(a, b, 0.999 * distance).within, distance == 0);
    EXPECT_EQ(filled_hausdorff(a, a).distance, 0);
  });
}

TEST(Areas, TheMedialAxisIsThatOfBruteForce) {
  for_each_pair(2000, false, [](auto& machine, const Drawn&, const Drawn& b) {
    const double prune = b.segments.size() % 3 == 0 ? 0.6 : 0;
    const MedialAxis found = medial_axis(machine, b, {.prune = prune});
    EXPECT_TRUE(tools::is_medial_axis(found, b, prune)) << found.radius;
  });
}

TEST(Areas, TheSignedDeviationIsThatOfBruteForce) {
  for_each_pair(2000, true, [](auto& machine, const Drawn& a, const Drawn& b) {
    EXPECT_TRUE(
        tools::is_signed_deviation(signed_deviation(machine, a.segments, b), a.segments, b));
  });
}

TEST(Areas, TheSignChangesExactlyAtTheRing) {
  const std::vector<Segment> across = {{{-1, 2}, {7, 2}}};
  const SignedDeviation found = signed_deviation(across, Drawn().add(box(0, 0, 4, 4)));
  EXPECT_NEAR(found.mean, (0.5 - 4 + 4.5) / 8, 1e-15);
  EXPECT_EQ(found.min, -2);
  EXPECT_EQ(found.max, 3);
}

double length_of(const MedialAxis& axis) {
  double length = 0;
  for (const MedialEdge& edge : axis.edges)
    length += std::hypot(edge.to.x - edge.from.x, edge.to.y - edge.from.y);
  return length;
}

TEST(Areas, PruningLeavesTheCentreLineOfTheUnion) {
  const Drawn strip = Drawn().add(box(0, 0, 4, 2)).add(box(4, 0, 7, 2)).add(box(6, 0, 10, 2));
  EXPECT_NEAR(length_of(medial_axis(strip)), 8 + 4 * std::sqrt(2), 1e-12);
  EXPECT_NEAR(length_of(medial_axis(strip, {.prune = 0.5})), 8 + 4 * (std::sqrt(2) - 1), 1e-12);
  EXPECT_NEAR(length_of(medial_axis(strip, {.prune = 1})), 8, 1e-12);
  const MedialAxis none = medial_axis(strip, {.prune = 1.01});
  EXPECT_TRUE(none.edges.empty());
  EXPECT_EQ(none.radius, 1);
}

TEST(Areas, APlaceFarFromTheOriginCostsNoAccuracy) {
  for_each_pair(100, true, [](auto& machine, Drawn a, Drawn b) {
    const double distance = filled_hausdorff(a, b).distance;
    const double mean = signed_deviation(a.segments, b).mean;
    for (Drawn* drawn : {&a, &b}) {
      for (Segment& s : drawn->segments)
        s = {{s.from.x + 1e12, s.from.y - 1e9}, {s.to.x + 1e12, s.to.y - 1e9}};
    }
    EXPECT_NEAR(filled_hausdorff(machine, a, b).distance, distance, 1e-13);
    EXPECT_NEAR(signed_deviation(machine, a.segments, b).mean, mean, 1e-11);
  });
}

/// With no crossing, each face holds the centroid of a lattice triangle.
bool has_clear_inside(const std::vector<Segment>& ring, int side) {
  for (const auto& [p, q] : ring) {
    for (const auto& [r, s] : ring) {
      if (turn_of(p, q, r) * turn_of(p, q, s) < 0 && turn_of(r, s, p) * turn_of(r, s, q) < 0)
        return false;
    }
  }
  std::set<int> windings = {0};
  for (int i = 0; i < 3 * side; ++i) {
    for (int j = 0; j < 3 * side; ++j) {
      const Point at{i / 3.0 + 1e-4, j / 3.0 + 1e-6};
      int winding = 0;
      for (const auto& [p, q] : ring) {
        if ((p.y > at.y) != (q.y > at.y) && (turn_of(p, q, at) > 0) == (q.y > p.y))
          winding += q.y > p.y ? 1 : -1;
      }
      windings.insert(winding);
    }
  }
  return *windings.rbegin() - *windings.begin() <= 1;
}

TEST(Areas, ARingIsRefusedJustIfItHasNoClearInside) {
  const Drawn all = Drawn().add(box(0, 0, 3, 3));
  unsigned refusals = 0;
  constexpr unsigned seeds = 2000;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    Random random(seed);
    std::vector<Point> corners(3 + random.below(5));
    for (Point& corner : corners) corner = lattice_point(random, 4);
    const Drawn ring = Drawn().add(corners);
    if (has_clear_inside(ring.segments, 4)) {
      const HausdorffResult found = filled_hausdorff(all, ring, {.directed = true});
      ASSERT_TRUE(tools::is_filled_distance(found.a_to_b, all, ring)) << seed;
    } else {
      ASSERT_THROW(filled_hausdorff(all, ring), InvalidRing) << seed;
      ++refusals;
    }
  }
  EXPECT_TRUE(refusals > seeds / 4 && refusals < 3 * seeds / 4) << refusals;
}

TEST(Areas, ARefusalNamesTheCauseAndThePlace) {
  const auto expect_refused = [](const Drawn& drawn, const char* message) {
    EXPECT_THAT([&] { medial_axis(drawn); }, ThrowsMessage<InputError>(HasSubstr(message)));
  };
  const Drawn shell = Drawn().add(box(0, 0, 8, 8));
  expect_refused(Drawn().add({{0, 0}, {4, 4}, {4, 0}, {0, 4}}), "crosses itself at (2, 2)");
  expect_refused(Drawn(shell).add(box(6, 2, 9, 3), Kind::hole), "polygon cross at (8, 2)");
  expect_refused(Drawn(shell).add(box(-3, 2, -1, 3), Kind::hole), "another hole, at (-3, 2)");
  expect_refused(Drawn(shell).add(box(1, 1, 7, 7), Kind::hole).add(box(2, 2, 3, 3), Kind::hole),
                 "another hole, at (2, 2)");
  expect_refused({shell.segments, {{0, 3}}}, "has a gap at (0, 8)");
  expect_refused({shell.segments, {{0, 5}}}, "within its 4 segments");
  expect_refused({shell.segments, {{0, 4, Kind::hole}}}, "follows no shell");
  expect_refused({shell.segments, {}}, "no polygon");
}

bool is_filled_at(const Area& area, Point point) {
  const std::vector<Segment> alone = {{point, point}};
  return filled_hausdorff({alone}, area, {.directed = true}).distance == 0;
}

TEST(Areas, LoopsMakeHolesOnlyWhereOneIsWithinAnother) {
  Drawn drawn;
  for (const auto& corners : {box(2, 2, 8, 8), box(4, 4, 6, 6), box(0, 0, 10, 10), box(9, 0, 14, 4),
                              box(14, 0, 16, 4), box(11, 0, 13, 2)}) {
    drawn.add(corners, Kind::loop);
  }
  for (const Point point : {Point{1, 1}, {5, 5}, {9.5, 1}, {15, 1}, {12, 3}})
    EXPECT_TRUE(is_filled_at(drawn, point)) << point.x;
  for (const Point point : {Point{3, 3}, {12, 1}, {12, 5}})
    EXPECT_FALSE(is_filled_at(drawn, point)) << point.x;
}

TEST(Areas, AConvexLoopIsAHoleJustIfAnOddNumberOfOthersEachHoldIt) {
  using Corners = std::vector<Point>;
  const auto holds = [](const Corners& loop, Point point) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
      if (turn_of(loop[i], loop[(i + 1) % loop.size()], point) < 0) return false;
    }
    return true;
  };
  const auto holds_all = [&](const Corners& loop, const Corners& other) {
    return std::ranges::all_of(other, [&](Point corner) { return holds(loop, corner); });
  };
  for (std::uint64_t seed = 0; seed < 2000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<Corners> loops;
    Drawn drawn;
    while (loops.size() < (seed % 10 == 0 ? 24 : 2 + seed % 5)) {
      const Point p = lattice_point(random, 4), q = lattice_point(random, 4);
      Corners corners = {p, q, lattice_point(random, 4)};
      if (random.below(3) == 0) corners = {p, {q.x, p.y}, q, {p.x, q.y}};
      const double turn = turn_of(corners[0], corners[1], corners[2]);
      if (turn == 0) continue;
      drawn.add(corners, Kind::loop);
      if (turn < 0) std::ranges::reverse(corners);
      loops.push_back(corners);
    }
    for (int i = 0; i < 8; ++i) {
      const Point point{random.between(0, 4), random.between(0, 4)};
      int winding = 0;
      for (const Corners& loop : loops) {
        const auto depth = std::ranges::count_if(loops, [&](const Corners& other) {
          return holds_all(other, loop) && !holds_all(loop, other);
        });
        winding += !holds(loop, point) ? 0 : depth % 2 == 0 ? 1 : -1;
      }
      Simulator simulator(8);
      const std::vector<Segment> probe = {{point, point}};
      const double distance = seed % 16 == 0 ? signed_deviation(simulator, probe, drawn).mean
                                             : signed_deviation(probe, drawn, 1).mean;
      EXPECT_EQ(distance<0, winding> 0);
    }
  }
}

TEST(Areas, EveryFormatGivesItsRings) {
  const std::string arcs = R"("arcs":[[[0,0],[9,0],[9,9]],[[0,0],[0,9],[9,9]],)"
                           R"([[3,3],[6,3],[6,6],[3,6],[3,3]]])";
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): long texts go on in the next line.
  for (const std::string& text : std::vector<std::string>{
           "GEOMETRYCOLLECTION (POINT (20 0),"
           " POLYGON ((0 0, 9 0, 9 9, 0 9), (3 3, 6 3, 6 6, 3 6)))",
           "CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0, 4 -2, 9 0), (9 0, 9 9, 0 9, 0 0)),"
           " CIRCULARSTRING (3 4, 6 4, 3 4))",
           R"({"type":"MultiPolygon","coordinates":[[[[20,0],[21,0],[21,1],[20,0]]],)"
           R"([[[0,0],[9,0],[9,9],[0,9],[0,0]],[[3,3],[6,3],[6,6],[3,6],[3,3]]]]})",
           R"({"type":"Topology","objects":{"a":{"type":"Polygon","arcs":[[0,-2],[2]]}},)" + arcs +
               "}",
           "<kml><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 9,0 9,9 0,9 0,0"
           "</coordinates></LinearRing></outerBoundaryIs><innerBoundaryIs><LinearRing><coordinates>"
           "3,3 6,3 6,6 3,6 3,3</coordinates></LinearRing></innerBoundaryIs></Polygon></Placemark>"
           "</kml>",
           R"(<svg><rect y="-9" width="9" height="18"/><circle cx="4" cy="4" r="1"/>)"
           R"(<circle cx="4" cy="-4" r="1"/></svg>)",
           "id,x,y\na,0,0\na,9,0\na,9,9\na,0,9\na,0,0\nb,3,3\nb,6,3\nb,6,6\nb,3,6\nb,3,3\n"}) {
    const Shape shape = parse_shape(text);
    const std::vector<Ring> rings = rings_of(shape);
    EXPECT_TRUE(is_filled_at({shape.segments, rings}, {1, 2})) << text;
    EXPECT_FALSE(is_filled_at({shape.segments, rings}, {4.2, 4.2})) << text;
  }
  // NOLINTEND(bugprone-suspicious-missing-comma)
  EXPECT_TRUE(rings_of(parse_shape("LINESTRING (0 0, 9 0, 9 9, 0 0)")).empty());
}

TEST(Areas, PairsAndNearestGiveTheFilledDistance) {
  for (unsigned seed = 0; seed < 24; ++seed) {
    Random random(seed);
    std::vector<Drawn> drawn;
    std::vector<std::span<const Segment>> all;
    std::vector<std::vector<Ring>> rings;
    for (int i = 0; i < 8; ++i) {
      all.emplace_back(
          drawn.emplace_back(any_area(random, i == 7 ? 30 : 1 + i % 2, true)).segments);
      rings.push_back(drawn.back().rings);
    }
    const FeatureList a = FeatureList(all).first(3);
    const FeatureList b = FeatureList(all).subspan(3);
    const ManyOptions options{.directed = seed % 3 > 0,
                              .rings_of_a = std::span(rings).first(3),
                              .rings_of_b = std::span(rings).subspan(3)};
    Simulator simulator(5);
    const auto nearest =
        seed % 4 == 0 ? most_similar(simulator, a, b, 1, options) : most_similar(a, b, 1, options);
    const std::vector<double> matrix = distance_matrix(a, b, options);
    for (std::size_t i = 0; i < a.size(); ++i) {
      const auto row = std::span(matrix).subspan(i * b.size(), b.size());
      for (std::size_t j = 0; j < b.size(); ++j) {
        EXPECT_EQ(
            row[j],
            filled_hausdorff(drawn[i], drawn[3 + j], {.directed = options.directed}).distance);
      }
      EXPECT_EQ(nearest[i].feature, std::ranges::min_element(row) - row.begin()) << seed;
    }
  }
}

}  // namespace
}  // namespace lockstep
