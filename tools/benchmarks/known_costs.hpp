// Programs whose cost is known by construction, with random constants, on which the verdict's rule
// is fixed and measured. L is log₂ n. Each spends its ticks by a formula, which a real program must
// never do; here the formula is the truth against which the verdict is held.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <lockstep/pram/verify.hpp>
#include <lockstep/tools/command/random.hpp>

namespace lockstep::tools {

class Dice : public Random {
 public:
  using Random::Random;

  /// Evenly on a logarithmic scale.
  double around(double low, double high) {
    return std::exp(between(std::log(low), std::log(high)));
  }
  /// A factor with mean 1 and this standard deviation.
  double noise(double deviation) {
    return 1 + deviation * (between(-1, 1) + between(-1, 1) + between(-1, 1));
  }
};

/// The ticks of one step label. The dice are those of the run.
using Ticks = std::function<double(double L, Dice& run)>;

struct KnownCost {
  const char* name;
  bool is_true;
  /// The labels of a program that claims O(L^k).
  std::function<std::vector<Ticks>(int k, Dice& dice)> make;
};

namespace known_costs {

using std::exp2, std::log2, std::pow;
using Labels = std::vector<Ticks>;

inline Labels polynomial(int k, Dice& dice) {
  const double shift = dice.between(-5, 20);
  const double constant = dice.around(0.1, 300);
  return {[=](double L, Dice&) { return pow(L + shift, k) + constant; }};
}

inline Labels lower_terms(int k, Dice& dice) {
  const double share = dice.between(-2, 4);
  return {[=](double L, Dice&) { return pow(L, k - 1) * (L + share * log2(L)); }};
}

/// As work or memory is, once it is divided by n.
inline Labels overheads(int k, Dice& dice) {
  const double shift = dice.between(-4, 10);
  const double fixed = dice.between(-5, 300);
  const double logs = dice.between(-1, 10);
  const double root = dice.between(-1, 5);
  const double levels = dice.between(-1, 1);
  return {[=](double L, Dice&) {
    const double rest = (fixed + logs * L + root * exp2(L / 2)) / exp2(L);
    return pow(L, k - 1) * (L + shift + levels * log2(L) + L * rest);
  }};
}

inline Labels ragged_start(int k, Dice& dice) {
  const double shift = dice.between(-3, 5);
  const std::array first = {dice.noise(0.15), dice.noise(0.15), dice.noise(0.15)};
  return {[=](double L, Dice&) {
    return pow(L + shift, k) * (L < 9 ? first.at(static_cast<std::size_t>(L) % 3) : 1);
  }};
}

inline Labels stairs(int k, Dice& dice) {
  const double width = std::floor(dice.between(2, 5));
  const double shift = dice.between(0, 4);
  return {[=](double L, Dice&) { return pow(L, k - 1) * std::ceil((L + shift) / width); }};
}

inline Labels late_start(int k, Dice& dice) {
  const double start = dice.between(6, 12);
  const double base = dice.around(0.05, 2);
  const bool gradual = dice.between(0, 1) < 0.5;
  return {[=](double L, Dice&) {
    return base * pow(L, k) +
           pow(gradual ? log2(1 + exp2(L - start)) : std::max(L - start, 0.0), k);
  }};
}

inline Labels noisy(int k, Dice& dice) {
  const double shift = dice.between(-3, 5);
  const double deviation = dice.around(0.003, 0.05);
  return {[=](double L, Dice& run) { return pow(L + shift, k) * run.noise(deviation); }};
}

/// As many rounds as n coins need until each has shown heads.
inline Labels random_rounds(int k, Dice& /*dice*/) {
  return {[=](double L, Dice& run) {
    return pow(L, k - 1) * std::ceil(L - log2(-std::log(run.between(1e-9, 1))));
  }};
}

inline Labels generous(int k, Dice& dice) {
  const double power = k - dice.between(0.3, 1);
  return {[=](double L, Dice& run) { return pow(L, power) * run.noise(0.01); }};
}

inline Labels many_steps(int k, Dice& dice) {
  constexpr std::array kinds = {polynomial, polynomial,  polynomial,    noisy,
                                noisy,      noisy,       generous,      generous,
                                stairs,     lower_terms, random_rounds, late_start};
  Labels labels;
  for (std::size_t i = 0; i < 2 * kinds.size(); ++i)
    labels.push_back(kinds.at(i % kinds.size())(k, dice)[0]);
  return labels;
}

inline Labels one_more_log(int k, Dice& dice) {
  const double shift = dice.between(-4, 4);
  return {[=](double L, Dice&) { return pow(L + shift, k + 1); }};
}

inline Labels ragged_log(int k, Dice& dice) { return ragged_start(k + 1, dice); }

inline Labels log_among_overheads(int k, Dice& dice) {
  const Ticks rest = overheads(k, dice)[0];
  const double constant = dice.around(5, 100);
  return {[=](double L, Dice& run) { return rest(L, run) + pow(L, k + 1) / constant; }};
}

inline Labels noisy_log(int k, Dice& dice) { return noisy(k + 1, dice); }
inline Labels stairs_of_log(int k, Dice& dice) { return stairs(k + 1, dice); }
inline Labels rounds_of_log(int k, Dice& dice) { return random_rounds(k + 1, dice); }

inline Labels hidden_log(int k, Dice& dice) {
  const double constant = dice.around(5, 200);
  return {[=](double L, Dice&) { return pow(L, k) * (L + constant); }};
}

inline Labels noisy_hidden_log(int k, Dice& dice) {
  const double constant = dice.around(5, 50);
  return {[=](double L, Dice& run) { return pow(L, k) * (L + constant) * run.noise(0.01); }};
}

inline Labels slow_factor(int k, Dice& dice) {
  const bool root = dice.between(0, 1) < 0.5;
  return {[=](double L, Dice&) { return pow(L, k) * (root ? std::sqrt(L) : log2(L)); }};
}

/// The power of n makes from a tenth to nine tenths of the count at n = 2¹⁵.
inline Labels hidden_power(int k, Dice& dice) {
  const double power = dice.around(0.15, 1);
  const double weight = dice.around(0.1, 10) * pow(15, k);
  return {[=](double L, Dice&) { return pow(L, k) + weight * exp2(power * (L - 15)); }};
}

inline Labels one_bad_step(int k, Dice& dice) {
  Labels labels = many_steps(k, dice);
  labels.emplace_back([=](double L, Dice&) { return pow(L, k + 1) / 10; });
  return labels;
}

}  // namespace known_costs

inline const std::vector<KnownCost>& all_known_costs() {
  using namespace known_costs;
  static const std::vector<KnownCost> all = {
      {"(L + c)^k + d", true, polynomial},
      {"L^k + c L^(k−1) log L", true, lower_terms},
      {"L^k with five lower terms, as in work ÷ n", true, overheads},
      {"(L + c)^k, but erratic up to 2⁸", true, ragged_start},
      {"L^(k−1) ⌈L / c⌉", true, stairs},
      {"A step that gets busy between 2⁶ and 2¹²", true, late_start},
      {"(L + c)^k with up to 5% noise", true, noisy},
      {"L + O(1) random rounds of L^(k−1)", true, random_rounds},
      {"A lower power of L, with noise", true, generous},
      {"24 steps of those kinds", true, many_steps},
      {"(L + c)^(k+1)", false, one_more_log},
      {"The same with up to 5% noise", false, noisy_log},
      {"(L + c)^(k+1), but erratic up to 2⁸", false, ragged_log},
      {"L^k ⌈L / c⌉", false, stairs_of_log},
      {"L + O(1) random rounds of L^k", false, rounds_of_log},
      {"L^(k+1) + c L^k, with c up to 200", false, hidden_log},
      {"The same with c up to 50 and 1% noise", false, noisy_hidden_log},
      {"L^(k+1) / c among five lower terms", false, log_among_overheads},
      {"L^k log L, or L^k √L", false, slow_factor},
      {"L^k + c n^p, with p from 0.15 to 1", false, hidden_power},
      {"One small L^(k+1) among 24 true steps", false, one_bad_step}};
  return all;
}

/// Even draws claim O(L), and odd ones O(L²).
inline Experiment known_cost_experiment(const KnownCost& kind, std::uint64_t draw) {
  Dice dice(draw);
  const int k = 1 + static_cast<int>(draw % 2);
  const double scale = dice.around(3, 300);
  const std::vector<Ticks> labels = kind.make(k, dice);
  const auto run = [=](Simulator& machine, const Trial& trial) {
    machine.allocate<bool>("cell", 1);
    Dice chance((draw << 40U) + (trial.seed << 32U) + trial.n);
    for (std::size_t i = 0; i < labels.size(); ++i) {
      const std::string label = std::to_string(i);
      const double ticks = std::round(scale * labels[i](bounds::log_n.at(trial.n), chance));
      machine.step(label.c_str(), 1,
                   [=](auto& cpu) { cpu.charge(static_cast<std::size_t>(std::max(ticks, 1.0))); });
    }
    return true;
  };
  return {kind.name, {Model::crew, {0, k}, bounds::constant, bounds::constant}, {"only"}, run};
}

struct Score {
  std::size_t right = 0;
  std::size_t undecided = 0;
  std::size_t wrong = 0;
};

inline Score score_of(const KnownCost& kind, std::uint64_t first_draw, std::size_t draws,
                      const VerifyOptions& options) {
  Score score;
  for (std::uint64_t draw = first_draw; draw < first_draw + draws; ++draw) {
    const Verification result = verify(known_cost_experiment(kind, draw), options);
    ++(result.verdict == Verdict::undecided ? score.undecided
       : result.rejected() == kind.is_true  ? score.wrong
                                            : score.right);
  }
  return score;
}

}  // namespace lockstep::tools
