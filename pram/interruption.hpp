// Ends long work early, at the request of another thread. It changes no count and no trace.
#pragma once

#include <atomic>
#include <exception>

namespace lockstep {

/// What interrupted work throws. Its machine cannot be used again.
class Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "the work was interrupted"; }
};

class Interruption {
 public:
  /// While it lasts, this thread's work heeds `heeded` in place of any earlier one, on every
  /// machine and on the threads that those use. Null heeds none.
  class [[nodiscard]] Scope {
   public:
    explicit Scope(const Interruption* heeded);
    ~Scope();
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    const Interruption* before_;
  };

  /// The one that this thread heeds, or null.
  static const Interruption* current();

  /// From any thread, or from a signal handler.
  void request() { is_requested_ = true; }
  /// Throws `Interrupted` once that is requested.
  void poll() const {
    if (is_requested_.load(std::memory_order_relaxed)) throw Interrupted();
  }

 private:
  std::atomic<bool> is_requested_ = false;
};

/// Polls the current interruption, if there is one. The machines do so between tasks, so only a
/// loop that can run long within one task, or outside a machine, has to call it.
void poll_interruption();

}  // namespace lockstep
