#include <lockstep/geometry/mask.hpp>

#include <array>
#include <random>
#include <set>

#include "geometry/formats/shapes.hpp"

namespace lockstep::testing {
namespace {

struct TestMask {
  int rows;
  int columns;
  std::vector<int> values;

  [[nodiscard]] bool at(int row, int column) const {
    return row >= 0 && row < rows && column >= 0 && column < columns &&
           values[row * columns + column] != 0;
  }
  [[nodiscard]] Shape traced(const MaskOptions& options = {}) const {
    const auto pixel = [&](std::size_t row, std::size_t column) {
      return values[row * columns + column];
    };
    return trace_mask({static_cast<std::size_t>(rows), static_cast<std::size_t>(columns), pixel},
                      options);
  }
};

/// Both ends in half pixels, the lesser first.
using HalfStep = std::array<int, 4>;

HalfStep half_step(int x, int y, int to_x, int to_y) {
  return std::min(HalfStep{x, y, to_x, to_y}, HalfStep{to_x, to_y, x, y});
}

/// Each square between four centres by itself. Returns the area in eighths of a pixel.
int trace_each_cell(const TestMask& mask, std::multiset<HalfStep>& steps) {
  constexpr std::array<std::array<int, 2>, 4> corners = {{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  int eighths = 0;
  for (int y = -1; y < mask.rows; ++y) {
    for (int x = -1; x < mask.columns; ++x) {
      const auto is_set = [&](int k) {
        return mask.at(y + corners[k % 4][1], x + corners[k % 4][0]);
      };
      const auto middle = [&](int k, int axis) {
        return 2 * (axis == 0 ? x : y) + corners[k % 4][axis] + corners[(k + 1) % 4][axis];
      };
      if (is_set(0) && is_set(1) && is_set(2) && is_set(3)) eighths += 8;
      for (int before = 0; before < 4; ++before) {  // Each run of set corners is cut off.
        int run = 0;
        while (!is_set(before) && is_set(before + run + 1)) ++run;
        if (run == 0) continue;
        eighths += 3 * run - 2;
        steps.insert(half_step(middle(before, 0), middle(before, 1), middle(before + run, 0),
                               middle(before + run, 1)));
      }
    }
  }
  return eighths;
}

int winding_around(Point p, std::span<const Segment> segments) {
  int winding = 0;
  for (const auto& [a, b] : segments) {
    if ((a.y <= p.y) == (b.y <= p.y)) continue;
    if (a.x + (p.y - a.y) * (b.x - a.x) / (b.y - a.y) > p.x) winding += b.y > a.y ? 1 : -1;
  }
  return winding;
}

/// Returns twice the signed area.
double check_ring(std::span<const Segment> ring, std::multiset<HalfStep>& steps) {
  double area = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const auto [a, b] = ring[i];
    const auto [again, c] = ring[(i + 1) % ring.size()];
    EXPECT_EQ(b, again);
    EXPECT_NE((b.x - a.x) * (c.y - b.y), (b.y - a.y) * (c.x - b.x)) << "no corner";
    area += a.x * b.y - a.y * b.x;
    const int dx = static_cast<int>(2 * (b.x - a.x)), dy = static_cast<int>(2 * (b.y - a.y));
    const int count = (std::abs(dx) + std::abs(dy)) / 2;
    for (int k = 0; k < count; ++k) {
      const int x = static_cast<int>(2 * a.x) + k * dx / count;
      const int y = static_cast<int>(2 * a.y) + k * dy / count;
      steps.insert(half_step(x, y, x + dx / count, y + dy / count));
    }
  }
  return area;
}

void check_against_cells(const TestMask& mask) {
  const Shape shape = mask.traced();
  const std::span<const Segment> all = shape.segments;
  std::multiset<HalfStep> expected, found;
  const int eighths = trace_each_cell(mask, expected);
  std::vector<std::span<const Segment>> polygons;
  double area = 0;
  std::size_t end = 0;
  for (const Ring& ring : shape.rings.value_or(std::vector<Ring>())) {
    ASSERT_EQ(ring.begin, std::exchange(end, ring.end));
    const auto own = all.subspan(ring.begin, ring.end - ring.begin);
    const double own_area = check_ring(own, found);
    ASSERT_EQ(own_area > 0, ring.kind == Ring::Kind::shell);
    area += own_area;
    if (own_area > 0) polygons.push_back(own);
    polygons.back() = {polygons.back().data(), own.data() + own.size()};
  }
  ASSERT_EQ(end, all.size());
  ASSERT_EQ(found, expected);
  ASSERT_EQ(4 * area, eighths);
  // A hole of the wrong shell would wind -1 times around its pixels, or leave them in a polygon.
  for (int y = 0; y < mask.rows; ++y) {
    for (int x = 0; x < mask.columns; ++x) {
      int inside = 0;
      for (const auto polygon : polygons) {
        inside += std::abs(winding_around({1.0 * x, 1.0 * y}, polygon));
      }
      ASSERT_EQ(inside, mask.at(y, x) ? 1 : 0) << x << ' ' << y;
    }
  }
}

TEST(Mask, EveryOneOfThreeByFourPixelsIsTracedAsItsCellsAre) {
  for (int bits = 0; bits < 1 << 12 && !HasFailure(); ++bits) {
    SCOPED_TRACE(bits);
    TestMask mask{3, 4, {}};
    for (int i = 0; i < 12; ++i) mask.values.push_back(bits >> i & 1);
    check_against_cells(mask);
  }
}

TEST(Mask, NoiseCheckerboardsAndNestedRingsAreTracedAsTheirCellsAre) {
  for (unsigned seed = 0; seed < 2000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const auto size = [&] { return static_cast<int>(1 + random() % (seed % 5 == 0 ? 16 : 8)); };
    TestMask mask{size(), size(), {}};
    const auto flipped_percent = std::array{0U, 3U, 15U, 50U}[random() % 4];
    for (int y = 0; y < mask.rows; ++y) {
      for (int x = 0; x < mask.columns; ++x) {
        const int depth = std::min({x, y, mask.columns - 1 - x, mask.rows - 1 - y});
        const int pattern = std::array{0, 1, x + y, depth + 1}[seed % 4] % 2;
        mask.values.push_back(random() % 100 < flipped_percent ? 1 - pattern : pattern);
      }
    }
    check_against_cells(mask);
  }
}

TEST(Mask, SpacingIsInTheOrderOfTheAxes) {
  EXPECT_EQ(outline("0 0 0\n0 0 1", "in", {.mask = MaskOptions{.spacing = {10, 2}}}),
            "4 5, 5 10, 4 15, 3 10, 4 5");
}

TEST(Mask, PixelsAreChosenByLabelsOrByAThreshold) {
  const TestMask labels{1, 4, {3, 0, 1, 2}};
  const auto segments_of = [](std::vector<int> values) {
    return TestMask{1, 4, std::move(values)}.traced().segments;
  };
  EXPECT_EQ(labels.traced().segments, segments_of({1, 0, 1, 1}));
  EXPECT_EQ(labels.traced().diagnostics.at(0).code, "mask_labels");
  EXPECT_EQ(labels.traced({.labels = {0, 2}}).segments, segments_of({0, 1, 0, 1}));
  EXPECT_EQ(labels.traced({.threshold = 1}).segments, segments_of({1, 0, 0, 1}));
  EXPECT_EQ(labels.traced({.threshold = -1}).segments, segments_of({1, 1, 1, 1}));
  EXPECT_TRUE(labels.traced({.labels = {2}}).warnings.empty());
  EXPECT_EQ(labels.traced({.labels = {7}}).warnings.at(0),
            "the mask: no pixel has the label 7; there is only 1, 2, 3");
}

TEST(Mask, GridsOfTextAreReadAsTheyAreSaved) {
  const std::string expected = outline("0 1 1\n1 0 0", "in", {.format = "mask"});
  ASSERT_TRUE(expected.starts_with("1 -0.5, 2 -0.5")) << expected;
  for (const char* text :
       {"0,1,1\r\n1,0,0\r\n", "# a, b\n0 255 255\n\n255 0 0\n", "0,0;1,0;1,0\n1,0;0,0;0,0",
        "0.0e+00\t1.0e+00\t1\n1\t0\t0", "False,True,True,\nTrue,False,False,",
        "\"0\",\"1\",\"1\"\n\"1\",\"0\",\"0\"", "[[0,1,\n1],\n [1, 0, 0]]",
        "[[0 1 1]\n [1 0 0]]"}) {
    EXPECT_EQ(outline(text, "in", {.format = "mask"}), expected) << text;
  }
}

TEST(Mask, WhatIsNoMaskIsRefused) {
  expect_errors("in",
                {{"0,1\n1,nan", "the pixel [1, 1] is nan"},
                 {"0,0.25\n1,0", "the pixel [0, 1] is 0.25"},
                 {"0,1\n1,0,1", "row 2 has 3 of them"},
                 {"0,,1\n1,0,1", "row 1 has"},
                 {"0110\n0110", "no row has two"},
                 {"[[[0,1]],[[1,0]]]", "more than two levels"},
                 {"[[0,1],[1,0", "brackets"},
                 {"POINT (1 2)", "a mask must be"}},
                {.format = "mask"});
  const TestMask dot{1, 1, {1}};
  for (const double step : {0.0, -1.0, std::nan(""), HUGE_VAL}) {
    EXPECT_THROW(std::ignore = dot.traced({.spacing = {1, step}}), InputError);
  }
  EXPECT_THROW(std::ignore = dot.traced({.labels = {1}, .threshold = 0}), InputError);
  EXPECT_THROW(trace_mask({0, 3, {}}), InputError);
  EXPECT_THROW(trace_mask({std::size_t{1} << 40U, std::size_t{1} << 40U, {}}), InputError);
}

}  // namespace
}  // namespace lockstep::testing
