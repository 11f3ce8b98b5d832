#include <cfenv>

#include <gmock/gmock.h>

#include <lockstep/geometry/hausdorff.hpp>
#include <lockstep/geometry/index/vector_kernels.hpp>

#include "programs/twins/brute_force.hpp"
#include "support/machines.hpp"
#include "support/tangles.hpp"

namespace lockstep {
namespace {

using testing::Segments;

/// Every size from 1 to just beyond the largest small pair.
std::array<Segments, 2> pair_of(std::uint64_t seed) {
  testing::Tangle tangle(seed);
  if (seed % 4 == 3) {  // Few tangles are so large by themselves.
    Segments& longer = seed % 8 == 3 ? tangle.a : tangle.b;
    for (std::size_t i = 0; longer.size() < 131; ++i) {
      longer.push_back({longer[i].to, (i % 3 == 0 ? tangle.b : tangle.a)[i * 7 % 10].from});
    }
    longer.resize(65 + seed / 8 % 67);
    return {tangle.a, tangle.b};
  }
  tangle.a.resize(std::min<std::size_t>(tangle.a.size(), 1 + seed % 67));
  tangle.b.resize(std::min<std::size_t>(tangle.b.size(), 1 + seed / 7 % 67));
  return {tangle.a, tangle.b};
}

TEST(SmallPair, AgreesWithBruteForceAndWithItsOwnLimits) {
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    SCOPED_TRACE(seed);
    const auto [a, b] = pair_of(seed);
    const HausdorffResult result = hausdorff(a, b);
    ASSERT_TRUE(tools::is_directed_distance(result.a_to_b, a, b));
    ASSERT_TRUE(tools::is_directed_distance(result.b_to_a.value(), b, a));
    ASSERT_TRUE(hausdorff_within(a, b, result.distance).within);
    ASSERT_TRUE(hausdorff_within(a, b, result.a_to_b.distance, {.directed = true}).within);
    ASSERT_EQ(hausdorff(a, a).distance, 0);
  }
}

TEST(SmallPair, NamesOnePointBeyondALimit) {
  const Segments road = {{{0, 0}, {8, 0}}};
  const Segments towns = {{{0, 3}, {0, 3}}, {{8, 3}, {8, 3}}};
  const WithinResult forth = hausdorff_within(road, towns, 4.9);
  EXPECT_FALSE(forth.within || forth.b_to_a);
  EXPECT_EQ(forth.a_to_b.value().from, (Point{4, 0}));
  const WithinResult back = hausdorff_within(towns, road, 4.9);
  EXPECT_FALSE(back.within || back.a_to_b);
  EXPECT_EQ(back.b_to_a.value().distance, 5);
  EXPECT_TRUE(hausdorff_within(towns, road, 4.9, {.directed = true}).within);
}

TEST(SmallPair, IsTheSameHoweverItIsAskedFor) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const auto pair = pair_of(seed);
    const HausdorffResult expected = hausdorff(pair[0], pair[1]);
    const auto check = [&](const HausdorffResult& found) {
      EXPECT_EQ(found.a_to_b.fields(), expected.a_to_b.fields());
      EXPECT_EQ(found.b_to_a.value().fields(), expected.b_to_a.value().fields());
    };
    testing::on_every_machine([&](auto& machine) { check(hausdorff(machine, pair[0], pair[1])); });
    check(hausdorff(PreparedShape(pair[0]), PreparedShape(pair[1])));
    detail::may_use_avx2 = false;
    check(hausdorff(pair[0], pair[1]));
    detail::may_use_avx2 = true;
  }
}

TEST(SmallPair, IgnoresAndKeepsTheCallersRounding) {
  const Segments a = {{{0.1, 0.2}, {7.3, 1.9}}};
  const Segments b = {{{0.3, 3.1}, {0.4, 3.3}}, {{6.7, 3.3}, {8.1, 3.9}}};
  const HausdorffResult expected = hausdorff(a, b);
  std::feclearexcept(FE_ALL_EXCEPT);
  std::fesetround(FE_UPWARD);
  const HausdorffResult found = hausdorff(a, b);
  const int raised = std::fetestexcept(FE_ALL_EXCEPT);
  const volatile double tiny = 1e-30;
  const volatile double sum = 1 + tiny;
  std::fesetround(FE_TONEAREST);
  EXPECT_EQ(found.a_to_b.fields(), expected.a_to_b.fields());
  EXPECT_EQ(raised, 0);
  EXPECT_GT(sum, 1);
}

}  // namespace
}  // namespace lockstep
