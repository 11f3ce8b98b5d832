// Tells the audit that a piece of code takes constant time and memory, whatever its loops suggest.
#pragma once

namespace lockstep {

namespace detail {
void begin_bounded_cost(const char* name);
void end_bounded_cost();
}  // namespace detail

/// `const BoundedCost declared("exact sign");` covers the rest of its scope. The audit then leaves
/// the loops and the private memory there out of its verdict, still checks the writes, and lists
/// the name with the longest call in its report. Without the audit it compiles to nothing.
class BoundedCost {
 public:
  // Always inlined, so that a linker cannot pair one half with the other half of a plain build.
#ifdef LOCKSTEP_AUDIT
  [[gnu::always_inline]] explicit BoundedCost(const char* name) {
    detail::begin_bounded_cost(name);
  }
  [[gnu::always_inline]] ~BoundedCost() { detail::end_bounded_cost(); }
#else
  [[gnu::always_inline]] explicit BoundedCost(const char* /*name*/) {}
#endif
  BoundedCost(const BoundedCost&) = delete;
  BoundedCost& operator=(const BoundedCost&) = delete;
};

}  // namespace lockstep
