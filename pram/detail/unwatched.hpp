// Keeps the machine's own work from being taken for the program's by the audit.
#pragma once

namespace lockstep::detail {

/// How many `Unwatched` are alive on this thread.
extern constinit thread_local int unwatched_depth;

class Unwatched {
 public:
  Unwatched();
  ~Unwatched();
  Unwatched(const Unwatched&) = delete;
  Unwatched& operator=(const Unwatched&) = delete;
};

}  // namespace lockstep::detail
