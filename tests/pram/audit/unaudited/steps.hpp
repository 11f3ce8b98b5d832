#pragma once

#include <lockstep/pram/machine.hpp>

namespace lockstep::testing {

void negate_without_audit(Simulator& machine, const Array<long>& keys);

}  // namespace lockstep::testing
