#include "programs/keys.hpp"

#include <algorithm>

#include "programs/random.hpp"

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

std::vector<std::string> sort_families() {
  std::vector<std::string> families = key_families();
  families.emplace_back("bit-reversed");
  return families;
}

std::vector<std::int64_t> make_keys(const Input& input) {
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
