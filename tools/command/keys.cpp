// The input of the programs that work on whole numbers.
#include <algorithm>
#include <array>

#include <lockstep/tools/command.hpp>

#include "command/random.hpp"

namespace lockstep::tools {
namespace {

std::uint64_t reverse_bits(std::uint64_t value, std::size_t bits) {
  std::uint64_t reversed = 0;
  for (std::size_t bit = 0; bit < bits; ++bit) reversed = reversed << 1U | (value >> bit & 1U);
  return reversed;
}

/// Of either sign. Many are alike in their low 32 bits, and many in all but their lowest. They stay
/// within what --values takes, and within what keeps the sum of n in 64 bits.
std::int64_t wide_key(Random& random, std::size_t n) {
  const std::uint64_t most = std::min<std::uint64_t>(Values::largest, (1ULL << 62U) / n);
  const std::uint64_t highest = std::max<std::uint64_t>(most >> 32U, 2) - 1;
  const std::uint64_t high = random.below(2) == 0 ? highest : 1 + random.below(highest);
  const std::uint64_t low = random.below(random.below(4) == 0 ? 1ULL << 32U : 3);
  const auto size = static_cast<std::int64_t>(high << 32U | low);
  return random.below(2) == 0 ? size : -size;
}

}  // namespace

std::vector<std::string> key_families() {
  return {"random", "sorted",    "reversed", "few-values",  "organ-pipe", "equal",
          "zeros",  "long-runs", "negative", "mixed-signs", "wide"};
}

Intake key_intake() {
  return {"whole numbers", [](const Input& input) { return make_keys(input).size(); }};
}

Keys make_keys(const Input& input) {
  if (!input.given.empty()) return input.given[0].integers();
  Random random(input.seed);
  const std::string_view family = input.family;
  const std::size_t n = input.n;
  const auto natural = [&](std::size_t i) -> std::uint64_t {
    if (family == "random") return random.below(10 * n);
    if (family == "sorted") return i;
    if (family == "reversed") return n - i;
    if (family == "few-values") return random.below(3);
    if (family == "bit-reversed") return reverse_bits(i, log2_up(n));
    if (family == "equal") return 1 + input.seed % 9;
    if (family == "zeros") return 0;
    return std::min(i, n - i);
  };
  const auto key = [&](std::size_t i) -> std::int64_t {
    // Each run is a fixed share of the keys, so that what it costs grows evenly with n.
    constexpr std::array<std::int64_t, 7> runs = {2, 0, 0, -3, 2, 5, 5};
    if (family == "long-runs") return runs.at((runs.size() * i / n + input.seed) % runs.size());
    if (family == "negative") return -1 - static_cast<std::int64_t>(random.below(10 * n));
    if (family == "mixed-signs") return static_cast<std::int64_t>(random.below(2 * n + 1) - n);
    if (family == "wide") return wide_key(random, n);
    return static_cast<std::int64_t>(natural(i));
  };
  Keys keys(n);
  for (std::size_t i = 0; i < n; ++i) keys[i] = key(i);
  return keys;
}

}  // namespace lockstep::tools
