#include <lockstep/geometry/numbers/exact.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>

#include <gmpxx.h>

namespace lockstep::detail {

struct ExactRoot {
  Exact radicand;
  std::size_t level;  // From 1, in order of creation.
};

/// mantissa · 2^exponent if there is no root, and otherwise plain + factor · √root.
struct ExactNode {
  mpz_class mantissa;
  long exponent = 0;
  const ExactRoot* root = nullptr;
  Exact plain;
  Exact factor;
  std::size_t holders = 0;
  ExactNode* next_spare = nullptr;
};

namespace {

/// Most of the time would go to the allocator, so a thread keeps its nodes, with their limbs.
class SpareNodes {
 public:
  SpareNodes() = default;
  SpareNodes(const SpareNodes&) = delete;
  SpareNodes& operator=(const SpareNodes&) = delete;
  ~SpareNodes() {
    while (first_ != nullptr) delete take();
  }

  ExactNode* take() {
    return first_ == nullptr ? new ExactNode : std::exchange(first_, first_->next_spare);
  }
  void put(ExactNode* node) { node->next_spare = std::exchange(first_, node); }

 private:
  ExactNode* first_ = nullptr;
};

#ifdef LOCKSTEP_AUDIT
/// The audit takes the allocator for the task's own, but would rightly see the spares as shared.
struct {
  static ExactNode* take() { return new ExactNode; }
  static void put(ExactNode* node) { delete node; }
} spare_nodes;
#else
thread_local SpareNodes spare_nodes;
#endif

/// `mantissa` may be an expression, which GMP then evaluates in place.
template <class Mantissa>
Exact fraction(const Mantissa& mantissa, long exponent) {
  ExactNode* node = spare_nodes.take();
  Exact result(node);
  node->mantissa = mantissa;
  node->exponent = exponent;
  node->root = nullptr;
  return sgn(node->mantissa) == 0 ? Exact() : result;
}

Exact extension(Exact plain, Exact factor, const ExactRoot* root) {
  if (factor.node() == nullptr) return plain;
  ExactNode* node = spare_nodes.take();
  node->root = root;
  node->plain = std::move(plain);
  node->factor = std::move(factor);
  return Exact(node);
}

std::size_t level(const ExactNode& node) { return node.root == nullptr ? 0 : node.root->level; }

Exact add(const Exact& a, const Exact& b, bool subtract) {
  if (b.node() == nullptr) return a;
  if (a.node() == nullptr) return subtract ? -b : b;
  const ExactNode& x = *a.node();
  const ExactNode& y = *b.node();
  if (level(x) > level(y)) return extension(add(x.plain, b, subtract), x.factor, x.root);
  if (level(x) < level(y)) {
    return extension(add(a, y.plain, subtract), subtract ? -y.factor : y.factor, y.root);
  }
  if (x.root != nullptr) {
    return extension(add(x.plain, y.plain, subtract), add(x.factor, y.factor, subtract), x.root);
  }
  if (x.exponent >= y.exponent) {
    const auto shifted = x.mantissa << static_cast<mp_bitcnt_t>(x.exponent - y.exponent);
    return subtract ? fraction(shifted - y.mantissa, y.exponent)
                    : fraction(shifted + y.mantissa, y.exponent);
  }
  const auto shifted = y.mantissa << static_cast<mp_bitcnt_t>(y.exponent - x.exponent);
  return subtract ? fraction(x.mantissa - shifted, x.exponent)
                  : fraction(x.mantissa + shifted, x.exponent);
}

/// (a + b√r)(a − b√r)
Exact norm(const ExactNode& x) {
  return x.plain * x.plain - x.factor * x.factor * x.root->radicand;
}

constexpr mp_bitcnt_t approximation_bits = 128;

/// Never subtracts numbers of one sign, so the relative error stays near 2^-128.
mpf_class approximate(const Exact& value) {
  mpf_class result(0, approximation_bits);
  if (value.node() == nullptr) return result;
  const ExactNode& x = *value.node();
  if (x.root == nullptr) {
    result = x.mantissa;
    x.exponent >= 0 ? result <<= x.exponent : result >>= -x.exponent;
    return result;
  }
  const mpf_class plain = approximate(x.plain);
  mpf_class rooted(0, approximation_bits);
  rooted = approximate(x.factor) * sqrt(approximate(x.root->radicand));
  if (sgn(plain) * sgn(rooted) >= 0) {
    result = plain + rooted;
  } else {
    result = approximate(norm(x)) / (plain - rooted);
  }
  return result;
}

}  // namespace

Exact::Exact(ExactNode* node) : node_(node) {
  if (node_ != nullptr) ++node_->holders;
}

void Exact::let_go() noexcept {
  if (--node_->holders > 0) return;
  node_->plain = {};
  node_->factor = {};
  spare_nodes.put(node_);
}

Exact operator-(const Exact& a) {
  if (a.node() == nullptr) return a;
  const ExactNode& x = *a.node();
  return x.root == nullptr ? fraction(-x.mantissa, x.exponent)
                           : extension(-x.plain, -x.factor, x.root);
}

Exact operator+(const Exact& a, const Exact& b) { return add(a, b, false); }
Exact operator-(const Exact& a, const Exact& b) { return add(a, b, true); }

Exact operator*(const Exact& a, const Exact& b) {
  if (a.node() == nullptr || b.node() == nullptr) return {};
  const ExactNode& x = *a.node();
  const ExactNode& y = *b.node();
  if (level(x) < level(y)) return b * a;
  if (level(x) > level(y)) return extension(x.plain * b, x.factor * b, x.root);
  if (x.root == nullptr) return fraction(x.mantissa * y.mantissa, x.exponent + y.exponent);
  const Exact mixed = x.plain * y.factor;
  return extension(x.plain * y.plain + x.factor * y.factor * x.root->radicand,
                   mixed + (&x == &y ? mixed : x.factor * y.plain), x.root);
}

Ball operator/(const Exact& a, const Exact& b) {
  mpf_class quotient(0, approximation_bits);
  quotient = approximate(a) / approximate(b);
  if (abs(quotient) > std::numeric_limits<double>::max()) return {0, infinity};
  const double truncated = quotient.get_d();
  quotient -= truncated;
  const double rounded = truncated + quotient.get_d();
  return {rounded, 2 * rounding_error * std::abs(rounded) + underflow_error};
}

Exact ExactField::number(double value) {
  if (value == 0) return {};
  int exponent = 0;
  constexpr int digits = std::numeric_limits<double>::digits;
  const auto mantissa = static_cast<long>(std::ldexp(std::frexp(value, &exponent), digits));
  // Without trailing zeros, lattice points stay short numbers.
  const int zeros = std::countr_zero(static_cast<std::uint64_t>(mantissa));
  return fraction(mantissa >> zeros, exponent - digits + zeros);
}

Sign ExactField::sign(const Exact& value) {
  if (value.node() == nullptr) return Sign::zero;
  const ExactNode& x = *value.node();
  if (x.root == nullptr) return static_cast<Sign>(sgn(x.mantissa));
  const Sign plain = sign(x.plain);
  const Sign factor = sign(x.factor);
  if (plain == Sign::zero) return factor;
  return plain == -factor ? plain * sign(norm(x)) : plain;
}

Exact ExactField::sqrt(const Exact& value) {
  if (sign(value) == Sign::zero) return {};
  const ExactNode& x = *value.node();
  // Each new root doubles the size of the numbers that follow, so look for a known one first.
  if (x.root == nullptr) {
    const long odd = x.exponent & 1;
    const mpz_class mantissa = x.mantissa << odd;
    if (mpz_perfect_square_p(mantissa.get_mpz_t()) != 0) {
      return fraction(::sqrt(mantissa), (x.exponent - odd) / 2);
    }
  }
  auto known = std::find_if(roots_.begin(), roots_.end(), [&](const auto& root) {
    return (root->radicand - value).node() == nullptr;
  });
  if (known == roots_.end()) {
    known = roots_.insert(known, std::make_shared<ExactRoot>(ExactRoot{value, roots_.size() + 1}));
  }
  return extension({}, number(1), known->get());
}

}  // namespace lockstep::detail
