#include <lockstep/pram/bound.hpp>

#include <gtest/gtest.h>

#include <lockstep/pram/verdicts/fit.hpp>

namespace lockstep {
namespace {

using namespace bounds;

static_assert(sqrt_n * sqrt_n == n && n / log_n == n_over_log_n && root_of(n_squared, 4) == sqrt_n);

TEST(Bound, TakesSumsMinimaAndRealExponents) {
  EXPECT_DOUBLE_EQ((n / log_n + sqrt_n).at(256), 48);
  EXPECT_DOUBLE_EQ((min_of(n, second_size) * log_n).at(256, 10), 80);
  EXPECT_EQ(power_of(n, 1.5), n * sqrt_n);
  EXPECT_EQ(detail::order_of((n_over_p + log_n) * log_n, n_log_n, n), log2_n);
  EXPECT_EQ(detail::order_of(min_of(n, log2_n) + log_n), log2_n);
  EXPECT_TRUE((log_n + second_size).has_second_size());
}

TEST(Bound, IsReadFromText) {
  for (const char* text : {"1", "log² n", "n / log n", "n^2.807", "√n log n", "n + m", "log* n",
                           "log log n", "n log n + m", "min(n, m) log n", "(n + m) log(n + m)",
                           "n^(2/3)", "n / (log n log log n)", "(√n + log m) log n"}) {
    EXPECT_EQ(parse(text).text(), text);
  }
  EXPECT_EQ(parse(" O(n * log^2 n) "), n_log2_n);
  EXPECT_EQ(parse("n^1.5/(log(n))^2"), n * sqrt_n / log2_n);
  EXPECT_EQ(parse("sqrt(n)logn"), sqrt_n * log_n);
  for (const char* text : {"", "2 n", "n^", "log", "log 2 n", "n +", "(n", "n)", "n - 1", "k",
                           "n^1000", "n^0.00001", "(n + log n)^2", "n^(1/0)", "1+1+1+1+1+1+1+1"}) {
    EXPECT_THROW(parse(text), std::invalid_argument) << text;
  }
}

TEST(Bound, ReadsAsInATextbook) {
  const std::vector<std::pair<Bound, const char*>> spellings = {
      {constant, "1"},
      {n_log2_n, "n log² n"},
      {{4, 5}, "n^4 log^5 n"},
      {n_over_log_n, "n / log n"},
      {sqrt_n * log_n, "√n log n"},
      {root_of(n_squared, 3), "n^(2/3)"},
      {log_n / log_log_n, "log n / log log n"},
      {n * log_star_n, "n log* n"},
      {log_log_n * log_log_n, "(log log n)²"},
      {n_plus_m, "n + m"},
      {n_plus_m * log_n, "(n + m) log n"},
      {n * second_size / (log_n * log_m), "n m / (log n log m)"},
      {log_n_plus_m * log_n_plus_m, "log²(n + m)"}};
  for (const auto& [bound, text] : spellings) EXPECT_EQ(bound.text(), text);
}

TEST(Bound, HasTheValuesOfItsFactors) {
  EXPECT_EQ(log_log_n.at(65536), 4);
  EXPECT_EQ(log_star_n.at(65536), 4);
  EXPECT_EQ(log_star_n.at(65537), 5);
  EXPECT_EQ(n_over_log_n.at(256), 32);
  EXPECT_EQ((n_plus_m * log_m).at(3, 16), 76);
  EXPECT_EQ(Claim{.processors = root_of(n, 3)}.processors_at(64), 4U);
}

TEST(Fit, StudentsTailMatchesTheTables) {
  EXPECT_NEAR(detail::student_tail(12.706, 1), 0.025, 1e-5);
  EXPECT_NEAR(detail::student_tail(4.303, 2), 0.025, 1e-5);
  EXPECT_NEAR(detail::student_tail(2.998, 7), 0.01, 1e-5);
  EXPECT_NEAR(detail::student_tail(4.144, 10), 0.001, 1e-5);
}

}  // namespace
}  // namespace lockstep
