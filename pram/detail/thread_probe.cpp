#include <lockstep/pram/detail/thread_probe.hpp>

#include <pthread.h>
#include <sys/mman.h>
#ifdef __linux__
#include <sys/syscall.h>
#include <unistd.h>
#endif

#include <algorithm>
#include <cctype>
#include <charconv>
#include <chrono>
#include <cstdlib>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace lockstep::detail {
namespace {

struct Probe {
  std::mutex* gate = nullptr;
  pthread_t thread{};
  long task = 0;
  void* stack = nullptr;
};

void* wait_at_gate(void* argument) {
  Probe& probe = *static_cast<Probe*>(argument);
#ifdef __linux__
  probe.task = syscall(SYS_gettid);
#endif
  const std::scoped_lock passing(*probe.gate);
  return nullptr;
}

#ifdef __GLIBC__

/// Polls, because a core that went to sleep takes longer to wake than the whole trial.
void await_end(const Probe& probe) {
  using Clock = std::chrono::steady_clock;
  const auto deadline = Clock::now() + std::chrono::milliseconds(100);
  const auto poll_until = [&](const auto& is_done) {
    while (!is_done()) {
      if (Clock::now() > deadline) return false;
      std::this_thread::yield();
    }
    return true;
  };
  if (!poll_until([&] { return pthread_tryjoin_np(probe.thread, nullptr) == 0; })) {
    pthread_join(probe.thread, nullptr);
  }
  // A joined thread counts against the limits for a moment longer; under a debugger, for any time.
  poll_until([&] { return syscall(SYS_tgkill, getpid(), probe.task, 0) != 0; });
}

#else

void await_end(const Probe& probe) { pthread_join(probe.thread, nullptr); }

#endif

std::size_t workers_stack_bytes() {
  constexpr std::size_t guard_and_padding = 64U << 10U;
  for (const char* name : {"OMP_STACKSIZE", "GOMP_STACKSIZE"}) {
    const char* setting = std::getenv(name);
    if (const auto bytes = stack_bytes(setting == nullptr ? "" : setting)) {
      return *bytes + guard_and_padding;
    }
  }
  std::size_t bytes = 0;
  if (pthread_attr_t attributes; pthread_attr_init(&attributes) == 0) {
    pthread_attr_getstacksize(&attributes, &bytes);
    pthread_attr_destroy(&attributes);
  }
  return bytes + guard_and_padding;
}

/// The C library would keep a stack of its own making, and reuse it only for one of no greater
/// size. LLVM's OpenMP asks for slightly more, and would find the room taken.
bool start(Probe& probe, std::size_t bytes) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  probe.stack = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  const bool has_started = probe.stack != MAP_FAILED &&
                           pthread_attr_setstack(&attributes, probe.stack, bytes) == 0 &&
                           pthread_create(&probe.thread, &attributes, wait_at_gate, &probe) == 0;
  if (!has_started && probe.stack != MAP_FAILED) munmap(probe.stack, bytes);
  pthread_attr_destroy(&attributes);
  return has_started;
}

}  // namespace

std::optional<std::size_t> stack_bytes(std::string_view setting) {
  std::string text;
  for (const unsigned char c : setting) {
    if (std::isspace(c) == 0 && c != '+') text += static_cast<char>(std::tolower(c));
  }
  std::size_t count = 0;
  const auto [unit, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  const std::size_t power = std::string_view("bkmg").find(*unit == '\0' ? 'k' : *unit);
  if (error != std::errc() || power == std::string_view::npos) return std::nullopt;
  if (std::string_view(unit).size() > 1) return std::nullopt;
  return count << (10 * power);
}

std::size_t startable_threads(std::size_t wanted) {
  const std::size_t bytes = workers_stack_bytes();
  std::mutex gate;
  std::vector<Probe> probes(wanted, {&gate});

  std::unique_lock closed(gate);
  const auto refused = std::find_if(probes.begin(), probes.end(),
                                    [&](Probe& probe) { return !start(probe, bytes); });
  closed.unlock();
  std::for_each(probes.begin(), refused, [&](const Probe& probe) {
    await_end(probe);
    munmap(probe.stack, bytes);
  });
  return static_cast<std::size_t>(refused - probes.begin());
}

}  // namespace lockstep::detail
