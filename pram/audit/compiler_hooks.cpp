// The calls that -fsanitize=thread and -fsanitize-coverage=trace-pc put before each load, store and
// basic block. These stand in for the sanitizers' own libraries, which are not linked.
#include <cstddef>
#include <cstdint>

#include <lockstep/pram/audit/watch.hpp>

using lockstep::detail::report_read;
using lockstep::detail::report_write;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and parts of names.
#define LOCKSTEP_ACCESS_HOOKS(bytes)                                              \
  void __tsan_read##bytes(void* memory) { report_read(memory, bytes); }           \
  void __tsan_write##bytes(void* memory) { report_write(memory, bytes); }         \
  void __tsan_unaligned_read##bytes(void* memory) { report_read(memory, bytes); } \
  void __tsan_unaligned_write##bytes(void* memory) { report_write(memory, bytes); }

// An atomic operation is replaced by its hook. The strongest order is right for any that was asked.
#define LOCKSTEP_UPDATE_HOOK(bits, T, name, builtin)                 \
  T __tsan_atomic##bits##_##name(volatile T* memory, T value, int) { \
    report_write(memory, sizeof(T));                                 \
    return builtin(memory, value, __ATOMIC_SEQ_CST);                 \
  }

#define LOCKSTEP_EXCHANGE_HOOK(bits, T, strength)                                                 \
  int __tsan_atomic##bits##_compare_exchange_##strength(volatile T* memory, T* expected, T value, \
                                                        int, int) {                               \
    report_write(memory, sizeof(T));                                                              \
    return __atomic_compare_exchange_n(memory, expected, value, false, __ATOMIC_SEQ_CST,          \
                                       __ATOMIC_SEQ_CST);                                         \
  }

#define LOCKSTEP_ATOMIC_HOOKS(bits, T)                                                       \
  T __tsan_atomic##bits##_load(const volatile T* memory, int) {                              \
    report_read(memory, sizeof(T));                                                          \
    return __atomic_load_n(memory, __ATOMIC_SEQ_CST);                                        \
  }                                                                                          \
  void __tsan_atomic##bits##_store(volatile T* memory, T value, int) {                       \
    report_write(memory, sizeof(T));                                                         \
    __atomic_store_n(memory, value, __ATOMIC_SEQ_CST);                                       \
  }                                                                                          \
  LOCKSTEP_UPDATE_HOOK(bits, T, exchange, __atomic_exchange_n)                               \
  LOCKSTEP_UPDATE_HOOK(bits, T, fetch_add, __atomic_fetch_add)                               \
  LOCKSTEP_UPDATE_HOOK(bits, T, fetch_sub, __atomic_fetch_sub)                               \
  LOCKSTEP_UPDATE_HOOK(bits, T, fetch_and, __atomic_fetch_and)                               \
  LOCKSTEP_UPDATE_HOOK(bits, T, fetch_or, __atomic_fetch_or)                                 \
  LOCKSTEP_UPDATE_HOOK(bits, T, fetch_xor, __atomic_fetch_xor)                               \
  LOCKSTEP_UPDATE_HOOK(bits, T, fetch_nand, __atomic_fetch_nand)                             \
  LOCKSTEP_EXCHANGE_HOOK(bits, T, strong)                                                    \
  LOCKSTEP_EXCHANGE_HOOK(bits, T, weak)                                                      \
  T __tsan_atomic##bits##_compare_exchange_val(volatile T* memory, T expected, T value, int, \
                                               int) {                                        \
    __tsan_atomic##bits##_compare_exchange_strong(memory, &expected, value, 0, 0);           \
    return expected;                                                                         \
  }
// NOLINTEND(bugprone-macro-parentheses)

extern "C" {

/// Runs before the other constructors of each file that has the hooks.
void __tsan_init() { lockstep::detail::enable_audit(); }

void __sanitizer_cov_trace_pc() { lockstep::detail::report_turns(__builtin_return_address(0), 1); }

LOCKSTEP_ACCESS_HOOKS(1)
LOCKSTEP_ACCESS_HOOKS(2)
LOCKSTEP_ACCESS_HOOKS(4)
LOCKSTEP_ACCESS_HOOKS(8)
LOCKSTEP_ACCESS_HOOKS(16)

void __tsan_read_range(void* memory, std::size_t bytes) { report_read(memory, bytes); }
void __tsan_write_range(void* memory, std::size_t bytes) { report_write(memory, bytes); }
void __tsan_vptr_read(void* memory) { report_read(memory, sizeof(void*)); }
void __tsan_vptr_update(void* memory, void* /*value*/) { report_write(memory, sizeof(void*)); }

LOCKSTEP_ATOMIC_HOOKS(8, std::uint8_t)
LOCKSTEP_ATOMIC_HOOKS(16, std::uint16_t)
LOCKSTEP_ATOMIC_HOOKS(32, std::uint32_t)
LOCKSTEP_ATOMIC_HOOKS(64, std::uint64_t)

void __tsan_atomic_thread_fence(int /*order*/) { __atomic_thread_fence(__ATOMIC_SEQ_CST); }
void __tsan_atomic_signal_fence(int /*order*/) { __atomic_signal_fence(__ATOMIC_SEQ_CST); }
void __tsan_func_entry(void* /*caller*/) {}
void __tsan_func_exit() {}

}  // extern "C"
