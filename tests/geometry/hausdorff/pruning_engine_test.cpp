#include <algorithm>
#include <cmath>
#include <filesystem>
#include <limits>
#include <map>
#include <thread>
#include <vector>

#include <gmock/gmock.h>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/hausdorff/pruning_engine/hand_over.hpp>
#include <lockstep/geometry/index/hilbert.hpp>
#include <lockstep/geometry/index/vector_kernels.hpp>

#include "programs/inputs/shapes.hpp"
#include "support/degenerate_shapes.hpp"
#include "support/machines.hpp"

namespace lockstep {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;
using tools::is_directed_distance;
using Segments = std::vector<Segment>;

Segments moved(Segments segments, double scale, Point offset) {
  for (Segment& segment : segments) {
    for (Point* point : {&segment.from, &segment.to}) {
      *point = {point->x * scale + offset.x, point->y * scale + offset.y};
    }
  }
  return segments;
}

/// A random walk that now and then jumps, stands still or turns back, and often crosses itself.
Segments wandering(tools::Random& random, std::size_t count) {
  Segments segments;
  Point here;
  while (segments.size() < count) {
    if (random.below(20) == 0) here = {random.between(-20, 20), random.between(-20, 20)};
    Point next{here.x + random.between(-1, 1), here.y + random.between(-1, 1)};
    if (random.below(30) == 0) next = segments.empty() ? here : segments.back().from;
    segments.push_back({here, next});
    here = next;
  }
  return segments;
}

/// Lines that run along a row of posts 2 apart, so that each must be covered post by post.
std::array<Segments, 2> lines_and_posts(int n) {
  std::array<Segments, 2> pair;
  for (int i = 0; i < n; ++i) {
    const double y = 1e-3 * i / n;
    pair[0].push_back({{0, y}, {2.0 * (n - 1), y}});
    pair[1].push_back({{2.0 * i, 0}, {2.0 * i, 0}});
  }
  return pair;
}

template <Machine M>
detail::BoxTree tree_of(M& machine, const Segments& segments) {
  return detail::build_box_tree(machine, machine.load("segments", segments)).value();
}

template <Machine M>
detail::Pruned pruned(M& machine, const Segments& source, const Segments& target,
                      const detail::PruningOptions& options = {}) {
  return detail::prune(machine, tree_of(machine, source), tree_of(machine, target), options);
}

void expect_identical(const DirectedDistance& a, const DirectedDistance& b) {
  EXPECT_EQ(a.fields(), b.fields());
}

TEST(Hilbert, VisitsEachCellOnceAndMovesToANeighbour) {
  for (const unsigned shift : {0U, 11U, 27U}) {
    std::map<std::uint64_t, std::array<int, 2>> cells;
    for (int i = 0; i < 1024; ++i) {
      const std::uint32_t base = shift == 27 ? 0 : 0x9e370000U;
      const std::uint32_t x = base + (static_cast<std::uint32_t>(i / 32) << shift);
      const std::uint32_t y = 3 * base + (static_cast<std::uint32_t>(i % 32) << shift);
      cells[detail::hilbert_position(x, y) >> (2 * shift)] = {i / 32, i % 32};
    }
    ASSERT_EQ(cells.size(), 1024U);
    for (auto cell = cells.begin(), next = std::next(cell); next != cells.end(); cell = next++) {
      EXPECT_EQ(next->first, cell->first + 1);
      const auto [x, y] = cell->second;
      EXPECT_EQ(std::abs(next->second[0] - x) + std::abs(next->second[1] - y), 1);
    }
  }
}

TEST(PruningEngine, AgreesWithBruteForceAndTheVoronoiEngineOnDegenerateSets) {
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const int side = 3 + static_cast<int>(random.below(12));
    const Segments a = testing::lattice_segments(random, 1 + random.below(12), side);
    const Segments b = testing::lattice_segments(random, 1 + random.below(12), side);
    const HausdorffResult result = hausdorff(a, b);
    ASSERT_TRUE(is_directed_distance(result.a_to_b, a, b));
    ASSERT_TRUE(is_directed_distance(result.b_to_a.value(), b, a));
    EXPECT_EQ(result.handed_over, 0U);
    if (seed % 25 != 0) continue;
    const HausdorffResult other = hausdorff(a, b, {.engine = Engine::voronoi});
    EXPECT_NEAR(result.a_to_b.distance, other.a_to_b.distance, 2e-14 * side);
    EXPECT_NEAR(result.b_to_a.value().distance, other.b_to_a.value().distance, 2e-14 * side);
  }
}

TEST(PruningEngine, IsAccurateWhereverTheBoxLiesAndAtAnyScale) {
  const std::vector<std::pair<double, Point>> placements = {
      {1, {}},     {0.1, {500000.3, 5400000.7}}, {1e-3, {-3e9, 0}},      {1e-200, {}},
      {1e200, {}}, {1e297, {-9e299, 9e299}},     {1e-205, {1e-200, 1e9}}};
  for (std::uint64_t seed = 0; seed < 70; ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const auto [scale, offset] = placements[seed % placements.size()];
    const Segments a = moved(wandering(random, 1 + random.below(200)), scale, offset);
    const Segments b = moved(wandering(random, 1 + random.below(200)), scale, offset);
    const HausdorffResult result = hausdorff(a, b);
    EXPECT_TRUE(is_directed_distance(result.a_to_b, a, b));
    EXPECT_TRUE(is_directed_distance(result.b_to_a.value(), b, a));
  }
}

TEST(PruningEngine, GivesExactlyZeroForASubset) {
  for (const double scale : {1.0, 1e-310, 1e250}) {
    tools::Random random(1);
    const Segments all = moved(wandering(random, 3000), scale, {});
    Segments some;
    for (std::size_t i = 0; i < 500; ++i) some.push_back(all[random.below(all.size())].ascending());
    const HausdorffResult result = hausdorff(some, all);
    EXPECT_EQ(result.a_to_b.distance, 0);
    EXPECT_EQ(result.a_to_b.from, result.a_to_b.to);
    EXPECT_GT(result.distance, 0);
    EXPECT_TRUE(hausdorff_within(some, all, 0, {.directed = true}).within);
  }
}

TEST(PruningEngine, DoesTheSameOnEveryMachineAndInstructionSet) {
  tools::Random random(2);
  std::vector<std::array<Segments, 2>> pairs = {{wandering(random, 9000), wandering(random, 7000)}};
  for (const std::string& family : tools::segment_families()) {
    pairs.push_back(tools::make_segment_sets({1200, family, 3}));
  }
  for (const auto& pair : pairs) {
    const detail::PruningOptions options{.budget = 400'000};
    Native one_thread(1);
    const detail::Pruned expected = pruned(one_thread, pair[0], pair[1], options);
    const auto check = [&](auto& machine) {
      const detail::Pruned found = pruned(machine, pair[0], pair[1], options);
      expect_identical(found.farthest, expected.farthest);
      EXPECT_EQ(found.effort, expected.effort);
      EXPECT_EQ(machine.unload(found.undecided), one_thread.unload(expected.undecided));
    };
    testing::on_every_machine(check);
    detail::may_use_avx2 = false;
    check(one_thread);
    detail::may_use_avx2 = true;
  }
}

TEST(PruningEngine, FindsTheWidestGapAlongOneLongSegment) {
  Segments posts;
  for (int i = 0; i <= 20000; ++i) {
    if (i != 12345) posts.push_back({{6.0 * i, 8}, {6.0 * i, 9}});
  }
  const HausdorffResult result = hausdorff(Segments{{{0, 0}, {120000, 0}}}, posts);
  EXPECT_NEAR(result.a_to_b.distance, 10, 1e-9);
  EXPECT_NEAR(result.a_to_b.from.x, 6 * 12345, 1e-9);
  EXPECT_EQ(result.handed_over, 0U);
}

TEST(PruningEngine, HandsOverWhatItsBudgetLeavesUndecided) {
  Native machine;
  bool handing_over_mattered = false;
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    const auto [a, b] = tools::make_segment_sets({300, "grid", seed});
    const detail::BoxTree source = tree_of(machine, a);
    const detail::BoxTree target = tree_of(machine, b);
    const detail::Pruned partial = detail::prune(machine, source, target, {.budget = 0});
    const DirectedDistance found = detail::complete(machine, source, target, partial, 1).farthest;
    EXPECT_TRUE(is_directed_distance(found, a, b));
    handing_over_mattered |= found.distance > partial.farthest.distance;
  }
  EXPECT_TRUE(handing_over_mattered);
}

TEST(PruningEngine, GoesOnPruningIfTheVoronoiEngineHasNoRoom) {
  auto [crosshatch, other] = tools::make_segment_sets({40'000, "grid", 1});
  crosshatch.insert(crosshatch.end(), other.begin(), other.end());
  const Segments stroke = {{{-40, 20'000}, {40, 20'013}}};
  EXPECT_THROW(hausdorff(stroke, crosshatch, {.engine = Engine::voronoi}), InputError);

  Native machine;
  const detail::BoxTree source = tree_of(machine, stroke);
  const detail::BoxTree target = tree_of(machine, crosshatch);
  const detail::Pruned partial = detail::prune(machine, source, target, {.budget = 0});
  ASSERT_FALSE(partial.undecided.empty());
  const detail::Completed completed = detail::complete(machine, source, target, partial, 1);
  EXPECT_EQ(completed.handed_over, 0U);
  EXPECT_GT(completed.farthest.distance, partial.farthest.distance);
  EXPECT_TRUE(is_directed_distance(completed.farthest, stroke, crosshatch));
}

TEST(PruningEngine, KeepsToItsBudget) {
  Native machine;
  const auto [a, b] = lines_and_posts(2000);
  const detail::Pruned partial = pruned(machine, a, b, {.budget = 2'000'000});
  EXPECT_FALSE(partial.undecided.empty());
  EXPECT_LE(partial.effort, 2'100'000);
}

TEST(PruningEngine, TouchesLittleOfShapesWithOneFarPlace) {
  Native machine;
  for (const std::size_t n : {1 << 12, 1 << 16}) {
    auto [a, b] = tools::make_segment_sets({n, "random", 1});
    a.push_back({{-100, -100}, {-100, -101}});
    EXPECT_LE(pruned(machine, a, b).effort, 1000);
  }
}

TEST(Within, AgreesWithTheDistanceAndNamesAPointBeyondTheLimit) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    tools::Random random(seed);
    const HausdorffOptions options{.engine = seed < 4 ? Engine::voronoi : Engine::automatic,
                                   .directed = seed % 2 == 0};
    const std::size_t most = seed < 4 ? 10 : 2000;
    const Segments a = wandering(random, 1 + random.below(most));
    const Segments b = wandering(random, 1 + random.below(most));
    const double distance = hausdorff(a, b, options).distance;
    for (const double limit : {distance, 2 * distance, std::numeric_limits<double>::infinity()}) {
      EXPECT_TRUE(hausdorff_within(a, b, limit, options).within);
    }
    for (const double limit : {0.0, distance / 2, distance - 1e-12}) {
      const WithinResult result = hausdorff_within(a, b, limit, options);
      ASSERT_FALSE(result.within);
      ASSERT_NE(result.a_to_b.has_value(), result.b_to_a.has_value());
      const DirectedDistance beyond = result.a_to_b ? result.a_to_b.value() : result.b_to_a.value();
      const Segments point = {{beyond.from, beyond.from}};
      EXPECT_GT(beyond.distance, limit);
      EXPECT_NEAR(hausdorff(point, result.a_to_b ? b : a).a_to_b.distance, beyond.distance, 1e-12);
    }
  }
}

TEST(Within, FindsAPointBeyondTheLimitAmongTheSegmentsHandedOver) {
  // All gaps between the posts tie, but for a wider one near the far end.
  auto [a, b] = lines_and_posts(2000);
  b[1900].from.x = b[1900].to.x += 1;
  const HausdorffResult whole = hausdorff(a, b, {.directed = true});
  EXPECT_GT(whole.handed_over, 0U);
  EXPECT_NEAR(whole.distance, std::hypot(1.5, a.back().from.y), 1e-10);
  EXPECT_TRUE(is_directed_distance(whole.a_to_b, a, b));
  const WithinResult result = hausdorff_within(a, b, 1.4, {.directed = true});
  EXPECT_FALSE(result.within);
  EXPECT_GT(result.handed_over, 0U);
}

TEST(Within, StopsAsSoonAsItKnows) {
  Native machine;
  const auto [a, b] = tools::make_segment_sets({20000, "rings", 1});
  const auto whole = pruned(machine, a, b).effort;
  EXPECT_LT(pruned(machine, a, b, {.limit = 0.5}).effort, whole / 100);
  EXPECT_LT(pruned(machine, a, b, {.limit = 1.5}).effort, whole / 10);
}

TEST(PreparedShape, GivesThePlainAnswersToSeveralThreadsAtOnce) {
  tools::Random random(4);
  const PreparedShape one(wandering(random, 5000));
  std::vector<std::jthread> threads(4);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&one, other = wandering(random, 3000)] {
      const HausdorffResult expected = hausdorff(one.segments(), other);
      const PreparedShape prepared(other);
      const HausdorffResult found = hausdorff(one, prepared);
      expect_identical(found.a_to_b, expected.a_to_b);
      expect_identical(found.b_to_a.value(), expected.b_to_a.value());
      EXPECT_TRUE(hausdorff_within(one, prepared, expected.distance).within);
      EXPECT_FALSE(hausdorff_within(one, prepared, 0.99 * expected.distance).within);
    });
  }
}

#ifdef __linux__
TEST(Hausdorff, StartsThreadsOnlyForInputThatIsNotTiny) {
  // OpenMP keeps a team for each calling thread, so a new caller has none yet.
  std::jthread([] {
    const auto newest_thread = [] {
      std::vector<std::filesystem::path> threads(
          std::filesystem::directory_iterator("/proc/self/task"), {});
      return threads.back();
    };
    const auto before = newest_thread();
    tools::Random random(5);
    hausdorff(wandering(random, 300), wandering(random, 300), {.threads = 2});
    EXPECT_EQ(newest_thread(), before);
    hausdorff(wandering(random, 30000), wandering(random, 300), {.threads = 2});
    EXPECT_NE(newest_thread(), before);
  }).join();
}
#endif

TEST(Hausdorff, SaysWhatIsWrongWithItsInput) {
  tools::Random random(6);
  const Segments good = wandering(random, 20);
  const auto throws = [](const char* text) { return ThrowsMessage<InputError>(HasSubstr(text)); };
  EXPECT_THAT([&] { hausdorff({}, good); }, throws("the first set: the shape is empty"));
  EXPECT_THAT([&] { PreparedShape(Segments{}); }, throws("empty"));
  EXPECT_THAT([&] { hausdorff_within(good, good, -1); }, throws("limit"));
  EXPECT_THAT([&] { hausdorff_within(good, good, std::nan("")); }, throws("limit"));
  for (const double wrong : {std::nan(""), -HUGE_VAL, 1e301}) {
    for (const std::size_t i : {3, 19}) {
      for (int place = 0; place < 4; ++place) {
        Segments bad = good;
        Point& point = place < 2 ? bad[i].from : bad[i].to;
        (place % 2 == 0 ? point.x : point.y) = wrong;
        EXPECT_THAT([&] { hausdorff(good, bad); },
                    throws(i == 3 ? "second set: segment 3 " : "second set: segment 19 "));
      }
    }
  }
}

}  // namespace
}  // namespace lockstep
