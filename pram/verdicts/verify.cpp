// The measurements and the rule of the verdict.
#include <lockstep/pram/verify.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <exception>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/detail/team.hpp>

namespace lockstep {
namespace {

/// The outcome of one trial.
struct Run {
  Trial trial;
  Cost cost{};
  Verdict verdict = Verdict::holds;
  std::string problem{};
  std::exception_ptr error{};
};

void perform(const Experiment& experiment, Run& run) {
  try {
    Simulator machine(experiment.claim.processors_at(run.trial.n), experiment.claim.model);
    if (!experiment.run(machine, run.trial)) {
      run.verdict = Verdict::wrong_answer;
      run.problem = "the answer is wrong";
    }
    run.cost = machine.cost();
  } catch (const ConflictError& error) {
    run.verdict = Verdict::conflict;
    run.problem = error.what();
  } catch (...) {  // Kept, so that the first in order is passed on whatever the schedule.
    run.error = std::current_exception();
  }
}

/// The runs of one size, family by family.
std::vector<Run> run_size(const Experiment& experiment, const VerifyOptions& options, std::size_t n,
                          std::size_t repeats) {
  std::vector<Run> runs;
  for (const std::string& family : experiment.families) {
    for (std::size_t i = 0; i < repeats; ++i) runs.push_back({{n, family, options.seed + i}});
  }
  const std::size_t threads = std::clamp<std::size_t>(options.threads, 1, runs.size());
  detail::share_among_threads(threads, 0, runs.size(),
                              [&](std::size_t i) { perform(experiment, runs[i]); });
  for (const Run& run : runs) {
    if (run.error) std::rethrow_exception(run.error);
  }
  return runs;
}

std::uint64_t time_of(const Cost& cost, const std::string& name) {
  std::uint64_t time = 0;
  for (const PhaseCost& phase : cost.phases) {
    if (phase.name == name || phase.name.starts_with(name + " / ")) time += phase.time;
  }
  return time;
}

/// What `checks[check]` counts.
double count_of(const Cost& cost, const Claim& claim, std::size_t check) {
  if (check < 2) return static_cast<double>(check == 0 ? cost.time : cost.memory);
  return static_cast<double>(time_of(cost, claim.phases[check - 2].phase));
}

std::vector<BoundCheck> empty_checks(const Experiment& experiment) {
  std::vector<Series> series;
  series.reserve(experiment.families.size());
  for (const std::string& family : experiment.families) series.push_back({family, {}});
  const Claim& claim = experiment.claim;
  std::vector<BoundCheck> checks = {{"time", claim.time, series}, {"memory", claim.memory, series}};
  for (const PhaseClaim& part : claim.phases)
    checks.push_back({"time of " + part.phase, part.time, series});
  return checks;
}

void record(Verification& result, const std::vector<Run>& runs) {
  result.sizes.push_back(runs.front().trial.n);
  const bool by_mean = result.claim.guarantee == Guarantee::expected;
  for (std::size_t check = 0; check < result.checks.size(); ++check) {
    auto run = runs.begin();
    for (Series& series : result.checks[check].series) {
      double sum = 0;
      double most = 0;
      for (std::size_t i = 0; i < result.repeats; ++i, ++run) {
        const double count = count_of(run->cost, result.claim, check);
        sum += count;
        most = std::max(most, count);
      }
      series.counts.push_back(by_mean ? sum / static_cast<double>(result.repeats) : most);
    }
  }
  for (const Run& run : runs) {
    for (const PhaseCost& phase : run.cost.phases) {
      if (!phase.simulated && std::ranges::count(result.host_phases, phase.name) == 0) {
        result.host_phases.push_back(phase.name);
      }
    }
  }
}

/// A phase that one input skips counts 0, which has no logarithm.
double ratio(const Verification& result, const BoundCheck& check, const Series& series,
             std::size_t i) {
  return std::max(series.counts[i], 1.0) / check.bound.at(result.sizes[i]);
}

/// The least-squares slope of ln(count / bound) against ln log n.
double fit_excess(const Verification& result, const BoundCheck& check, const Series& series) {
  const std::size_t points = std::min(result.sizes.size(), BoundCheck::judged_sizes);
  const std::size_t first = result.sizes.size() - points;
  const auto x = [&](std::size_t i) {
    return std::log(std::log2(static_cast<double>(result.sizes[i])));
  };
  double mean_x = 0;
  for (std::size_t i = first; i < result.sizes.size(); ++i)
    mean_x += x(i) / static_cast<double>(points);
  double covariance = 0;
  double variance = 0;
  for (std::size_t i = first; i < result.sizes.size(); ++i) {
    covariance += (x(i) - mean_x) *
                  std::log(ratio(result, check, series, i) / ratio(result, check, series, first));
    variance += (x(i) - mean_x) * (x(i) - mean_x);
  }
  return covariance / variance;
}

/// Whether the ratio rose by half at each of the last four doublings, as a power of n makes it.
bool runs_away(const Verification& result, const BoundCheck& check, const Series& series) {
  constexpr std::size_t doublings = 4;
  if (result.sizes.size() <= doublings) return false;
  for (std::size_t i = result.sizes.size() - doublings; i < result.sizes.size(); ++i) {
    if (ratio(result, check, series, i) <= 1.5 * ratio(result, check, series, i - 1)) return false;
  }
  return fit_excess(result, check, series) > BoundCheck::most_excess;
}

/// Then larger sizes would not change the verdict, and might take hours.
bool is_running_away(const Verification& result) {
  for (const BoundCheck& check : result.checks) {
    for (const Series& series : check.series) {
      if (runs_away(result, check, series)) return true;
    }
  }
  return false;
}

void judge(Verification& result) {
  for (BoundCheck& check : result.checks) {
    double most = 0;
    for (const Series& series : check.series) most = std::max(most, series.counts.back());
    if (most == 0) {
      throw std::invalid_argument(fmt::format(
          "{} has a bound on its {}, but the simulator counted none", result.name, check.quantity));
    }
    for (Series& series : check.series) {
      series.excess = fit_excess(result, check, series);
      series.decisive = 3 * series.counts.back() >= 2 * most || runs_away(result, check, series);
    }
    if (check.holds()) continue;
    result.reason += fmt::format("{}on {} input, {} outgrows {} by a factor like (log n)^{:.2f}",
                                 result.reason.empty() ? "" : "; ", check.steepest().family,
                                 check.quantity, check.bound.text(), check.steepest().excess);
  }
  if (!result.reason.empty()) {
    result.verdict = Verdict::exceeds_bound;
  } else if (!result.host_phases.empty()) {
    result.verdict = Verdict::holds_where_simulated;
  }
}

}  // namespace

const Series& BoundCheck::steepest() const {
  return *std::ranges::max_element(
      series, {}, [](const Series& one) { return std::pair(one.decisive, one.excess); });
}

Verification verify(const Experiment& experiment, const VerifyOptions& options) {
  if (experiment.families.empty())
    throw std::invalid_argument(experiment.name + " has no input family");
  if (options.max_n < VerifyOptions::least_max_n || options.max_n > max_array_size) {
    throw std::invalid_argument(fmt::format("the largest size must be from {} to {}, not {}",
                                            VerifyOptions::least_max_n, max_array_size,
                                            options.max_n));
  }
  const std::size_t usual_repeats = experiment.claim.guarantee == Guarantee::expected ? 3 : 1;
  Verification result{.name = experiment.name,
                      .claim = experiment.claim,
                      .repeats = options.repeats > 0 ? options.repeats : usual_repeats,
                      .checks = empty_checks(experiment)};
  // Below 64, rounding and lower terms say more than the bound does.
  const std::size_t first_judged = std::bit_floor(options.max_n) >> (BoundCheck::judged_sizes - 1);
  for (std::size_t n = std::clamp<std::size_t>(first_judged, 64, 256);
       n <= options.max_n && !is_running_away(result); n *= 2) {
    if (options.on_size) options.on_size(n);
    const std::vector<Run> runs = run_size(experiment, options, n, result.repeats);
    for (const Run& run : runs) {
      if (run.verdict == Verdict::holds) continue;
      result.verdict = run.verdict;
      result.reason = fmt::format("on {} input with n = {} and seed {}: {}", run.trial.family, n,
                                  run.trial.seed, run.problem);
      return result;
    }
    record(result, runs);
  }
  judge(result);
  return result;
}

}  // namespace lockstep
