// How a thread rounds, whether it flushes tiny numbers to zero, and which operations trap. The
// program around Lockstep chooses these: linking it with -ffast-math turns flushing on.
#pragma once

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

}  // namespace lockstep::detail
