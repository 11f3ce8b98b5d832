// Puts a program's claim to the test: simulates it at doubling sizes, and judges how the counts
// grow. docs/verify.md gives the rule, and what it cannot prove.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/pram/bound.hpp>
#include <lockstep/pram/derivation.hpp>
#include <lockstep/pram/simulator.hpp>

namespace lockstep {

/// Names one generated input.
struct Trial {
  std::size_t n = 0;
  std::string family;
  std::uint64_t seed = 1;
  std::size_t m = n;  ///< The second size, for a claim that has one.
};

struct Experiment {
  std::string name;
  Claim claim;
  std::vector<std::string> families;
  /// Makes the input, runs the program on the machine, and returns whether the answer is right.
  /// The audit counts all that it does from its last load of input to its last step or write.
  std::function<bool(Simulator&, const Trial&)> run;
  /// Each family is run with each of these as m. By default m is √n, n and n√n if the claim has a
  /// second size.
  std::vector<Bound> second_sizes{};
  /// If false, only the library's contracts and lemmas count, and the program's own are ignored.
  bool is_trusted = true;
};

struct VerifyOptions {
  /// The sizes are the powers of two up to this, which must be at least `least_max_n_for(claim)`.
  /// Left as it is, it is lowered for a claim of much work, and may be passed as `furthest_n` says.
  std::size_t max_n = usual_max_n;
  std::uint64_t seed = 1;
  /// Runs for each size and family, with consecutive seeds. An expected bound is judged by their
  /// mean and any other by their maximum. 0 stands for three in the first case and one otherwise,
  /// and for more while the verdict is open.
  std::size_t repeats = 0;
  /// With more than one, `Experiment::run` is called from several threads at once.
  std::size_t threads = 1;
  /// Hears of each size before it is run.
  std::function<void(std::size_t n)> on_size{};
  /// How long to go on to larger sizes and more seeds while the verdict is open.
  double extra_seconds = 10;
  /// The largest size to go on to. 0 stands for `max_n` if that was changed, and else for 2²².
  std::size_t furthest_n = 0;
  /// Makes `extra_seconds` the time for all runs, so that a dear program stops short of `max_n`.
  bool keeps_to_time = false;

  static constexpr std::size_t usual_max_n = std::size_t{1} << 15U;
  static constexpr std::size_t usual_furthest_n = std::size_t{1} << 22U;
  static constexpr std::size_t least_max_n = 1024;
};

/// `VerifyOptions::least_max_n`, or less if the claim's work would be too much at that size.
std::size_t least_max_n_for(const Claim& claim);

/// The processor bound rounded up, so that each of ⌈n / log n⌉ blocks has a processor of its own.
std::size_t machine_size(const Claim& claim, std::size_t n, std::size_t m);
inline std::size_t machine_size(const Claim& claim, std::size_t n) {
  return machine_size(claim, n, n);
}

enum class Trend { within, undecided, beyond };

/// What the rule finds in one series of counts.
struct Growth {
  Trend trend = Trend::undecided;
  /// The share of the largest count that a term with one more log factor would take, if fitted:
  /// near 0 for a tight bound, below 0 for a generous one, and near 1 for one that lacks a log.
  double bend = 0;
  double bend_error = 0;  ///< Its standard error.
};

/// One count on one input family.
struct Series {
  std::string family;
  std::vector<double> counts;  ///< For each of `Verification::sizes`.
  /// The e for which count / bound grows like (log n)^e. The verdict does not rest on it.
  double excess = 0;
  /// False for a family that stays far cheaper than another. It is judged all the same.
  bool decisive = true;
  Growth growth{};
  std::optional<Bound> second_size{};  ///< m as a function of n.

  [[nodiscard]] std::size_t m_at(std::size_t n) const;
  /// For example "random" or "random, m = √n".
  [[nodiscard]] std::string name() const;
};

/// The share of one phase or step label in a count.
struct Part {
  std::string name;  ///< For example `step "merge runs" (algorithms/sort.hpp:76) in "sort"`.
  Series series;
};

/// One bound of a claim, with what was measured against it.
struct BoundCheck {
  std::string quantity;  ///< "time", "memory", "time of PHASE" or "work".
  Bound bound;
  std::vector<Series> series;
  std::size_t parts_judged = 0;
  std::vector<Part> suspects{};  ///< The parts that are not within the bound, worst first.
  /// Set if contracts and lemmas have answered for the totals. The suspects are then among the
  /// rest.
  std::optional<Trend> derived{};
  std::string objection{};  ///< If that is `beyond`: the family, the place and the cause.

  /// An excess halfway between that of a tight bound and that of one which lacks a log factor.
  static constexpr double most_excess = 0.5;
  /// The excess is fitted to this many of the largest sizes.
  static constexpr std::size_t judged_sizes = 7;

  /// The decisive series with the greatest excess.
  [[nodiscard]] const Series& steepest() const;
  /// The series of the worst trend that has the greatest bend.
  [[nodiscard]] const Series& worst() const;
  /// The worst among all series and parts.
  [[nodiscard]] Trend trend() const;
  /// Whether nothing is beyond the bound.
  [[nodiscard]] bool holds() const { return trend() != Trend::beyond; }
};

enum class Verdict {
  holds,
  holds_where_simulated,  ///< Host phases lie outside the counts, so the whole has no verdict.
  exceeds_bound,
  wrong_answer,
  conflict,
  undecided,  ///< Not a rejection.
  uncounted,  ///< The audit found work or memory that escapes the counts.
};

/// One run of a trade-off between time and processors.
struct TradeOffPoint {
  std::size_t processors = 1;
  std::uint64_t time = 0;
  std::uint64_t work = 0;
};

/// Brent's trade-off: one input on ever more processors, up to those of the claim.
struct TradeOff {
  Trial trial;
  std::vector<TradeOffPoint> points;
};

/// A `BoundedCost` that the audit met.
struct DeclaredCost {
  std::string name;
  std::uint64_t longest_call = 0;  ///< In basic blocks.
};

struct Verification {
  std::string name;
  Claim claim;
  Verdict verdict = Verdict::holds;
  std::string reason;  ///< Why the claim is rejected or undecided, or empty.
  std::size_t repeats = 1;
  std::vector<std::size_t> sizes;
  std::vector<BoundCheck> checks;  ///< Time, memory, the claim's phases, and its work.
  std::vector<std::string> host_phases;
  std::string remedy{};  ///< What would settle an undecided claim.
  std::vector<std::string> notes{};
  /// Whether the audit watched the control code and every step.
  bool audited = false;
  double blocks_per_tick = 0;  ///< Basic blocks for each tick of work at the largest size, if so.
  std::vector<DeclaredCost> declared_costs{};
  /// The work against `Claim::sequential`, if there is one: within it, the program is work-optimal.
  std::optional<Trend> work_against_sequential{};
  TradeOff trade_off{};  ///< Measured if the claim states work.
  /// The input of the one run that rejects the claim, if one does.
  std::optional<Trial> failed_trial{};
  std::string repeat_with{};  ///< A command line that repeats such a run. Only a command knows it.
  std::optional<Derivation> derivation{};  ///< Unless a single run has rejected the claim.

  [[nodiscard]] bool rejected() const {
    return verdict > Verdict::holds_where_simulated && verdict != Verdict::undecided;
  }
};

/// Each run gets a fresh simulator with the claim's model and its `machine_size`.
/// Stops early at a conflict, a wrong answer, or counts that outgrow a bound by a power of n.
/// Throws `std::invalid_argument` if the experiment or the options allow no verdict.
Verification verify(const Experiment& experiment, const VerifyOptions& options = {});

/// For example "exceeds-bound".
std::string_view name_of(Verdict verdict);
std::string_view name_of(Trend trend);
/// The claim, a table of counts and ratios, and the verdict.
std::string to_text(const Verification& verification);
std::string to_json(const Verification& verification);
/// A picture with the counts of each verification, and panels that compare several.
std::string to_svg(const std::vector<Verification>& verifications);
/// A page that needs no other file, with each verdict and its derivation.
std::string to_html(const std::vector<Verification>& verifications);

}  // namespace lockstep
