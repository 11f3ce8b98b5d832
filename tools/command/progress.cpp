#include "command/progress.hpp"

#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <system_error>

#include "command/registry.hpp"

namespace lockstep::tools {

Progress::Progress() {
  if (isatty(STDERR_FILENO) != 1) return;
  try {
    drawer_ = std::thread([this] { redraw_until_done(); });
  } catch (const std::system_error&) {  // No thread can start, and the work needs none.
  }
}

Progress::~Progress() {
  if (!drawer_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    done_ = true;
  }
  wake_.notify_one();
  drawer_.join();
}

void Progress::show(const std::string& activity) {
  const std::lock_guard lock(mutex_);
  activity_ = activity;
}

void Progress::show_count(const std::string& count) {
  const std::lock_guard lock(mutex_);
  count_ = count + "  ";
}

void Progress::redraw_until_done() {
  const Stopwatch watch;
  bool drawn = false;
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, std::chrono::milliseconds(300), [this] { return done_; })) {
    // A line that wrapped could not be erased, so it stays within 80 columns.
    std::fprintf(stderr, "\r\033[K%5.1f s  %.68s", watch.milliseconds() / 1000,
                 (count_ + activity_).c_str());
    drawn = true;
  }
  if (drawn) std::fputs("\r\033[K", stderr);
}

}  // namespace lockstep::tools
