#include <string>

#include <gtest/gtest.h>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/engine.hpp>
#include <lockstep/geometry/index/vector_kernels.hpp>

#include "programs/inputs/drawings.hpp"
#include "programs/twins/brute_force.hpp"
#include "support/machines.hpp"

namespace lockstep {
namespace {

using tools::SegmentPair;

template <Machine M>
detail::Pruned pruned(M& machine, const SegmentPair& pair, std::size_t from,
                      const detail::PruningOptions& options = {}) {
  const auto tree_of = [&](const std::vector<Segment>& set) {
    return detail::build_box_tree(machine, machine.load("segments", set)).value();
  };
  return detail::prune(machine, tree_of(pair[from]), tree_of(pair[1 - from]), options);
}

template <class Check>
void for_each_drawing(const Check& check) {
  for (const tools::DrawingFamily& family : tools::drawing_families()) {
    for (std::size_t variant = 0; variant < tools::drawing_variants; ++variant) {
      SCOPED_TRACE(std::string(family.name) + ", variant " + std::to_string(variant));
      check(family.name,
            [&](std::size_t n) { return tools::make_drawing(family.name, n, variant, 1); });
    }
  }
}

TEST(Drawings, AgreeWithBruteForce) {
  Native machine(1);
  for_each_drawing([&](std::string_view, const auto& make) {
    const SegmentPair pair = make(70);
    for (const std::size_t from : {0, 1}) {
      const detail::Pruned found = pruned(machine, pair, from, {.patience = 0});
      EXPECT_TRUE(found.used_strips);
      EXPECT_TRUE(found.undecided.empty());
      EXPECT_TRUE(tools::is_directed_distance(found.farthest, pair[from], pair[1 - from]));
    }
  });
}

TEST(Drawings, GetTheSameDistanceFromBoxesAndFromStrips) {
  Native machine(1);
  constexpr std::int64_t endless = std::int64_t{1} << 60U;
  for_each_drawing([&](std::string_view, const auto& make) {
    const SegmentPair pair = make(400);
    detail::Box box;
    for (const auto& set : pair) {
      for (const Segment& segment : set) box = box.with(detail::Box::around(segment));
    }
    const double distance = pruned(machine, pair, 0, {{}, endless, endless}).farthest.distance;
    const double error = 1e-14 * box.longer_side();
    EXPECT_NEAR(pruned(machine, pair, 0, {{}, endless, 0}).farthest.distance, distance, error);
    EXPECT_FALSE(pruned(machine, pair, 0, {distance, endless, 0}).exceeds_limit);
    if (distance < 2 * error) return;
    EXPECT_TRUE(pruned(machine, pair, 0, {distance - 2 * error, endless, 0}).exceeds_limit);
  });
}

TEST(Drawings, CostTheSameOnEveryMachineAndInstructionSet) {
  for (const char* family : {"flows", "bore", "crossed-raster", "crosshatch"}) {
    SCOPED_TRACE(family);
    const SegmentPair pair = tools::make_drawing(family, 1500, 0, 1);
    Native one_thread(1);
    const detail::Pruned expected = pruned(one_thread, pair, 1, {.patience = 10'000});
    EXPECT_TRUE(expected.used_strips);
    const auto check = [&](auto& machine) {
      const detail::Pruned found = pruned(machine, pair, 1, {.patience = 10'000});
      EXPECT_EQ(found.farthest.fields(), expected.farthest.fields());
      EXPECT_EQ(found.effort, expected.effort);
    };
    testing::on_every_machine(check);
    detail::may_use_avx2 = false;
    check(one_thread);
    detail::may_use_avx2 = true;
  }
}

TEST(Drawings, AreExactlyZeroFromTheirOwnSegmentsInAnyOrder) {
  for_each_drawing([&](std::string_view, const auto& make) {
    SegmentPair pair = make(500);
    tools::Random random(1);
    tools::scramble(pair[1] = pair[0], random);
    Native machine(1);
    EXPECT_EQ(pruned(machine, pair, 0, {.patience = 0}).farthest.distance, 0);
  });
}

TEST(Drawings, NeedNoStripsForAStrayPoint) {
  Native machine(1);
  EXPECT_FALSE(pruned(machine, tools::make_drawing("stray-point", 20'000, 1, 1), 0).used_strips);
}

// For each segment, a quadratic cost would grow 16 times.
TEST(Growth, TheEffortOnDrawingsIsNearlyLinear) {
  Native machine(1);
  for_each_drawing([&](std::string_view family, const auto& make) {
    const auto effort_each = [&](std::size_t n) {
      const SegmentPair pair = make(n);
      double effort = 0;
      for (const std::size_t from : {0, 1}) {
        const detail::Pruned found = pruned(machine, pair, from);
        EXPECT_TRUE(found.undecided.empty());
        effort += static_cast<double>(found.effort);
      }
      return effort / static_cast<double>(pair[0].size() + pair[1].size());
    };
    // Lines at random must be covered in strides that shorten as they get denser.
    const double most_growth = family == "sticks" || family == "flows" ? 5 : 2;
    // Below 32, the cost depends on when the boxes are given up.
    EXPECT_LE(effort_each(64'000), most_growth * std::max(effort_each(4000), 32.0));
  });
}

// Effort leaves out the building of the trees, which the simulator counts.
TEST(Growth, TheWorkOnDrawingsIsNearlyLinear) {
  for (const char* family : {"hatch", "pocket", "crossed-hatch"}) {
    const auto work_each = [&](std::size_t n) {
      const SegmentPair pair = tools::make_drawing(family, n, 0, 1);
      Simulator machine(4);
      EXPECT_EQ(hausdorff(machine, pair[0], pair[1], {.directed = true}).handed_over, 0U);
      return static_cast<double>(machine.cost().work) / static_cast<double>(n);
    };
    EXPECT_LE(work_each(32'000), 1.5 * work_each(4000)) << family;
  }
}

}  // namespace
}  // namespace lockstep
