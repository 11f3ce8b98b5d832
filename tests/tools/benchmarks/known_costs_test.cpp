#include "benchmarks/known_costs.hpp"

#include <gtest/gtest.h>

namespace lockstep::tools {
namespace {

// These draws are neither those on which the rule was fixed, nor those of the manual's table.
TEST(KnownCosts, TheVerdictIsMostlyRightAndSeldomWrong) {
  constexpr std::size_t draws = 12;
  std::size_t right = 0;
  std::size_t wrong = 0;
  for (const KnownCost& kind : all_known_costs()) {
    const Score score = score_of(kind, 5000, draws, {.extra_seconds = 1e9});
    if (std::string_view(kind.name) == "L^(k+1) / c among five lower terms") {
      // The rule's weak spot, as the manual says: start-up costs that still fall can hide a term.
      EXPECT_LT(2 * score.wrong, draws);
      continue;
    }
    EXPECT_GT(score.right, 2 * score.wrong) << kind.name;
    right += score.right;
    wrong += score.wrong;
  }
  EXPECT_GE(right, 0.85 * draws * all_known_costs().size());
  EXPECT_LE(wrong, 0.02 * draws * all_known_costs().size());
}

}  // namespace
}  // namespace lockstep::tools
