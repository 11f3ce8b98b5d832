// Included by what needs each operation on doubles rounded as IEEE 754 says, with its infinities
// and NaNs. It refuses to compile otherwise.
#pragma once

#include <cfloat>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) || \
    defined(__RECIPROCAL_MATH__)
#error "Lockstep's predicates need strict arithmetic: compile this file with -fno-fast-math"
#elif FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16
#error "Lockstep's predicates need strict arithmetic: compile this file with -msse2 -mfpmath=sse"
#elif defined(__clang__) && defined(__x86_64__)
// Clang has no macro for the parts of -ffast-math, but refuses this pragma under any of them.
#pragma float_control(push)
#pragma float_control(except, on)  // Lockstep's predicates need strict arithmetic: -fno-fast-math
#pragma float_control(pop)
#endif

namespace lockstep::detail {

static_assert(sizeof(0.1) == sizeof(double),
              "Lockstep's predicates need strict arithmetic: drop -fsingle-precision-constant");

/// In place of `std::isnan` and `std::isfinite`. Where those are not inlined, the linker may take
/// them from a file of the user's that was compiled with -ffast-math, and there they test nothing.
constexpr bool is_nan(double value) { return __builtin_isnan(value); }
constexpr bool is_finite(double value) { return __builtin_isfinite(value); }

}  // namespace lockstep::detail
