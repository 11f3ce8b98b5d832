// The options that record a simulated run: --trace and its filters.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include <lockstep/pram/trace.hpp>

#include "cli/command.hpp"

namespace lockstep::tools {

/// Reads "A:B", "A:", ":B" or "A"; empty text gives nothing. An error names `option`.
std::optional<NumberRange> parse_range(std::string_view option, std::string_view text);

class RecordingOptions {
 public:
  void declare(Arguments& arguments);

  /// Whether --trace was given. Throws if only its filters were.
  [[nodiscard]] bool wanted() const;

  /// Runs `work` on a recording simulator. The file appears if the run finishes or has a conflict.
  Cost record(std::size_t processors, Model model, TraceOptions options,
              const std::function<void(Simulator&)>& work) const;

 private:
  [[nodiscard]] TraceFilter filter() const;

  std::string path_;
  std::string level_ = "accesses";
  std::string phase_;
  std::string steps_;
  std::string processors_;
  std::uint64_t limit_mib_ = 0;
};

}  // namespace lockstep::tools
