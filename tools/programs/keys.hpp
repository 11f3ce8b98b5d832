// Input families of the programs that work on numbers.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "programs/program.hpp"

namespace lockstep::tools {

std::vector<std::string> key_families();
/// Adds "bit-reversed", in which the two halves of every merge interleave perfectly.
std::vector<std::string> sort_families();
/// Keys stay below 10 n, so that small traces are easy to read.
std::vector<std::int64_t> make_keys(const Input& input);

}  // namespace lockstep::tools
