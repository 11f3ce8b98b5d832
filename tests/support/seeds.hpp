#pragma once

#include <cstddef>
#include <random>

#include <gtest/gtest.h>

#include <lockstep/pram/machine.hpp>

namespace lockstep::testing {

/// Runs `check(machine, random, n)` for each seed, natively and on a simulator of few or many
/// processors. n is a handful for most seeds, dozens for many, and hundreds for a few.
template <class Check>
void for_each_seed(Model model, const Check& check, unsigned seeds = 1200) {
  for (unsigned seed = 0; seed < seeds && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(::testing::Message() << "seed " << seed);
    std::mt19937 random(seed);
    const std::size_t n = random() % (seed % 200 == 0 ? 600 : seed % 3 == 0 ? 70 : 9);
    const auto run = [&](auto& machine) {
      std::mt19937 same = random;
      machine.set_seed(seed);
      check(machine, same, n);
    };
    Simulator simulator(seed % 2 == 0 ? 3 : 1 << 20, model);
    run(simulator);
    Native native(seed % 10 == 0 ? 3 : 1);
    run(native);
  }
}

}  // namespace lockstep::testing
