// The C library is compiled without the hooks, so its loops over memory and its allocator report
// here. The linker's --wrap sends the first kind here, and the second replace glibc's functions.
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include <lockstep/pram/audit/watch.hpp>

extern "C" {
void* __real_memcpy(void* to, const void* from, std::size_t bytes);
void* __real_memmove(void* to, const void* from, std::size_t bytes);
void* __real_memset(void* to, int value, std::size_t bytes);
int __real_memcmp(const void* a, const void* b, std::size_t bytes);
void* __real_memchr(const void* memory, int value, std::size_t bytes);
std::size_t __real_strlen(const char* text);
int __real___cxa_guard_acquire(void* guard);
void __real___cxa_guard_release(void* guard);
void __real___cxa_guard_abort(void* guard);

void* __libc_malloc(std::size_t bytes);
void* __libc_calloc(std::size_t count, std::size_t bytes);
void* __libc_realloc(void* memory, std::size_t bytes);
void* __libc_memalign(std::size_t alignment, std::size_t bytes);
void __libc_free(void* memory);
}

namespace lockstep::detail {
namespace {

/// A turn for each word.
void report_loop(const void* caller, const void* read, const void* written, std::size_t bytes) {
  if (read != nullptr) report_read(read, bytes);
  if (written != nullptr) report_write(written, bytes);
  report_turns(caller, 1 + bytes / sizeof(std::uint64_t));
}

void* report_allocation(void* memory, std::size_t bytes) {
  if (const Report report; report.in_task() && memory != nullptr) {
    report->memory.allocated(address_of(memory), bytes, report->bounded_depth > 0);
  }
  return memory;
}

void report_release(void* memory) {
  if (const Report report; report.in_task()) report->memory.freed(address_of(memory));
}

}  // namespace

extern "C" {

void* __wrap_memcpy(void* to, const void* from, std::size_t bytes) {
  report_loop(__builtin_return_address(0), from, to, bytes);
  return __real_memcpy(to, from, bytes);
}
void* __wrap_memmove(void* to, const void* from, std::size_t bytes) {
  report_loop(__builtin_return_address(0), from, to, bytes);
  return __real_memmove(to, from, bytes);
}
void* __wrap_memset(void* to, int value, std::size_t bytes) {
  report_loop(__builtin_return_address(0), nullptr, to, bytes);
  return __real_memset(to, value, bytes);
}
int __wrap_memcmp(const void* a, const void* b, std::size_t bytes) {
  report_read(a, bytes);
  report_loop(__builtin_return_address(0), b, nullptr, bytes);
  return __real_memcmp(a, b, bytes);
}
void* __wrap_memchr(const void* memory, int value, std::size_t bytes) {
  void* found = __real_memchr(memory, value, bytes);
  report_loop(__builtin_return_address(0), memory, nullptr,
              found == nullptr ? bytes : address_of(found) - address_of(memory));
  return found;
}
std::size_t __wrap_strlen(const char* text) {
  const std::size_t length = __real_strlen(text);
  report_loop(__builtin_return_address(0), text, nullptr, length);
  return length;
}

// Clang calls the first three by these names.
[[gnu::alias("__wrap_memcpy")]] void* __tsan_memcpy(void*, const void*, std::size_t);
[[gnu::alias("__wrap_memmove")]] void* __tsan_memmove(void*, const void*, std::size_t);
[[gnu::alias("__wrap_memset")]] void* __tsan_memset(void*, int, std::size_t);

// A static constant gets its value once, in whichever task comes to it first.
int __wrap___cxa_guard_acquire(void* guard) {
  const int is_first = __real___cxa_guard_acquire(guard);
  if (is_first != 0) ++unwatched_depth;
  return is_first;
}
void __wrap___cxa_guard_release(void* guard) {
  --unwatched_depth;
  __real___cxa_guard_release(guard);
}
void __wrap___cxa_guard_abort(void* guard) {
  --unwatched_depth;
  __real___cxa_guard_abort(guard);
}

void* malloc(std::size_t bytes) noexcept { return report_allocation(__libc_malloc(bytes), bytes); }
void* calloc(std::size_t count, std::size_t bytes) noexcept {
  return report_allocation(__libc_calloc(count, bytes), count * bytes);
}
void* realloc(void* memory, std::size_t bytes) noexcept {
  report_release(memory);
  return report_allocation(__libc_realloc(memory, bytes), bytes);
}
void* aligned_alloc(std::size_t alignment, std::size_t bytes) noexcept {
  return report_allocation(__libc_memalign(alignment, bytes), bytes);
}
int posix_memalign(void** memory, std::size_t alignment, std::size_t bytes) noexcept {
  *memory = report_allocation(__libc_memalign(alignment, bytes), bytes);
  return *memory == nullptr ? ENOMEM : 0;
}
void free(void* memory) noexcept {
  report_release(memory);
  __libc_free(memory);
}

}  // extern "C"
}  // namespace lockstep::detail
