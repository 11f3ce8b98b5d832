// Reads a bound from text, by recursive descent. Factors side by side bind more tightly than "/".
#include <algorithm>
#include <cctype>
#include <stdexcept>

#include <fmt/core.h>

#include <lockstep/pram/bound.hpp>

namespace lockstep::bounds {
namespace {

constexpr std::size_t longest_text = 200;

class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text), left_(text) {}

  Bound whole() {
    if (text_.size() > longest_text)
      throw std::invalid_argument(fmt::format("a bound has at most {} characters", longest_text));
    const Bound bound = take("O(") ? closed(sum()) : sum();
    if (!at_end()) fail("this does not belong to a bound");
    return bound;
  }

 private:
  struct Exponent {
    int numerator = 1;
    int denominator = 1;
  };

  Bound sum() {
    Bound bound = quotient();
    while (take("+")) bound = bound + quotient();
    return bound;
  }

  Bound quotient() {
    for (Bound bound = product();;) {
      if (take("*") || take("·")) {
        bound = bound * product();
      } else if (take("/")) {
        bound = bound / product();
      } else {
        return bound;
      }
    }
  }

  Bound product() {
    Bound bound = factor();
    while (!at_end() && !left_.starts_with("·") && left_.find_first_of("+-*/,)") != 0)
      bound = bound * factor();
    return bound;
  }

  Bound factor() {
    const Bound base = atom();
    return raised(base, exponent());
  }

  Bound atom() {
    if (take("min(")) {
      Bound least = sum();
      while (take(",")) least = min_of(least, sum());
      return closed(least);
    }
    if (!at_end() && left_.starts_with("max")) fail("write a maximum as a sum");
    if (take("sqrt") || take("√")) return root_of(atom(), 2);
    if (take("log") || take("lg")) {
      const bool is_iterated = take("*") || take("^*");
      const Exponent power = exponent();
      return raised(logarithm(is_iterated), power);
    }
    if (take("(")) return closed(sum());
    if (take("n")) return n;
    if (take("m")) return second_size;
    if (!at_digit()) fail("expected n, m, 1, log, sqrt, min or a bracket");
    const std::string_view start = left_;
    if (const Exponent value = number(); value.numerator == value.denominator) return constant;
    left_ = start;
    fail("a bound has no constant but 1");
  }

  Bound logarithm(bool is_iterated) {
    const std::string_view start = left_;
    const Bound argument = atom();
    if (argument == n) return is_iterated ? log_star_n : log_n;
    if (argument == log_n && !is_iterated) return log_log_n;
    if (argument == second_size && !is_iterated) return log_m;
    if (argument == n_plus_m && !is_iterated) return log_n_plus_m;
    left_ = start;
    fail("the logarithms are log n, log m, log(n + m), log log n and log* n");
  }

  Exponent exponent() {
    if (take("²")) return {2};
    if (take("³")) return {3};
    if (!take("^")) return {};
    if (!take("(")) return number();
    Exponent fraction = number();
    if (take("/")) {
      const Exponent divisor = number();
      if (divisor.numerator == 0 || divisor.denominator > 1 || fraction.denominator > 1)
        fail("a fraction has two whole numbers, the second not 0");
      fraction.denominator = divisor.numerator;
    }
    return closed(fraction);
  }

  Exponent number() {
    if (!at_digit()) fail("expected a number");
    Exponent value{0, 1};
    for (bool has_point = false; !left_.empty(); left_.remove_prefix(1)) {
      if (left_[0] == '.' && !has_point) {
        has_point = true;
        continue;
      }
      if (std::isdigit(static_cast<unsigned char>(left_[0])) == 0) break;
      value = {10 * value.numerator + (left_[0] - '0'), value.denominator * (has_point ? 10 : 1)};
      if (value.denominator > 10'000 || value.numerator > 100 * value.denominator)
        fail("a number is at most 100, with at most four decimals");
    }
    return value;
  }

  static Bound raised(const Bound& base, Exponent power) {
    if (power.numerator == power.denominator) return base;
    return detail::times_power({}, base, power.numerator, power.denominator);
  }

  template <class Inside>
  Inside closed(const Inside& inside) {
    if (!take(")")) fail("expected \")\"");
    return inside;
  }

  bool at_end() {
    left_.remove_prefix(std::min(left_.find_first_not_of(" \t"), left_.size()));
    return left_.empty();
  }

  bool at_digit() { return !at_end() && std::isdigit(static_cast<unsigned char>(left_[0])) != 0; }

  bool take(std::string_view word) {
    if (at_end() || !left_.starts_with(word)) return false;
    left_.remove_prefix(word.size());
    return true;
  }

  [[noreturn]] void fail(std::string_view cause) {
    const std::string place = at_end() ? "its end" : fmt::format("'{}'", left_);
    throw std::invalid_argument(fmt::format("the bound '{}', at {}: {}", text_, place, cause));
  }

  std::string_view text_;
  std::string_view left_;
};

}  // namespace

Bound parse(std::string_view text) { return Parser(text).whole(); }

}  // namespace lockstep::bounds
