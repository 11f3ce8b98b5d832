#include <lockstep/pram/trace_records/checksum.hpp>

#include <bit>
#include <cmath>
#include <random>

#include <gtest/gtest.h>

#include <lockstep/pram/json.hpp>

namespace lockstep {
namespace {

std::uint64_t checksum_of(std::string_view json) {
  detail::TraceChecksum checksum;
  checksum.add(0, json);
  return checksum.sum();
}

std::uint64_t bits_of(double value) { return std::bit_cast<std::uint64_t>(value); }

TEST(TraceChecksum, ReadsEveryDoubleBackExactly) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 20000; ++i) {
    const auto value = std::bit_cast<double>(random());
    if (!std::isfinite(value)) continue;
    ASSERT_EQ(checksum_of(json_number(value)), bits_of(value)) << json_number(value);
  }
  EXPECT_EQ(checksum_of("5e-324"), 1U);
}

TEST(TraceChecksum, IsTheSameForEachSpellingOfANumber) {
  for (const char* text : {"125", "125.0", "1.25e2", "1.25E+2", "12500e-2", "0.00125e5"}) {
    EXPECT_EQ(checksum_of(text), bits_of(125)) << text;
  }
  for (const char* zero : {"-0", "-0.0", "1e999", "1e-999", "1e99999999999999999999", "-"}) {
    EXPECT_EQ(checksum_of(zero), 0U) << zero;
  }
}

TEST(TraceChecksum, AddsTheNumbersOfACellButNotThoseInItsNames) {
  EXPECT_EQ(checksum_of(R"({"x1":-0.5,"t\"2":[3,true,false]})"),
            bits_of(-0.5) + bits_of(3) + bits_of(1));
}

}  // namespace
}  // namespace lockstep
