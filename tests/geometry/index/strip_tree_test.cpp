#include <algorithm>
#include <cmath>
#include <set>

#include <gtest/gtest.h>

#include <lockstep/geometry/index/site_search.hpp>

#include "support/hatchings.hpp"
#include "support/machines.hpp"

namespace lockstep::detail {
namespace {

using testing::Segments;

template <Machine M>
struct Indexed {
  Indexed(M& machine, const Segments& segments)
      : boxes(build_box_tree(machine, machine.load("segments", segments)).value()),
        frame(boxes.box),
        strips(build_strip_tree(machine, boxes.segments, frame)),
        sites(machine.unload(strips.sites)) {}

  [[nodiscard]] double distance_to(Point point) const {
    double least = unbounded;
    for (const PlacedSite& site : sites) {
      least = std::min(least, squared_distance(site.segment, point));
    }
    return std::sqrt(least);
  }

  BoxTree boxes;
  Frame frame;
  StripTree strips;
  std::vector<PlacedSite> sites;
};

Segments some_set(std::uint64_t seed) {
  return seed % 2 == 0 ? testing::Tangle(seed / 2).b : testing::hatchings(seed)[1];
}

TEST(StripTree, FindsTheNearestSite) {
  Native machine(1);
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Indexed index(machine, some_set(seed));
    const auto [low, high] = index.frame.local(index.boxes.box);
    tools::Random random(seed);
    Native::Cpu cpu(0);
    SiteSearch search(cpu, index.boxes, index.strips, index.frame);
    search.allow(1 << 30);
    for (int i = 0; i < 10; ++i) {
      const Point point{random.between(low.x, high.x), random.between(low.y, high.y)};
      NearSite found{100};
      ASSERT_TRUE(search.improve(found, point, 0));
      ASSERT_NEAR(std::sqrt(found.squared), index.distance_to(point), 1e-15) << seed;
      ASSERT_EQ(found.squared, search.squared_to(found.site, point)) << seed;
    }
  }
}

TEST(StripTree, HasASiteWithinTheRadiusOfEveryPointOfABand) {
  Native machine(1);
  std::size_t wide_bands = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const Indexed index(machine, some_set(seed));
    tools::Random random(seed);
    for (const Band& band : machine.unload(index.strips.bands)) {
      if (band.radius == unbounded) continue;
      const Rail low(index.sites[band.low].segment, band.axis);
      const Rail high(index.sites[band.high].segment, band.axis);
      wide_bands += high.at(band.begin) - low.at(band.begin) > 16 * band.radius ? 1 : 0;
      for (const double along : {band.begin, band.end, random.between(band.begin, band.end)}) {
        const Point point = turned({along, random.between(low.at(along), high.at(along))},
                                   {band.axis.x, -band.axis.y});
        ASSERT_LE(index.distance_to(point), band.radius + 2e-15) << seed;
      }
    }
  }
  EXPECT_GT(wide_bands, 500U);
}

TEST(StripTree, IsTheSameOnEveryMachine) {
  const Segments segments = tools::make_drawing("toolpath", 3000, 3, 1)[0];
  const auto fingerprint = [&](auto& machine) {
    const Indexed index(machine, segments);
    std::string text;
    for (const PlacedSite& site : index.sites) append_json(text, site);
    for (const Band& band : machine.unload(index.strips.bands)) append_json(text, band);
    return text;
  };
  Native one_thread(1);
  const std::string expected = fingerprint(one_thread);
  testing::on_every_machine([&](auto& machine) { EXPECT_TRUE(fingerprint(machine) == expected); });
}

TEST(StripTree, KeepsOneOfManyEqualSegmentsAndStaysShallowOnAnySpread) {
  Segments segments(500, {{0, 0}, {1, 1}});
  for (int i = 0; i < 4000; ++i) {
    const double tiny = std::ldexp(1 + i % 4, -i / 4);
    segments.push_back({{tiny, 0}, {tiny, tiny}});
  }
  Native machine(1);
  const auto sites = tabulate(machine, "sites", segments.size(), [&](auto&, Index i) {
    return PlacedSite{segments[i], i};
  });
  const EndSplits splits = split_by_ends(machine, sites, detail::EqualSites::one_stays);
  EXPECT_GT(splits.levels.size(), deepest_cut_by_place);
  EXPECT_LE(splits.levels.size(), most_levels);
  std::multiset<Segment> in_leaves;
  for (const auto& [range, node] : machine.unload(splits.branches)) {
    for (Index i = range.begin; i < range.end && node == no_index; ++i) {
      in_leaves.insert(machine.read(sites, i).segment);
    }
  }
  EXPECT_EQ(in_leaves.count(segments[0]), 1U);
  for (const Segment& segment : segments) ASSERT_TRUE(in_leaves.contains(segment));
}

}  // namespace
}  // namespace lockstep::detail
