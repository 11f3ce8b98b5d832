// Prints how often `verify` errs on programs of known cost, as the table of docs/verify.md.
// Usage: verdict_errors [FIRST_DRAW]. The rule was fixed on the draws below 1000.
#include <cstdlib>

#include <fmt/core.h>

#include "known_costs.hpp"

int main(int argc, char** argv) {
  using namespace lockstep;
  constexpr std::size_t draws = 100;
  const std::uint64_t first = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 1000;
  const std::array<VerifyOptions, 3> efforts = {
      {{.max_n = 1U << 12U, .repeats = 1}, {.repeats = 1, .extra_seconds = 0}, {}}};
  fmt::print(
      "| Time | Claim | To 2¹², one seed | To 2¹⁵, one seed | Going on |\n"
      "| --- | --- | ---: | ---: | ---: |\n");
  for (const tools::KnownCost& kind : tools::all_known_costs()) {
    fmt::print("| {} | {} |", kind.name, kind.is_true);
    for (const VerifyOptions& options : efforts) {
      const tools::Score score = tools::score_of(kind, first, draws, options);
      fmt::print(" {} / {} / {} |", score.right, score.undecided, score.wrong);
    }
    fmt::print("\n");
  }
}
