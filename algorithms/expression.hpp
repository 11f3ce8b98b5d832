// Arithmetic expressions as trees in shared memory.
#pragma once

#include <cstdint>

#include <lockstep/pram/cell.hpp>

namespace lockstep {

enum class Operator : std::uint8_t { leaf, plus, minus, times };

template <Cell T>
struct ExpressionNode {
  Operator operation = Operator::leaf;
  Index left = no_index;
  Index right = no_index;
  T value{};  ///< Of a leaf.
  LOCKSTEP_FIELDS(operation, left, right, value)
};

namespace detail {

/// What a node's value x becomes on its way to its parent: scale · x + shift.
template <Cell T>
struct EdgeFunction {
  T scale;
  T shift;
  LOCKSTEP_FIELDS(scale, shift)

  T operator()(const T& x) const { return scale * x + shift; }

  /// This function, and then `operation` with the constant `other` on the given side.
  [[nodiscard]] EdgeFunction with(Operator operation, const T& other, bool other_is_left) const {
    if (operation == Operator::times) return {scale * other, shift * other};
    if (operation == Operator::plus) return {scale, shift + other};
    return other_is_left ? EdgeFunction{T{0} - scale, other - shift}
                         : EdgeFunction{scale, shift - other};
  }
};

}  // namespace detail
}  // namespace lockstep
