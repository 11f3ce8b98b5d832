// The input of the programs that work on whole numbers.
#include <algorithm>

#include <lockstep/tools/command.hpp>

#include "command/random.hpp"

namespace lockstep::tools {
namespace {

std::uint64_t reverse_bits(std::uint64_t value, std::size_t bits) {
  std::uint64_t reversed = 0;
  for (std::size_t bit = 0; bit < bits; ++bit) reversed = reversed << 1U | (value >> bit & 1U);
  return reversed;
}

}  // namespace

std::vector<std::string> key_families() {
  return {"random", "sorted", "reversed", "few-values", "organ-pipe"};
}

Intake key_intake() {
  return {"whole numbers", [](const Input& input) { return make_keys(input).size(); }};
}

Keys make_keys(const Input& input) {
  if (!input.given.empty()) return input.given[0].integers();
  Random random(input.seed);
  const auto key = [&](std::size_t i) -> std::uint64_t {
    if (input.family == "random") return random.below(10 * input.n);
    if (input.family == "sorted") return i;
    if (input.family == "reversed") return input.n - i;
    if (input.family == "few-values") return random.below(3);
    if (input.family == "bit-reversed") return reverse_bits(i, log2_up(input.n));
    return std::min(i, input.n - i);
  };
  std::vector<std::int64_t> keys(input.n);
  for (std::size_t i = 0; i < input.n; ++i) keys[i] = static_cast<std::int64_t>(key(i));
  return keys;
}

}  // namespace lockstep::tools
