// Exact arithmetic with +, −, × and square roots, for what the filters leave open.
//
// A number is a binary fraction, or a + b√r with a, b and r built from earlier roots only. Its sign
// follows from those of a, b and a² − b²r. So a zero costs no more than any other value, whereas
// number types that refine an approximation are slowest there, and degenerate input is full of
// zeros.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <lockstep/geometry/numbers/ball.hpp>

namespace lockstep::detail {

struct ExactNode;
struct ExactRoot;

/// Belongs to one `ExactField`, and so to one thread.
class Exact {
 public:
  Exact() = default;
  /// Becomes one of the node's holders.
  explicit Exact(ExactNode* node);
  Exact(const Exact& other) : Exact(other.node_) {}
  Exact(Exact&& other) noexcept : node_(std::exchange(other.node_, nullptr)) {}
  Exact& operator=(Exact other) noexcept {
    std::swap(node_, other.node_);
    return *this;
  }
  ~Exact() {
    if (node_ != nullptr) let_go();
  }

  friend Exact operator-(const Exact& a);
  friend Exact operator+(const Exact& a, const Exact& b);
  friend Exact operator-(const Exact& a, const Exact& b);
  friend Exact operator*(const Exact& a, const Exact& b);
  /// Rounded to a double. `b` must not be zero.
  friend Ball operator/(const Exact& a, const Exact& b);

  /// Null for a plain zero.
  [[nodiscard]] const ExactNode* node() const { return node_; }

 private:
  void let_go() noexcept;

  ExactNode* node_ = nullptr;
};

/// Has the interface of `Filter`, and is always certain.
class ExactField {
 public:
  using Number = Exact;

  static Exact number(double value);
  static Sign sign(const Exact& value);
  Exact sqrt(const Exact& value);
  static constexpr bool certain() { return true; }

 private:
  std::vector<std::shared_ptr<const ExactRoot>> roots_;
};

}  // namespace lockstep::detail
