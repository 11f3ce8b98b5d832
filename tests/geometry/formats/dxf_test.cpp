#include <numbers>
#include <random>

#include "geometry/formats/shapes.hpp"

namespace lockstep::testing {
namespace {

using std::numbers::pi;

/// From words with blanks between, in place of lines.
std::string dxf(std::string_view entities, std::string_view before = "") {
  std::string text = fmt::format("{}0 SECTION 2 ENTITIES {} 0 ENDSEC 0 EOF", before, entities);
  std::ranges::replace(text, ' ', '\n');
  return text;
}

std::string blocks(std::string_view content) {
  return fmt::format("0 SECTION 2 BLOCKS {} 0 ENDSEC ", content);
}

std::string line(int y, std::string_view more = "8 0") {
  return fmt::format("0 LINE {} 10 0 20 {} 11 1 21 {}", more, y, y);
}

Point on_circle(Point centre, double radius, double angle) {
  return {centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)};
}

TEST(Dxf, ReadsStraightEntities) {
  expect_outlines(
      "in", {{dxf("0 POINT 10 1 20 2 999 note 0 LINE 10 3 20 4 11 5 21 6"), "1 2, 1 2 | 3 4, 5 6"},
             {dxf("0 LWPOLYLINE 90 3 70 1 10 0 20 0 10 1 20 0 10 1 20 1"), "0 0, 1 0, 1 1, 0 0"},
             {dxf("0 LWPOLYLINE 10 1 20 0 10 2 20 3 210 0 220 0 230 -1"), "-1 0, -2 3"},
             {dxf("0 POLYLINE 70 4 0 VERTEX 10 9 20 9 70 16 0 VERTEX 10 0 20 0 0 VERTEX 10 1 20 2 "
                  "0 SEQEND"),
              "0 0, 1 2"},
             {dxf("0 POLYLINE 70 64 0 VERTEX 70 192 10 0 20 0 0 VERTEX 70 192 10 1 20 0 0 VERTEX "
                  "70 192 10 1 20 1 "
                  "0 VERTEX 70 128 10 9 20 9 71 1 72 -3 73 2 0 SEQEND"),
              "0 0, 1 1, 1 0, 0 0"},
             {dxf("0 POLYLINE 70 16 71 1 72 2 0 VERTEX 10 0 20 0 0 VERTEX 10 1 20 0"), "0 0, 1 0"},
             {dxf("0 SOLID 10 0 20 0 11 1 21 0 12 0 22 1 13 1 23 1"), "0 0, 1 0, 1 1, 0 1, 0 0"},
             {dxf("0 3DFACE 10 0 20 0 11 1 21 0 12 1 22 1 13 0 23 1"), "0 0, 1 0, 1 1, 0 1, 0 0"},
             {dxf("0 MLINE 11 0 21 0 13 0 23 1 74 1 41 2 74 1 41 -1 11 5 21 0 13 0 23 1 74 1 41 2 "
                  "74 1 41 -1"),
              "0 2, 5 2 | 0 -1, 5 -1"},
             {dxf("0 HATCH 10 0 20 0 91 1 92 2 72 0 73 1 93 3 10 1 20 1 10 2 20 1 10 2 20 2 97 0 "
                  "75 0 98 1 10 9 20 9"),
              "1 1, 2 1, 2 2, 1 1"}});
}

TEST(Dxf, KeepsTheToleranceOnArcs) {
  expect_within_tolerance(dxf("0 CIRCLE 10 1 20 2 40 9"), [](double t) {
    return on_circle({1, 2}, 9, 2 * pi * t);
  });
  expect_within_tolerance(dxf("0 ARC 10 1 20 2 40 9 50 270 51 90 230 -1"), [](double t) {
    return on_circle({-1, 2}, 9, pi / 2 + pi * t);
  });
  for (const char* half :
       {"0 LWPOLYLINE 10 -9 20 0 42 1 10 9 20 0",
        "0 POLYLINE 0 VERTEX 10 9 20 0 42 -1 0 VERTEX 10 -9 20 0",
        "0 HATCH 92 1 93 1 72 2 10 0 20 0 40 9 50 0 51 180 73 0",
        "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 2 40 2 40 2 41 2 41 1.4142135624 41 2 "
        "41 1.4142135624 41 2 10 9 20 0 10 9 20 -9 10 0 20 -9 10 -9 20 -9 10 -9 20 0"}) {
    expect_within_tolerance(dxf(half), [](double t) { return on_circle({}, 9, -pi * t); });
  }
  const auto ellipse = [](double t) { return Point{-3 * std::sin(pi * t), 6 * std::cos(pi * t)}; };
  expect_within_tolerance(dxf("0 ELLIPSE 10 0 20 0 11 0 21 6 40 0.5 41 0 42 3.14159265359"),
                          ellipse);
  expect_within_tolerance(
      dxf("0 INSERT 2 b 10 0 20 0 41 6 42 3 50 90",
          blocks("0 BLOCK 2 B 10 5 20 5 0 ARC 10 5 20 5 40 1 50 0 51 180 0 ENDBLK")),
      ellipse);
}

TEST(Dxf, TellsWholeTurnsFromNone) {
  const auto ellipse = [](double t) {
    return Point{6 * std::cos(2 * pi * t), 3 * std::sin(2 * pi * t)};
  };
  for (const char* end : {"6.28318531", "6.28319", "6.2832", "6.283185"}) {
    expect_within_tolerance(
        dxf(fmt::format("0 ELLIPSE 10 0 20 0 11 6 21 0 40 0.5 41 0 42 {}", end)), ellipse);
  }
  for (const char* whole :
       {"0 ARC 10 0 20 0 40 9 50 90 51 450.0001", "0 ARC 10 0 20 0 40 9 50 360 51 0",
        "0 HATCH 92 1 93 1 72 2 10 0 20 0 40 9 50 0 51 360.0001 73 1"}) {
    expect_within_tolerance(dxf(whole), [](double t) { return on_circle({}, 9, 2 * pi * t); });
  }
  EXPECT_EQ(parse_shape(dxf("0 ARC 10 0 20 0 40 9 50 359.9999 51 0.0001"), "in", {.tolerance = 1})
                .segments.size(),
            1U);
  const std::string none = dxf(line(0) + " 0 ARC 10 0 20 0 40 9 50 270 51 270");
  EXPECT_EQ(outline(none), "0 0, 1 0");
  expect_warnings("in", {{none, "an arc with equal angles"}});
}

TEST(Dxf, LeavesOutTheBreaksOfAMultiline) {
  const auto wall = [](std::string_view cuts) {
    return dxf(fmt::format(
        "0 MLINE 11 0 21 0 13 0 23 1 74 2 41 2 {} 75 0 11 8 21 0 13 0 23 1 74 2 41 2 41 0 75 0",
        cuts));
  };
  expect_outlines("in", {{wall("41 0"), "0 2, 8 2"},
                         {wall("41 1"), "1 2, 8 2"},
                         {wall("41 0 41 3"), "0 2, 3 2"},
                         {wall("41 0 41 3 41 5"), "0 2, 3 2 | 5 2, 8 2"},
                         {wall("41 0 41 1 41 2 41 4 41 6"), "0 2, 1 2 | 2 2, 4 2 | 6 2, 8 2"}});
}

/// Cox and de Boor's recursion.
double basis(const std::vector<double>& knots, std::size_t i, std::size_t degree, double t) {
  if (degree == 0) return knots[i] <= t && t < knots[i + 1] ? 1 : 0;
  const auto rise = [&](std::size_t k) {
    return knots[k + degree] == knots[k] ? 0 : (t - knots[k]) / (knots[k + degree] - knots[k]);
  };
  return rise(i) * basis(knots, i, degree - 1, t) +
         (1 - rise(i + 1)) * basis(knots, i + 1, degree - 1, t);
}

TEST(Dxf, KeepsTheToleranceOnSplines) {
  std::mt19937 random(1);
  const auto any = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (std::size_t round = 0; round < 12; ++round) {
    const std::size_t degree = 2 + round % 4;
    const std::size_t count = degree + 3;
    std::string text = fmt::format("0 SPLINE 71 {}", degree);
    std::vector<double> knots;
    for (double knot = 0; knots.size() <= count + degree;
         knot += knots.size() == degree + 2 ? 0 : any(1, 3)) {
      text += fmt::format(" 40 {}", knots.emplace_back(knot));
    }
    std::vector<std::array<double, 3>> controls(count);
    for (auto& [x, y, weight] : controls) {
      text +=
          fmt::format(" 10 {} 20 {} 41 {}", x = any(-9, 9), y = any(-9, 9), weight = any(0.5, 2));
    }
    expect_within_tolerance(dxf(text), [&](double share) {
      const double t = knots[degree] + share * (1 - 1e-12) * (knots[count] - knots[degree]);
      std::array<double, 3> sum{};
      for (std::size_t i = 0; i < count; ++i) {
        const double weight = controls[i][2] * basis(knots, i, degree, t);
        sum = {sum[0] + weight * controls[i][0], sum[1] + weight * controls[i][1], sum[2] + weight};
      }
      return Point{sum[0] / sum[2], sum[1] / sum[2]};
    });
  }
  std::string ring = "0 SPLINE 70 1";
  for (int i = 0; i < 16; ++i)
    ring += fmt::format(" 11 {} 21 {}", 9 * std::cos(i * pi / 8), 9 * std::sin(i * pi / 8));
  expect_within_tolerance(dxf(ring), [](double t) { return on_circle({}, 9, 2 * pi * t); });
}

TEST(Dxf, MeasuresOnlyWhatIsShown) {
  const std::string tables =
      "0 SECTION 2 TABLES 0 LAYER 2 Off 62 -7 0 LAYER 2 ICE 70 1 0 ENDSEC " +
      blocks("0 BLOCK 2 B " + line(5) + " " + line(6, "8 wall") + " 0 ENDBLK");
  const auto with = [&](const std::string& more) { return dxf(line(0) + " " + more, tables); };
  for (const std::string& hidden :
       {line(9, "67 1"), line(9, "8 OFF"), line(9, "8 ice"), line(9, "60 1"),
        std::string("0 INSERT 8 ice 2 B"), std::string("0 DIMENSION 2 B"),
        std::string("0 XLINE 10 0 20 9"), std::string("0 REGION"),
        std::string("0 INSERT 2 lost")}) {
    EXPECT_EQ(outline(with(hidden)), "0 0, 1 0") << hidden;
    EXPECT_EQ(parse_shape(with(hidden)).warnings.size(), 1U) << hidden;
  }
  EXPECT_EQ(outline(with("0 INSERT 8 off 2 B")), "0 0, 1 0 | 0 6, 1 6");
  EXPECT_EQ(outline(with("0 INSERT 8 door 2 B"), "in", {.layer = "WALL"}), "0 6, 1 6");
  EXPECT_EQ(outline(with("0 INSERT 8 door 2 B"), "in", {.layer = "door"}), "0 5, 1 5");
  EXPECT_EQ(outline(with(line(9, "8 ice")), "in", {.layer = "ice"}), "0 9, 1 9");
  EXPECT_EQ(outline(dxf("0 INSERT 2 B 71 2 45 10", tables), "in", {.layer = "wall"}),
            "0 6, 1 6 | 0 16, 1 16");
  EXPECT_EQ(outline(dxf(line(9, "67 1"))), "0 9, 1 9");
  EXPECT_EQ(features(dxf(line(0) + " " + line(1))), "entity at line 6|entity at line 18");
}

TEST(Dxf, ConvertsItsUnitOnRequest) {
  const std::string inch = dxf(line(0), "0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC ");
  EXPECT_EQ(outline(inch), "0 0, 1 0");
  EXPECT_NEAR(parse_shape(inch, "in", {.unit = "mm"}).segments[0].to.x, 25.4, 1e-14);
}

TEST(Dxf, NamesThePlaceAndTheCause) {
  expect_errors(
      "in", {{dxf("0 LINE 10 0 20 n/a 11 1 21 1"), ":10:1: expected a finite number"},
             {dxf("0 LINE 10 0 11 1 21 1"), ":6:1: of the codes 10 and 20"},
             {dxf("0 LINE x 0"), ":7:1: expected a DXF group code"},
             {"0\nSECTION\n2\nENTITIES\n0\nPOINT\n10\n1\n20\n2", "cut off"},
             {dxf("0 LWPOLYLINE 90 2 10 0 20 0"), "fewer vertices"},
             {dxf("0 SPLINE 71 1 40 0 10 0 20 0 10 1 20 1"), "needs 4 knots"},
             {dxf("0 SPLINE 71 1 41 1 41 0 10 0 20 0 10 1 20 1"), "positive weight"},
             {dxf("0 SPLINE 71 26 10 0 20 0"), "limit of 25"},
             {dxf("0 INSERT 2 B", blocks("0 BLOCK 2 B 0 INSERT 2 B 0 ENDBLK")), "contains itself"},
             {dxf("0 INSERT 2 B 70 9999 71 9999", blocks("0 BLOCK 2 B " + line(0) + " 0 ENDBLK")),
              "expand beyond"}});
  expect_errors("in", {{dxf(line(0, "8 wall")), "no layer 'roof'; the layers are: wall"}},
                {.layer = "roof"});
}

}  // namespace
}  // namespace lockstep::testing
