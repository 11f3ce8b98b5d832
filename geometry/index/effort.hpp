// The count of work by which searches are rationed. It is the same on every machine.
#pragma once

#include <algorithm>
#include <cstdint>

#include <lockstep/geometry/index/box_tree.hpp>

namespace lockstep::detail {

/// The unit of the work budget: about eight distances, such as those to the children of a node.
using Effort = std::int64_t;
inline constexpr Effort endless_effort = Effort{1} << 60U;

/// A site, and its squared distance.
struct NearSite {
  double squared = unbounded;
  Index site = no_index;
};

/// Spaces out the tries of a short cut that keeps failing.
class BackOff {
 public:
  bool is_due() {
    if (wait_ == 0) return true;
    --wait_;
    return false;
  }
  [[nodiscard]] bool has_succeeded() const { return has_succeeded_; }  ///< At the last try.
  void record(bool succeeded) {
    has_succeeded_ = succeeded;
    wait_ = succeeded ? 0 : next_wait_;
    next_wait_ = succeeded ? 0 : std::min(2 * next_wait_ + 1, 1023U);
  }

 private:
  bool has_succeeded_ = false;
  unsigned wait_ = 0;
  unsigned next_wait_ = 0;
};

template <class Cpu>
class EffortMeter {
 public:
  explicit EffortMeter(Cpu& cpu) : cpu_(cpu) {}

  /// Searches give up once this much more has been spent.
  void allow(Effort effort) { allowed_ = spent_ + effort; }
  void spend(Effort effort = 1) {
    cpu_.charge(fan_out);
    spent_ += effort;
  }
  [[nodiscard]] Effort spent() const { return spent_; }
  [[nodiscard]] Effort left() const { return allowed_ - spent_; }
  [[nodiscard]] bool exhausted() const { return spent_ >= allowed_; }
  [[nodiscard]] Cpu& cpu() const { return cpu_; }

 private:
  Cpu& cpu_;
  Effort spent_ = 0;
  Effort allowed_ = 0;
};

}  // namespace lockstep::detail
