// What the simulator tells the audit. pram/audit/ implements it, for programs that link it.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include <lockstep/pram/detail/audit_record.hpp>
#include <lockstep/pram/detail/forks.hpp>
#include <lockstep/pram/step.hpp>

namespace lockstep::detail {

class SimulatedCpu;
struct SimulatedMemory;

using TaskBody = void (*)(const void* body, SimulatedCpu& cpu);

/// The event with which a program ends, if it says so.
inline constexpr std::string_view the_answer = "the answer";

class Auditor {
 public:
  virtual ~Auditor() = default;

  /// The control code so far has only made input.
  virtual void input_loaded() = 0;
  /// What the control code has done since the last such call can reach the machine in `event`, and
  /// so belongs to the program. It has moved `moved_cells` into the machine without a tick.
  virtual void control_took_effect(std::string_view event, std::size_t moved_cells) = 0;
  virtual void host_phase_opened() = 0;
  virtual void host_phase_closed() = 0;
  /// The running task, or else the control code, has paid at least one tick.
  virtual void ticked() = 0;

  virtual void step_began(const Label& label) = 0;
  /// Throws `AuditError` if the task wrote where it may not.
  virtual void run_task(TaskBody run, const void* body, SimulatedCpu& cpu) = 0;
  virtual void step_ended(std::size_t tasks) = 0;
  /// Throws `AuditError` if the group's control code wrote to a variable of the code around it.
  virtual void run_group(const Label& label, GroupBody body, std::size_t group) = 0;

  [[nodiscard]] virtual const AuditRecord& record() const = 0;
};

using MakeAuditor = std::unique_ptr<Auditor> (*)(const SimulatedMemory& memory);
/// Null unless the program links the audit.
extern constinit MakeAuditor make_auditor;

}  // namespace lockstep::detail
