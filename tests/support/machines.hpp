#pragma once

#include <cstddef>
#include <initializer_list>

#include <gtest/gtest.h>

#include <lockstep/pram/machine.hpp>

namespace lockstep::testing {

/// Runs `check(machine)` on simulators of few and of many processors, and natively.
template <class Check>
void on_every_machine(const Check& check, Model model = Model::crew) {
  for (const std::size_t processors : {3, 1 << 20}) {
    SCOPED_TRACE(::testing::Message() << processors << " simulated processors");
    Simulator machine(processors, model);
    check(machine);
  }
  SCOPED_TRACE("native");
  Native machine(3);
  check(machine);
}

}  // namespace lockstep::testing
