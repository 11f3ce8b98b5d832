#pragma once

#include <cstddef>
#include <initializer_list>

#include <gtest/gtest.h>

#include <lockstep/pram/machine.hpp>

namespace lockstep::testing {

/// Runs `check(machine)` on simulators of few and of many processors, natively, and on a
/// simulator that cuts the work as the native machine does.
template <class Check>
void on_every_machine(const Check& check, Model model = Model::crew) {
  for (const std::size_t processors : {3, 1 << 20}) {
    SCOPED_TRACE(::testing::Message() << processors << " simulated processors");
    Simulator machine(processors, model);
    check(machine);
  }
  Native machine(3);
  {
    SCOPED_TRACE("simulated like the native machine");
    Simulator twin(machine.processors(), model);
    twin.set_task_grain(Native::grain());
    check(twin);
  }
  SCOPED_TRACE("native");
  check(machine);
}

}  // namespace lockstep::testing
