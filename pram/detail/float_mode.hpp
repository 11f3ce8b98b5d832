// How a thread rounds, whether it flushes tiny numbers to zero, and which operations trap. The
// program around Lockstep chooses these: linking it with -ffast-math turns flushing on.
#pragma once

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include <cfenv>

namespace lockstep::detail {

struct FloatMode {
  static FloatMode current() {
    FloatMode mode;
    std::fegetenv(&mode.environment);
    return mode;
  }

  std::fenv_t environment;
};

/// Sets this thread's mode until it goes out of scope.
class [[nodiscard]] FloatModeScope {
 public:
  /// The mode of IEEE 754: round to nearest, flush nothing, trap nothing.
  FloatModeScope() { std::fesetenv(FE_DFL_ENV); }
  explicit FloatModeScope(const FloatMode& mode) { std::fesetenv(&mode.environment); }
  ~FloatModeScope() { std::fesetenv(&before_.environment); }
  FloatModeScope(const FloatModeScope&) = delete;
  FloatModeScope& operator=(const FloatModeScope&) = delete;

 private:
  FloatMode before_ = FloatMode::current();
};

#ifdef __x86_64__
/// The same for code without `long double`. It spares the old floating-point unit, whose mode takes
/// as long to save and set as a small pair takes to measure.
class [[nodiscard]] DoubleModeScope {
 public:
  DoubleModeScope() {
    if ((before_ & ~_MM_EXCEPT_MASK) != _MM_MASK_MASK) _mm_setcsr(_MM_MASK_MASK);
  }
  ~DoubleModeScope() { _mm_setcsr(before_); }
  DoubleModeScope(const DoubleModeScope&) = delete;
  DoubleModeScope& operator=(const DoubleModeScope&) = delete;

 private:
  unsigned before_ = _mm_getcsr();
};
#else
using DoubleModeScope = FloatModeScope;
#endif

}  // namespace lockstep::detail
