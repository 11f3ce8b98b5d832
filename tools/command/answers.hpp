// What the command adds to `verify`: answers and conflicts at the sizes that doubling passes over,
// and for any run that fails, a small input and the command line that repeats it.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <lockstep/tools/command.hpp>

namespace lockstep::tools {

/// Calls `judge_growth` only if the program is right at the small and the odd sizes.
Verification with_answers_checked(const Program& program, const std::vector<std::string>& families,
                                  std::uint64_t seed,
                                  const std::function<Verification()>& judge_growth);

}  // namespace lockstep::tools
