// Compiles a piece of a step for several instruction sets, and chooses among them at run time.
// All give the same bits, as lanes round like scalars and fused multiply-add is off.
#pragma once

#include <algorithm>
#include <atomic>
#include <type_traits>

#include <lockstep/pram/native.hpp>

namespace lockstep::detail {

enum class InstructionSet { baseline, avx2, avx512 };

inline InstructionSet widest_instruction_set() {
#ifdef __x86_64__
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq")) {
    return InstructionSet::avx512;
  }
  if (__builtin_cpu_supports("avx2")) return InstructionSet::avx2;
#endif
  return InstructionSet::baseline;
}

/// Tests and benchmarks may lower it.
inline std::atomic<InstructionSet> chosen_instruction_set = widest_instruction_set();

template <class Work>
[[gnu::flatten, gnu::noinline]] auto with_baseline(const Work& work) {
  return work();
}

#ifdef __x86_64__
template <class Work>
[[gnu::flatten, gnu::target("avx2")]] auto with_avx2(const Work& work) {
  return work();
}

template <class Work>
[[gnu::flatten, gnu::target("avx512f,avx512vl,avx512dq")]] auto with_avx512(const Work& work) {
  return work();
}
#endif

/// Returns `work()`. A simulated processor spends its time on checks, so it has one version.
template <class Cpu, class Work>
auto vectorised(const Work& work) {
#ifdef __x86_64__
  if constexpr (std::is_same_v<Cpu, Native::Cpu>) {
    const InstructionSet chosen = chosen_instruction_set.load(std::memory_order_relaxed);
    if (chosen == InstructionSet::avx512) return with_avx512(work);
    if (chosen == InstructionSet::avx2) return with_avx2(work);
  }
#endif
  return with_baseline(work);
}

}  // namespace lockstep::detail
