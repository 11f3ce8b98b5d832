// The report with which the simulator stops a run that breaks the machine's rules.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep {

/// Stands for the control code where a processor or task number is expected.
inline constexpr std::int64_t control_code = -1;

enum class Operation { read, write };

struct Conflict {
  enum class Kind { write_write, read_write, read_read, uninitialized_read, out_of_range };

  struct Party {
    std::int64_t processor = control_code;
    std::int64_t task = control_code;
    Operation operation = Operation::read;
    std::string value;  ///< As JSON; "null" for a read that was stopped before it got one.
  };

  /// Where the two parties are in different groups.
  struct Fork {
    std::string label;
    std::string source;
    std::array<std::uint64_t, 2> groups{};
    std::array<std::uint64_t, 2> steps{};  ///< For control code, the number of the next step.
  };

  Kind kind = Kind::write_write;
  std::uint64_t step = 0;
  std::string label;
  std::string source;  ///< "file:line" of the step; empty for control code.
  std::string array;
  std::size_t array_size = 0;
  std::size_t index = 0;
  std::vector<Party> parties;  ///< Two, or one where an access is wrong by itself.
  std::optional<Fork> fork{};
  std::string hint{};
};

/// For example "write-write".
std::string_view name_of(Conflict::Kind kind);
std::string to_json(const Conflict& conflict);
std::string to_text(const Conflict& conflict);

class ConflictError : public std::runtime_error {
 public:
  explicit ConflictError(Conflict conflict);
  [[nodiscard]] const Conflict& conflict() const { return conflict_; }

 private:
  Conflict conflict_;
};

/// A task wrote to memory that is neither a cell nor its own. Only the audit sees that.
class AuditError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace lockstep
