// The course of a verification: the planned sizes, more runs while the verdict is open, and the
// trade-off between time and processors.
#include <lockstep/pram/verify.hpp>

#include <algorithm>
#include <chrono>
#include <new>
#include <stdexcept>

#include <fmt/core.h>

#include <lockstep/pram/verdicts/checks.hpp>
#include <lockstep/pram/verdicts/runs.hpp>
#include <lockstep/pram/verdicts/sizes.hpp>
#include <lockstep/pram/verdicts/verdict.hpp>

namespace lockstep {
namespace {

constexpr std::size_t most_seeds = 64;
/// A rejection for growth gets so many more sizes to prove itself wrong.
constexpr std::size_t confirming_sizes = 3;
constexpr std::size_t trade_off_n = 1024;

/// Adds runs, and knows from their times what further ones would take.
class Campaign {
 public:
  Campaign(const Experiment& experiment, const VerifyOptions& options)
      : runs(experiment, options, first_seeds(experiment.claim, options)),
        sizes_(detail::sizes_for(experiment, options)),
        seeds_are_free_(options.repeats == 0),
        seconds_left_(options.extra_seconds) {
    for (std::size_t n = sizes_.first;
         n <= sizes_.last && !runs.failure() && !detail::is_running_away(experiment.claim, runs);
         n *= 2) {
      add_size(n);
    }
  }

  /// Returns false if neither a size nor seeds are left, or the time or the memory for them.
  bool go_on(bool only_confirms) {
    const std::size_t next = 2 * runs.sizes().back();
    const double for_size = last_size_seconds_ * std::clamp(last_rise_, 2.0, 16.0);
    const bool size_fits = next <= sizes_.furthest && for_size <= seconds_left_ &&
                           !(only_confirms && next > sizes_.last << confirming_sizes);
    const bool seeds_fit = seeds_are_free_ && 2 * runs.seeds() <= most_seeds &&
                           all_sizes_seconds_ <= seconds_left_ && !only_confirms;
    if (!size_fits && !seeds_fit) return false;
    const double before = all_sizes_seconds_;
    // By turns, since only sizes tell a bend that lasts, and only seeds help against noise.
    took_size_ = size_fits && !(took_size_ && seeds_fit);
    try {
      took_size_ ? add_size(next) : double_seeds();
    } catch (const NotEnoughMemory&) {
      return false;
    } catch (const std::bad_alloc&) {
      return false;
    } catch (const std::length_error&) {
      return false;
    }
    seconds_left_ -= all_sizes_seconds_ - before;
    return true;
  }

  detail::Runs runs;

 private:
  static std::size_t first_seeds(const Claim& claim, const VerifyOptions& options) {
    if (options.repeats > 0) return options.repeats;
    return claim.guarantee == Guarantee::worst_case ? 1 : 3;
  }

  template <class Work>
  double timed(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    all_sizes_seconds_ += taken.count();
    return taken.count();
  }

  void add_size(std::size_t n) {
    const double seconds = timed([&] { runs.add_size(n); });
    last_rise_ = seconds / std::max(last_size_seconds_, 1e-9);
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
  bool took_size_ = false;
  double seconds_left_;
  double all_sizes_seconds_ = 0;
  double last_size_seconds_ = 0;
  double last_rise_ = 2;
};

/// On the input that takes longest.
void measure_trade_off(const Experiment& experiment, const VerifyOptions& options,
                       Verification& result) {
  const auto larger = std::ranges::upper_bound(result.sizes, trade_off_n);
  const auto size = static_cast<std::size_t>(larger - result.sizes.begin()) - 1;
  const Series& input = *std::ranges::max_element(
      result.checks.front().series, {}, [&](const Series& one) { return one.counts[size]; });
  const std::size_t n = result.sizes[size];
  result.trade_off.trial = {n, input.family, options.seed, input.m_at(n)};
  const std::size_t most = experiment.claim.processors_at(n, input.m_at(n));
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
  while (detail::is_open(result) && !detail::is_running_away(experiment.claim, campaign.runs) &&
         campaign.go_on(result.rejected())) {
    result = detail::verdict_on(experiment, campaign.runs);
  }
  if (experiment.claim.work && !campaign.runs.failure())
    measure_trade_off(experiment, options, result);
  return result;
}

}  // namespace lockstep
