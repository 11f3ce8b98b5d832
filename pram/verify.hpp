// Puts a program's claim to the test: simulates it at doubling sizes, and judges how the counts
// grow. docs/verify.md gives the rule, and what it cannot prove.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/pram/bound.hpp>
#include <lockstep/pram/simulator.hpp>

namespace lockstep {

/// Names one generated input.
struct Trial {
  std::size_t n = 0;
  std::string family;
  std::uint64_t seed = 1;
};

struct Experiment {
  std::string name;
  Claim claim;
  std::vector<std::string> families;
  /// Makes the input, runs the program on the machine, and returns whether the answer is right.
  std::function<bool(Simulator&, const Trial&)> run;
};

struct VerifyOptions {
  /// The sizes are the powers of two up to this, which must be at least `least_max_n`.
  std::size_t max_n = std::size_t{1} << 15U;
  std::uint64_t seed = 1;
  /// Runs for each size and family, with consecutive seeds. An expected bound is judged by their
  /// mean and any other by their maximum. 0 stands for three in the first case, and one otherwise.
  std::size_t repeats = 0;
  /// With more than one, `Experiment::run` is called from several threads at once.
  std::size_t threads = 1;
  /// Hears of each size before it is run.
  std::function<void(std::size_t n)> on_size{};

  static constexpr std::size_t least_max_n = 1024;
};

/// One count on one input family.
struct Series {
  std::string family;
  std::vector<double> counts;  ///< For each of `Verification::sizes`.
  /// The e for which count / bound grows like (log n)^e: about 0 if the bound is tight, and about 1
  /// if it lacks a log factor.
  double excess = 0;
  /// False for a family that stays far cheaper than another. Its ratio may climb for a while as
  /// idle steps get busy, which says nothing against a bound that the costlier family keeps.
  bool decisive = true;
};

/// One bound of a claim, with what was measured against it.
struct BoundCheck {
  std::string quantity;  ///< "time", "memory" or "time of PHASE".
  Bound bound;
  std::vector<Series> series;

  /// Halfway between a tight bound and one that lacks a log factor.
  static constexpr double most_excess = 0.5;
  /// The excess is fitted to this many of the largest sizes.
  static constexpr std::size_t judged_sizes = 7;

  /// The decisive series with the greatest excess.
  [[nodiscard]] const Series& steepest() const;
  [[nodiscard]] bool holds() const { return steepest().excess <= most_excess; }
};

enum class Verdict {
  holds,
  holds_where_simulated,  ///< Host phases lie outside the counts, so the whole has no verdict.
  exceeds_bound,
  wrong_answer,
  conflict,
};

struct Verification {
  std::string name;
  Claim claim;
  Verdict verdict = Verdict::holds;
  std::string reason;  ///< Why the claim is rejected, or empty.
  std::size_t repeats = 1;
  std::vector<std::size_t> sizes;
  std::vector<BoundCheck> checks;  ///< Time, memory, and then the claim's phases.
  std::vector<std::string> host_phases;

  [[nodiscard]] bool rejected() const { return verdict > Verdict::holds_where_simulated; }
};

/// Each run gets a fresh simulator with the claim's model and exactly its number of processors.
/// Stops early at a conflict, a wrong answer, or counts that outgrow a bound by a power of n.
/// Throws `std::invalid_argument` if the experiment or the options allow no verdict.
Verification verify(const Experiment& experiment, const VerifyOptions& options = {});

/// For example "exceeds-bound".
std::string_view name_of(Verdict verdict);
/// The claim, a table of counts and ratios, and the verdict.
std::string to_text(const Verification& verification);
std::string to_json(const Verification& verification);
/// A picture with one panel for each verification.
std::string to_svg(const std::vector<Verification>& verifications);

}  // namespace lockstep
