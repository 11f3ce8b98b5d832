// The options that record a simulated run: --trace, --html and their filters.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include <lockstep/pram/trace.hpp>

#include "command/arguments.hpp"

namespace lockstep::tools {

/// Reads "A:B", "A:", ":B" or "A"; empty text gives nothing. An error names `option`.
std::optional<NumberRange> parse_range(std::string_view option, std::string_view text);

class RecordingOptions {
 public:
  /// Where the lines around each step come from.
  static inline std::string (*source_of)(const std::string& file) = read_source_file;

  void declare(Arguments& arguments);

  /// Whether --trace or --html was given. Throws if only their filters were.
  [[nodiscard]] bool wanted() const;

  /// Runs `work` on a recording simulator. Files appear if the run finishes or has a conflict.
  Cost record(std::size_t processors, Model model, TraceOptions options,
              const std::function<void(Simulator&)>& work) const;

 private:
  [[nodiscard]] TraceFilter filter() const;
  void warn_of_gaps(const TraceRecorder& recorder, const TraceOptions& options) const;

  std::string path_;
  std::string html_;
  bool omits_source_ = false;
  std::string level_ = "accesses";
  std::string phase_;
  std::string steps_;
  std::string processors_;
  std::uint64_t limit_mib_ = 0;
};

}  // namespace lockstep::tools
