// Writes a trace in the Trace Event Format, which Perfetto and chrome://tracing open.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>
#include <unordered_set>

#include "trace/selection.hpp"

namespace lockstep::trace {

/// Streams the accesses that match `query`, and all phases and steps. A tick is one microsecond.
class PerfettoWriter final : public Listener {
 public:
  PerfettoWriter(std::ostream& out, Query query);

  void accessed(Position at, const AccessRecord& access) override;
  void trace_ended(Position at) override;

 private:
  void event(const std::string& fields);
  void name_track(int process, std::int64_t track, const std::string& name);

  std::ostream& out_;
  Query query_;
  std::unordered_set<std::int64_t> named_processors_;
  bool empty_ = true;
};

}  // namespace lockstep::trace
