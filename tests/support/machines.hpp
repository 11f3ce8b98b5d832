#pragma once

#include <cstddef>
#include <initializer_list>

#include <gtest/gtest.h>

#include <lockstep/pram/detail/ledger.hpp>
#include <lockstep/pram/machine.hpp>

namespace lockstep::testing {

/// Also holds the run to every lemma that it meets.
template <class Check>
void check_with_lemmas(Simulator& machine, const Check& check) {
  machine.keep_ledger(1);
  check(machine);
  for (const detail::Account& account : ledger_of(machine)->accounts()) {
    EXPECT_FALSE(account.is_broken())
        << account.site << ": " << account.nearest.count << " > " << account.nearest.limit;
  }
}

/// Runs `check(machine)` on simulators of few and of many processors, natively, and on a
/// simulator that cuts the work as the native machine does.
template <class Check>
void on_every_machine(const Check& check, Model model = Model::crew) {
  for (const std::size_t processors : {3, 1 << 20}) {
    SCOPED_TRACE(::testing::Message() << processors << " simulated processors");
    Simulator machine(processors, model);
    check_with_lemmas(machine, check);
  }
  Native machine(3);
  {
    SCOPED_TRACE("simulated like the native machine");
    Simulator twin(machine.processors(), model);
    twin.set_task_grain(Native::grain());
    check_with_lemmas(twin, check);
  }
  SCOPED_TRACE("native");
  check(machine);
}

}  // namespace lockstep::testing
