#include <cmath>

#include <gtest/gtest.h>

#include <lockstep/geometry/numbers/formulas.hpp>
#include <lockstep/geometry/orientation.hpp>

#include "command/random.hpp"

namespace lockstep::detail {
namespace {

TEST(Exact, KnowsNestedRootsThatCancel) {
  ExactField field;
  const auto root = [&](double value) { return field.sqrt(field.number(value)); };
  const Exact zero = root(2) + root(3) - field.sqrt(field.number(5) + field.number(2) * root(6));
  EXPECT_EQ(field.sign(zero), Sign::zero);
  EXPECT_EQ(field.sign(zero - field.number(1e-300)), Sign::negative);
  EXPECT_EQ(((zero + field.number(1e-300)) / field.number(4)).middle, 1e-300 / 4);
  EXPECT_EQ(field.sign(root(8) - root(2) - root(2)), Sign::zero);
}

// (√a + √b)² − a − b − 2√(ab) is zero, so `nudge` is the true value.
TEST(Filters, AreNeverCertainOfAWrongSign) {
  tools::Random random(1);
  int quick_answers = 0;
  int wide_answers = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const double scale = std::ldexp(1, static_cast<int>(random.below(1800)) - 900);
    const double a = scale * random.between(1, 2);
    const double b = scale * random.between(1, 100);
    const double nudge =
        scale * (trial % 3 - 1) * std::ldexp(1, -static_cast<int>(random.below(130)));
    const auto formula = [&](auto& field) {
      const auto x = field.number(a);
      const auto y = field.number(b);
      const auto sum = field.sqrt(x) + field.sqrt(y);
      return field.sign(sum * sum - x - y - field.number(2) * field.sqrt(x * y) +
                        field.number(nudge));
    };
    const Sign truth = compare_values(nudge, 0.0);
    const auto answers = [&](auto filter) {
      const Sign sign = formula(filter);
      EXPECT_TRUE(!filter.certain() || sign == truth) << trial;
      return filter.certain() ? 1 : 0;
    };
    quick_answers += answers(Filter<Ball>());
    wide_answers += answers(Filter<WideBall>());
    EXPECT_EQ(decide(formula), truth) << trial;
  }
  EXPECT_GT(quick_answers, 200);
  EXPECT_GT(wide_answers, 3 * quick_answers / 2);
}

TEST(Orientation, IsExactNextToALine) {
  for (int i = 0; i < 32; ++i) {
    for (int j = 0; j < 32; ++j) {
      const Point point{0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53};
      EXPECT_EQ(orientation(point, {12, 12}, {24, 24}), compare_values(j, i));
    }
  }
}

}  // namespace
}  // namespace lockstep::detail
