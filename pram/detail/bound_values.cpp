// A bound's value, its text, and its order of growth.
#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include <lockstep/pram/bound.hpp>

namespace lockstep {
namespace {

using detail::BoundOperation;

/// Works out a bound from `of_product(product)` and `join(operation, left, right)`.
template <class OfProduct, class Join>
auto evaluate(const Bound& bound, const OfProduct& of_product, const Join& join) {
  if (bound.is_product()) return of_product(bound);
  Bound product = bound;
  product.rest = {};
  std::vector stack = {of_product(product)};
  for (const detail::BoundSymbol& symbol : bound.rest) {
    if (symbol.operation == BoundOperation::operand) {
      for (std::size_t i = 0; i < symbol.powers.size(); ++i)
        product.*detail::bound_powers[i] = symbol.powers[i];
      product.root = symbol.root;
      stack.push_back(of_product(product));
    } else if (symbol.operation != BoundOperation::none) {
      const auto right = std::move(stack.back());
      stack.pop_back();
      stack.back() = join(symbol.operation, stack.back(), right);
    }
  }
  return stack.back();
}

/// How a factor is written: its power stands between the two parts.
struct Spelling {
  int Bound::*power;
  const char* base;
  const char* argument;
};

constexpr std::array<Spelling, 9> spellings = {{{&Bound::n_power, "n", ""},
                                                {&Bound::m_power, "m", ""},
                                                {&Bound::sum_power, "(n + m)", ""},
                                                {&Bound::p_power, "p", ""},
                                                {&Bound::log_power, "log", " n"},
                                                {&Bound::log_m_power, "log", " m"},
                                                {&Bound::log_sum_power, "log", "(n + m)"},
                                                {&Bound::log_log_power, "log log n", ""},
                                                {&Bound::log_star_power, "log* n", ""}}};

std::string factor_text(const Spelling& factor, int power, int root) {
  const int common = std::gcd(power, root);
  power /= common;
  root /= common;
  std::string base = factor.base;
  if (power == 1 && root == 1) return base + factor.argument;
  if (base.ends_with(" n")) base = "(" + base + ")";
  if (power == 1 && root == 2) return "√" + base + factor.argument;
  if (root > 8 && 10'000 % root == 0)
    return fmt::format("{}^{}{}", base, static_cast<double>(power) / root, factor.argument);
  if (root > 1) return fmt::format("{}^({}/{}){}", base, power, root, factor.argument);
  if (power > 3) return fmt::format("{}^{}{}", base, power, factor.argument);
  return base + (power == 2 ? "²" : "³") + factor.argument;
}

std::string product_text(const Bound& product) {
  if (product == bounds::n_plus_m) return "n + m";
  std::vector<std::string> above;
  std::vector<std::string> below;
  for (const Spelling& factor : spellings) {
    const int power = product.*factor.power;
    if (power != 0)
      (power > 0 ? above : below).push_back(factor_text(factor, std::abs(power), product.root));
  }
  std::string text = above.empty() ? "1" : fmt::to_string(fmt::join(above, " "));
  if (below.size() == 1) text += " / " + below.front();
  if (below.size() > 1) text += fmt::format(" / ({})", fmt::join(below, " "));
  return text;
}

/// In brackets if it has a sum or a quotient outside of any.
std::string as_factor(const std::string& text) {
  int depth = 0;
  for (const char c : text) {
    depth += (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0);
    if (depth == 0 && (c == '+' || c == '/')) return "(" + text + ")";
  }
  return text;
}

double log_of(double size) { return std::log2(std::max(size, 2.0)); }

double log_star(double size) {
  double logs = 1;
  while (size > 2) {
    size = std::log2(size);
    ++logs;
  }
  return logs;
}

double value_of(const Bound& bound, double n, double m, double p, bool rounds_up) {
  const auto whole = [=](double value) { return rounds_up ? std::ceil(value) : value; };
  const auto log = [=](double size) { return whole(log_of(size)); };
  const auto of_product = [=](const Bound& product) {
    const std::array bases = {n, log(n), log(log(n)), log_star(n), m, log(m), n + m, log(n + m), p};
    double value = 1;
    for (std::size_t i = 0; i < bases.size(); ++i) {
      const int power = product.*detail::bound_powers[i];
      if (power != 0) value *= std::pow(bases[i], static_cast<double>(power) / product.root);
    }
    // A quotient of whole numbers may come out just above one.
    return rounds_up ? std::ceil(value * (1 - 0x1p-48)) : value;
  };
  const auto join = [=](BoundOperation operation, double a, double b) {
    if (operation == BoundOperation::sum) return a + b;
    if (operation == BoundOperation::least) return std::min(a, b);
    return operation == BoundOperation::product ? a * b : whole(a / std::max(b, 0x1p-500));
  };
  return std::max(1.0, evaluate(bound, of_product, join));
}

Bound logarithm_of(const Bound& size) {
  if (size.n_power > 0) return bounds::log_n;
  return size.log_power > 0 ? bounds::log_log_n : bounds::constant;
}

}  // namespace

double Bound::at(std::size_t n) const { return at(n, n); }

double Bound::at(std::size_t n, std::size_t m) const {
  return value_of(*this, static_cast<double>(n), static_cast<double>(m), 1, false);
}

std::string Bound::text() const {
  return evaluate(*this, product_text,
                  [](BoundOperation operation, const std::string& a, const std::string& b) {
                    if (operation == BoundOperation::sum) return a + " + " + b;
                    if (operation == BoundOperation::least) return fmt::format("min({}, {})", a, b);
                    if (operation == BoundOperation::product)
                      return as_factor(a) + " " + as_factor(b);
                    return as_factor(a) + " / " + as_factor(b);
                  });
}

double detail::whole_value(const Bound& bound, std::size_t n, std::size_t p) {
  const auto size = static_cast<double>(std::max<std::size_t>(n, 1));
  return value_of(bound, size, size, static_cast<double>(p), true);
}

Bound detail::order_of(const Bound& bound, const Bound& size, const Bound& processors) {
  const Bound log = logarithm_of(size);
  const Bound log_star = size == bounds::constant ? size : bounds::log_star_n;
  const std::array bases = {size, log, logarithm_of(log), log_star, size, log,
                            size, log, processors};
  const auto of_product = [&](const Bound& product) {
    Bound order;
    for (std::size_t i = 0; i < bases.size(); ++i) {
      const int power = product.*bound_powers[i];
      if (power != 0) order = times_power(order, bases[i], power, product.root);
    }
    return order;
  };
  const Bound order = evaluate(bound, of_product, [](BoundOperation operation, auto a, auto b) {
    if (operation == BoundOperation::product) return a * b;
    if (operation == BoundOperation::quotient) return a / b;
    return outgrows(a, b) == (operation == BoundOperation::sum) ? a : b;
  });
  return outgrows(order, bounds::constant) ? order : bounds::constant;
}

bool detail::outgrows(const Bound& a, const Bound& b) {
  for (const auto power : bound_powers) {
    const std::int64_t excess = std::int64_t{a.*power} * b.root - std::int64_t{b.*power} * a.root;
    if (excess != 0) return excess > 0;
  }
  return false;
}

}  // namespace lockstep
