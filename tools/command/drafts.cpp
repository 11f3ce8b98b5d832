#include "command/drafts.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <utility>

namespace lockstep::tools {
namespace {

/// Never freed, as a handler may be reading the list on another thread.
struct Draft {
  std::string path;
  const Draft* earlier;
};
std::atomic<const Draft*> latest_draft = nullptr;

/// The shell must still see that the signal ended the process.
void end_without_drafts(int signal) {
  remove_drafts();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void register_draft(std::string path) {
  latest_draft = new Draft{std::move(path), latest_draft};
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU}) {
    struct sigaction action {};
    // A signal that is ignored, as under nohup, or that a user's program handles, stays so.
    if (sigaction(signal, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
    action.sa_handler = end_without_drafts;
    sigaction(signal, &action, nullptr);
  }
}

void remove_drafts() noexcept {
  for (const Draft* draft = latest_draft; draft != nullptr; draft = draft->earlier) {
    unlink(draft->path.c_str());
  }
}

}  // namespace lockstep::tools
