// The course of a verification: the planned sizes, more runs while the verdict is open, and the
// trade-off between time and processors.
#include <lockstep/pram/verify.hpp>

#include <algorithm>
#include <chrono>
#include <map>
#include <new>
#include <stdexcept>

#include <fmt/format.h>

#include <lockstep/pram/verdicts/checks.hpp>
#include <lockstep/pram/verdicts/runs.hpp>
#include <lockstep/pram/verdicts/sizes.hpp>
#include <lockstep/pram/verdicts/stairs.hpp>
#include <lockstep/pram/verdicts/trend.hpp>
#include <lockstep/pram/verdicts/verdict.hpp>

namespace lockstep {
namespace {

constexpr std::size_t most_seeds = 64;
/// A rejection for growth gets so many more sizes to prove itself wrong.
constexpr std::size_t confirming_sizes = 3;
constexpr std::size_t trade_off_n = 1024;
constexpr double trade_off_seconds = 0.1;  // For each of its runs, where time is kept.

/// Whether this input keeps every bound, in all and in each part.
bool is_settled(const Verification& result, const Series& input) {
  const auto is_open = [&](const Series& series) {
    return series.name() == input.name() && series.growth.trend != Trend::within;
  };
  return std::ranges::none_of(result.checks, [&](const BoundCheck& check) {
    return (!check.derived && std::ranges::any_of(check.series, is_open)) ||
           std::ranges::any_of(check.suspects, is_open, &Part::series);
  });
}

/// Adds runs, and knows from their times what further ones would take.
class Campaign {
 public:
  Campaign(const Experiment& experiment, const VerifyOptions& options)
      : runs(experiment, options, first_seeds(experiment.claim, options)),
        sizes_(detail::sizes_for(experiment, options)),
        seeds_are_free_(options.repeats == 0),
        keeps_to_time_(options.keeps_to_time),
        seconds_left_(options.extra_seconds) {
    for (std::size_t n = sizes_.first;
         n <= sizes_.last && !runs.failure() && !detail::is_running_away(experiment.claim, runs);
         n *= 2) {
      if (!keeps_to_time_ || n == sizes_.first) {
        add_size(n);
      } else if (!has_time_for_next_size() || !has_memory_for([&] { add_size(n); })) {
        stop_short();
        break;
      }
    }
    if (!keeps_to_time_) seconds_left_ = options.extra_seconds;
  }

  /// Returns false if neither a size nor seeds are left, or the time or the memory for them.
  bool go_on(const Verification& so_far) {
    const bool only_confirms = so_far.rejected();
    // A rejection that only the last size has brought may be a step that is about to meet its cap.
    const bool must_confirm = only_confirms && was_undecided_;
    was_undecided_ = !only_confirms;
    // Families were left out only to try a rejection, and further sizes would lack them.
    if (!keeps_to_time_ && !only_confirms && !runs.dropped().empty()) return false;
    if (keeps_to_time_ || must_confirm) {
      drop_inputs([&](std::size_t input) {
        return is_settled(so_far, runs.inputs()[input]) || runs.repeats_earlier_input(input);
      });
    }
    const std::size_t next = 2 * runs.sizes().back();
    const bool size_fits = next <= sizes_.furthest &&
                           !(only_confirms && next > sizes_.last << confirming_sizes) &&
                           ((must_confirm && !keeps_to_time_) || has_time_for_next_size());
    const bool seeds_fit = seeds_are_free_ && 2 * runs.seeds() <= most_seeds &&
                           all_sizes_seconds_ <= seconds_left_ && !only_confirms;
    if (!size_fits && !seeds_fit) return false;
    // By turns, since only sizes tell a bend that lasts, and only seeds help against noise.
    took_size_ = size_fits && !(took_size_ && seeds_fit);
    return has_memory_for([&] { took_size_ ? add_size(next) : double_seeds(); });
  }

  /// Returns false if there is no time or memory for it.
  bool add_next_size() {
    drop_alike_inputs();
    const std::size_t next = 2 * runs.sizes().back();
    return next <= sizes_.furthest && has_time_for_next_size() &&
           has_memory_for([&] { add_size(next); });
  }

  /// The largest size at which there is time for the runs of a trade-off.
  [[nodiscard]] std::size_t size_for_trade_off() const {
    std::size_t n = std::min(runs.sizes().back(), trade_off_n);
    while (keeps_to_time_ && n > runs.sizes().front() && seconds_per_run_.at(n) > trade_off_seconds)
      n /= 2;
    return n;
  }

  void note_shortcuts(Verification& result) const {
    if (stopped_short_ && runs.sizes().back() < sizes_.last) {
      result.notes.push_back(fmt::format("the time or the memory allowed sizes up to {}, not {}",
                                         runs.sizes().back(), sizes_.last));
    }
    if (!runs.dropped().empty()) {
      result.notes.push_back(fmt::format(
          "to save time, further runs left out the families that had kept the bounds so far, or "
          "cost just what another did: {}",
          fmt::join(runs.dropped(), ", ")));
    }
  }

  detail::Runs runs;

 private:
  static std::size_t first_seeds(const Claim& claim, const VerifyOptions& options) {
    if (options.repeats > 0) return options.repeats;
    return claim.guarantee == Guarantee::worst_case ? 1 : 3;
  }

  template <class Work>
  static bool has_memory_for(const Work& work) {
    try {
      work();
    } catch (const NotEnoughMemory&) {
      return false;
    } catch (const std::bad_alloc&) {
      return false;
    } catch (const std::length_error&) {
      return false;
    }
    return true;
  }

  void drop_inputs(const std::function<bool(std::size_t input)>& is_spare) {
    const auto before = static_cast<double>(runs.inputs().size());
    runs.drop_inputs(is_spare);
    const double share = static_cast<double>(runs.inputs().size()) / before;
    last_size_seconds_ *= share;
    all_sizes_seconds_ *= share;
  }

  /// Where time is short, a further size says more than a family that repeats another's counts.
  void drop_alike_inputs() {
    drop_inputs([&](std::size_t input) { return runs.repeats_earlier_input(input); });
  }

  bool has_time_for_next_size() {
    const double rise = std::clamp(last_rise_, 2.0, 16.0);
    if (keeps_to_time_ && last_size_seconds_ * rise * (1 + rise) > seconds_left_)
      drop_alike_inputs();
    return last_size_seconds_ * rise <= seconds_left_;
  }

  /// Smaller sizes make up the number that a verdict needs.
  void stop_short() {
    stopped_short_ = true;
    while (runs.sizes().size() < detail::fewest_samples && runs.sizes().front() > 1 &&
           !runs.failure()) {
      run_size(runs.sizes().front() / 2);
    }
  }

  template <class Work>
  double timed(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    all_sizes_seconds_ += taken.count();
    seconds_left_ -= taken.count();
    return taken.count();
  }

  double run_size(std::size_t n) {
    const double seconds = timed([&] { runs.add_size(n); });
    seconds_per_run_[n] = seconds / static_cast<double>(runs.inputs().size() * runs.seeds());
    return seconds;
  }

  void add_size(std::size_t n) {
    const double seconds = run_size(n);
    last_rise_ = last_size_seconds_ > 0 ? seconds / last_size_seconds_ : 4;
    last_size_seconds_ = seconds;
  }

  void double_seeds() {
    const std::size_t had = runs.seeds() * runs.inputs().size();
    timed([&] { runs.add_seeds(runs.seeds()); });
    last_size_seconds_ *= 2;
    seeds_are_free_ = false;
    for (std::size_t size = 0; size < runs.sizes().size(); ++size) {
      const std::vector<detail::TrialRun>& all = runs.of_size(size);
      for (std::size_t i = had; i < all.size(); ++i) {
        seeds_are_free_ |= all[i].cost.work != all[i - had].cost.work;
      }
    }
  }

  detail::Sizes sizes_;
  bool seeds_are_free_;
  bool keeps_to_time_;
  bool stopped_short_ = false;
  bool took_size_ = false;
  bool was_undecided_ = false;
  double seconds_left_;
  double all_sizes_seconds_ = 0;
  double last_size_seconds_ = 0;
  double last_rise_ = 2;
  std::map<std::size_t, double> seconds_per_run_;  // By size.
};

/// Whether a yes may rest on taking the first stair of a factor log log n for a single jump.
bool awaits_second_stair(const Verification& result, const detail::Runs& runs) {
  if (result.verdict != Verdict::holds) return false;
  for (const BoundCheck& check : result.checks) {
    for (const Series& series : check.series) {
      if (detail::awaits_second_stair(detail::samples_of(series, check.bound, runs))) return true;
    }
  }
  return false;
}

/// On the input that takes longest.
void measure_trade_off(const Experiment& experiment, const VerifyOptions& options, std::size_t n,
                       Verification& result) {
  const auto size =
      static_cast<std::size_t>(std::ranges::find(result.sizes, n) - result.sizes.begin());
  const Series& input = *std::ranges::max_element(
      result.checks.front().series, {}, [&](const Series& one) { return one.counts[size]; });
  result.trade_off.trial = {n, input.family, options.seed, input.m_at(n)};
  const std::size_t most = machine_size(experiment.claim, n, input.m_at(n));
  const std::size_t factor = most > std::size_t{1} << 16U ? 16 : 4;
  std::vector<detail::TrialRun> runs;
  for (std::size_t p = 1; p < most; p *= factor) runs.push_back({result.trade_off.trial, p});
  runs.push_back({result.trade_off.trial, most});
  detail::perform(experiment, runs, options.threads);
  for (const detail::TrialRun& run : runs) {
    if (run.verdict == Verdict::holds) {
      result.trade_off.points.push_back({run.processors, run.cost.time, run.cost.work});
    } else {
      result.notes.push_back(fmt::format("with n = {} on {} processors, fewer than claimed: {}", n,
                                         run.processors, run.problem));
    }
  }
}

}  // namespace

Verification verify(const Experiment& experiment, const VerifyOptions& options) {
  if (experiment.families.empty()) {
    throw std::invalid_argument(experiment.name + " has no input family");
  }
  Campaign campaign(experiment, options);
  campaign.runs.try_expected_lemmas();
  Verification result = detail::verdict_on(experiment, campaign.runs);
  const auto adds_runs = [&] {
    if (detail::is_open(result)) {
      return !detail::is_running_away(experiment.claim, campaign.runs) && campaign.go_on(result);
    }
    return options.keeps_to_time && awaits_second_stair(result, campaign.runs) &&
           campaign.add_next_size();
  };
  while (adds_runs()) result = detail::verdict_on(experiment, campaign.runs);
  if (experiment.claim.work && !campaign.runs.failure())
    measure_trade_off(experiment, options, campaign.size_for_trade_off(), result);
  campaign.note_shortcuts(result);
  if (options.keeps_to_time && awaits_second_stair(result, campaign.runs)) {
    result.notes.emplace_back(
        "a count jumps where log log n does, and only sizes up to 131072 would show a second jump");
  }
  if (const auto& failure = campaign.runs.failure()) result.failed_trial = failure->trial;
  return result;
}

}  // namespace lockstep
