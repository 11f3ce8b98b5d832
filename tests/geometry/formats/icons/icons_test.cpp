// The trademarks of the npm package simple-icons: paths as optimisers write them.
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/read_shape.hpp>

namespace lockstep {
namespace {

constexpr double side = 24;

std::vector<std::string> icons() {
  std::vector<std::string> paths;
  for (const auto& file : std::filesystem::directory_iterator(LOCKSTEP_ICONS)) {
    paths.push_back(file.path());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

/// The package centres each icon in its square and scales it to touch two sides, so this checks the
/// reading of every command against a measure that others made.
void expect_to_fill_its_square(const Shape& icon) {
  Point low{side, side};
  Point high;
  for (const Segment& segment : icon.segments) {
    for (const Point p : {segment.from, segment.to}) {
      low = {std::min(low.x, p.x), std::min(low.y, p.y)};
      high = {std::max(high.x, p.x), std::max(high.y, p.y)};
    }
  }
  constexpr double slack = 0.03;
  EXPECT_NEAR(std::max(high.x - low.x, high.y - low.y), side, slack) << icon.name;
  EXPECT_NEAR(low.x + high.x, side, slack) << icon.name;
  EXPECT_NEAR(low.y + high.y, side, slack) << icon.name;
}

TEST(Icons, EachIsReadAndAtDistanceZeroFromItself) {
  const std::vector<std::string> paths = icons();
  ASSERT_GT(paths.size(), 3000U);
  for (const std::string& path : paths) {
    const Shape icon = read_shape(path);
    for (const std::string& warning : icon.warnings) {
      EXPECT_TRUE(warning.find("a filled path is open") != std::string::npos) << warning;
    }
    expect_to_fill_its_square(icon);
    EXPECT_EQ(hausdorff(icon.segments, icon.segments).distance, 0) << path;
  }
}

TEST(Icons, TheEnginesAgree) {
  const std::vector<std::string> paths = icons();
  ASSERT_GT(paths.size(), 3000U);
  for (std::size_t i = 0; i + 1 < paths.size(); i += 150) {
    const Shape a = read_shape(paths[i], {.tolerance = 0.01});
    const Shape b = read_shape(paths[i + 1], {.tolerance = 0.01});
    const HausdorffResult pruned = hausdorff(a.segments, b.segments);
    const HausdorffResult paper = hausdorff(a.segments, b.segments, {.engine = Engine::voronoi});
    const double accuracy = 2e-14 * std::hypot(side, side);  // Each may be off by half of this.
    EXPECT_GT(paper.distance, 0);
    EXPECT_EQ(pruned.handed_over, 0U) << "the engines are not independent on " << a.name;
    EXPECT_NEAR(pruned.a_to_b.distance, paper.a_to_b.distance, accuracy) << a.name << " " << b.name;
    EXPECT_NEAR(pruned.b_to_a.value().distance, paper.b_to_a.value().distance, accuracy)
        << a.name << " " << b.name;
  }
}

}  // namespace
}  // namespace lockstep
