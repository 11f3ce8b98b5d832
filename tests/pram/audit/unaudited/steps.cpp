#include "steps.hpp"

namespace lockstep::testing {

void negate_without_audit(Simulator& machine, const Array<long>& keys) {
  machine.step("negate", keys.size(),
               [=](auto& cpu) { cpu.write(keys, cpu.id(), -cpu.read(keys, cpu.id())); });
}

}  // namespace lockstep::testing
