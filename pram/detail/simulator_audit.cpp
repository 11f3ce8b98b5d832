// The simulator's calls from code that is compiled with the audit. They stand here so that the
// compiler's hooks are not in them, and all that the hooks report is the program's own doing.
#include <cstring>

#include <lockstep/pram/detail/auditor.hpp>
#include <lockstep/pram/simulator.hpp>

namespace lockstep {

constinit detail::MakeAuditor detail::make_auditor = nullptr;

void Simulator::answer_is_ready() {
  const detail::Unwatched unwatched;
  if (auditor_) auditor_->control_took_effect(detail::the_answer, 0);
}

const detail::AuditRecord* Simulator::audit_record() const {
  return auditor_ ? &auditor_->record() : nullptr;
}

void detail::SimulatedCpu::audited_charge(std::size_t ticks) {
  clock_ += ticks;
  if (ticks > 0 && machine_->auditor_) machine_->auditor_->ticked();
}

void detail::SimulatedCpu::audited_read(ArrayView array, std::size_t index, void* value) {
  const Unwatched unwatched;
  inspect(machine_, {Operation::read, array, index, nullptr, task_, clock_});
  std::memcpy(value, array.storage->info.cell(index), array.storage->info.cell_bytes);
  audited_charge(1);
}

void detail::SimulatedCpu::audited_write(ArrayView array, std::size_t index, const void* value,
                                         bool contended) {
  const Unwatched unwatched;
  if (inspect(machine_, {Operation::write, array, index, value, task_, clock_, contended})) {
    const std::size_t bytes = array.storage->info.cell_bytes;
    std::memcpy(static_cast<std::byte*>(array.storage->cells.get()) + index * bytes, value, bytes);
  }
  audited_charge(1);
}

}  // namespace lockstep
