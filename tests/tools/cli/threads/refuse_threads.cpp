// Preloaded into a process, lets only its first ALLOWED_THREADS threads start.
#include <dlfcn.h>
#include <sys/types.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>

extern "C" int pthread_create(pthread_t* thread, const pthread_attr_t* attributes,
                              void* (*start)(void*), void* argument) noexcept {
  static std::atomic<long> left(std::strtol(std::getenv("ALLOWED_THREADS"), nullptr, 10));
  if (left-- <= 0) return EAGAIN;
  const auto create = reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, __func__));
  return create(thread, attributes, start, argument);
}
