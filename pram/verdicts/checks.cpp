#include <lockstep/pram/verdicts/checks.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <stdexcept>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include <lockstep/pram/verdicts/trend.hpp>

namespace lockstep {
namespace detail {
namespace {

/// One bound of a claim, and what it is on.
struct Quantity {
  std::string name;
  Bound bound;
  std::uint64_t LabelCost::*ticks = nullptr;  ///< Null for memory.
  std::optional<std::string> phase{};

  [[nodiscard]] Resource resource() const {
    if (ticks == nullptr) return Resource::memory;
    return ticks == &LabelCost::time ? Resource::time : Resource::work;
  }
  [[nodiscard]] bool covers(const LabelCost& account) const {
    return !phase || account.phase == *phase || account.phase.starts_with(*phase + " / ");
  }
};

std::vector<Quantity> quantities_of(const Claim& claim) {
  std::vector<Quantity> all = {{"time", claim.time, &LabelCost::time}, {"memory", claim.memory}};
  for (const PhaseClaim& part : claim.phases) {
    all.push_back({"time of " + part.phase, part.time, &LabelCost::time, part.phase});
  }
  if (claim.work) all.push_back({"work", *claim.work, &LabelCost::work});
  return all;
}

using Counts = std::map<std::string, double>;
const std::string whole;

Counts total_of(const Quantity& quantity, const Cost& cost) {
  if (quantity.ticks == nullptr) return {{whole, static_cast<double>(cost.memory)}};
  double sum = 0;
  for (const LabelCost& account : cost.labels) {
    if (quantity.covers(account)) sum += static_cast<double>(account.*quantity.ticks);
  }
  return {{whole, sum}};
}

/// The counts of each phase, of each label in a phase, and of each label over all phases. For time
/// there is also each label's mean processor, which shows what the noise of the busiest one hides.
Counts parts_of(const Quantity& quantity, const Cost& cost) {
  Counts counts;
  for (const LabelCost& account : cost.labels) {
    if (quantity.ticks == nullptr || !quantity.covers(account)) continue;
    const auto ticks = static_cast<double>(account.*quantity.ticks);
    const std::string step = account.label.empty()
                                 ? "the control code"
                                 : fmt::format("step \"{}\" ({})", account.label, account.source);
    counts[step] += ticks;
    if (quantity.ticks == &LabelCost::time)
      counts["the mean processor of " + step] += account.even_time;
    if (cost.phases.size() < 2) continue;
    counts[fmt::format("{} in \"{}\"", step, account.phase)] += ticks;
    for (std::size_t end = 0; end != std::string::npos;) {
      end = account.phase.find(" / ", end + 1);
      counts[fmt::format("phase \"{}\"", account.phase.substr(0, end))] += ticks;
    }
  }
  return counts;
}

/// The share of a run's cost that is being judged.
using Share = std::function<Cost(const TrialRun&)>;

Cost all_of_it(const TrialRun& run) { return run.cost; }

/// For each name that `counts_of` gives, a series for each input.
std::map<std::string, std::vector<Series>> collect(
    const Runs& runs, bool by_mean, const std::function<Counts(const TrialRun&)>& counts_of) {
  std::vector<Series> zeros = runs.inputs();
  for (Series& series : zeros) series.counts.resize(runs.sizes().size());
  std::map<std::string, std::vector<Series>> all;
  for (std::size_t size = 0; size < runs.sizes().size(); ++size) {
    std::size_t position = 0;
    for (const TrialRun& run : runs.of_size(size)) {
      for (const auto& [name, count] : counts_of(run)) {
        double& cell =
            all.try_emplace(name, zeros).first->second[position % zeros.size()].counts[size];
        cell = by_mean ? cell + count : std::max(cell, count);
      }
      ++position;
    }
  }
  for (auto& [name, inputs] : all) {
    for (Series& series : inputs) {
      for (double& count : series.counts) count /= by_mean ? static_cast<double>(runs.seeds()) : 1;
    }
  }
  return all;
}

BoundCheck totals_of(const Quantity& quantity, const Claim& claim, const Runs& runs,
                     const Share& share = all_of_it) {
  auto totals = collect(runs, claim.guarantee == Guarantee::expected,
                        [&](const TrialRun& run) { return total_of(quantity, share(run)); });
  return {quantity.name, quantity.bound, totals.empty() ? runs.inputs() : totals[whole]};
}

int degree_of(const Bound& bound) {
  const Bound order = order_of(bound);
  return std::max((order.log_power + order.root - 1) / order.root, 1);
}

double late_excess(std::span<const CountSample> samples) {
  return excess_of(samples.last(std::min(samples.size(), BoundCheck::judged_sizes))).value;
}

/// log* n steps up once in all sizes that can be run, and a program's rounds may do so elsewhere.
/// So a count keeps such a bound if it does with that step or without.
Growth growth_of(std::span<const CountSample> samples, const Bound& bound, std::size_t rivals,
                 bool is_part) {
  const Scrutiny scrutiny{degree_of(bound), rivals, is_part};
  const Growth growth = judge_growth(samples, scrutiny);
  const Bound order = order_of(bound);
  if (order.log_star_power == 0 || growth.trend == Trend::within) return growth;
  const Bound step{.log_star_power = order.log_star_power, .root = order.root};
  std::vector<CountSample> smooth(samples.begin(), samples.end());
  for (CountSample& sample : smooth)
    sample.bound /= step.at(std::size_t{1} << std::lround(sample.log_n));
  return judge_growth(smooth, scrutiny);
}

auto badness(const Series& series) { return std::pair(series.growth.trend, series.growth.bend); }

void judge_totals(BoundCheck& check, const Runs& runs) {
  double most = 0;
  for (const Series& series : check.series) most = std::max(most, series.counts.back());
  for (Series& series : check.series) {
    const std::vector<CountSample> samples = samples_of(series, check.bound, runs);
    series.growth = growth_of(samples, check.bound, runs.inputs().size(), false);
    series.excess = late_excess(samples);
    series.decisive = 3 * series.counts.back() >= 2 * most || runs_away(samples);
  }
}

/// The parts whose counts differ from the total's and from each other's. Of equal ones the step
/// within its phase stays, as the most precise name.
std::vector<Part> distinct_parts(const Quantity& quantity, const BoundCheck& check,
                                 const Runs& runs, const Share& share = all_of_it) {
  // A mean is smoother than a maximum, and a bound that it breaks is broken.
  const auto all =
      collect(runs, true, [&](const TrialRun& run) { return parts_of(quantity, share(run)); });
  std::vector<Part> parts;
  for (std::size_t input = 0; input < check.series.size(); ++input) {
    std::map<std::vector<double>, std::string> by_counts;
    for (const auto& [name, inputs] : all) {
      std::string& kept = by_counts[inputs[input].counts];
      if (!kept.starts_with("step") || name.starts_with("step")) kept = name;
    }
    for (const auto& [counts, name] : by_counts) parts.push_back({name, all.at(name)[input]});
  }
  return parts;
}

void judge_parts(BoundCheck& check, std::vector<Part> parts, const Runs& runs, std::size_t rivals) {
  for (Part& part : parts) {
    const std::vector<CountSample> all = samples_of(part.series, check.bound, runs);
    // A step that some sizes skip is judged from where it always runs.
    const auto skipped = std::find_if(all.rbegin(), all.rend(),
                                      [](const CountSample& one) { return one.count == 0; });
    const std::span<const CountSample> samples(skipped.base(), all.end());
    if (samples.size() < std::min(fewest_samples + 1, all.size())) continue;
    ++check.parts_judged;
    part.series.growth = growth_of(samples, check.bound, rivals, true);
    part.series.excess = late_excess(samples);
    if (part.series.growth.trend != Trend::within) check.suspects.push_back(std::move(part));
  }
  // Of the parts that are beyond the bound, a step says more than a phase, and a costly one more.
  std::ranges::stable_sort(check.suspects, std::ranges::greater(), [](const Part& part) {
    return std::tuple(part.series.growth.trend, part.name.starts_with("step"),
                      part.series.counts.back());
  });
}

BoundCheck judged_alone(const Quantity& quantity, const Claim& claim, const Runs& runs,
                        const Share& share) {
  BoundCheck check = totals_of(quantity, claim, runs, share);
  judge_totals(check, runs);
  const std::vector<Part> parts = distinct_parts(quantity, check, runs, share);
  judge_parts(check, parts, runs, parts.size());
  return check;
}

bool is_running_away(const BoundCheck& check, const Runs& runs) {
  return std::ranges::any_of(check.series, [&](const Series& series) {
    return runs_away(samples_of(series, check.bound, runs));
  });
}

/// The dearest part that outgrows the bound by the derivation, and does so in the runs too.
std::string objection_to(const Quantity& quantity, const Argument& argument) {
  const Resource resource = quantity.resource();
  std::string objection;
  std::tuple<bool, double, double> worst;
  for (const Leaf& leaf : argument.leaves()) {
    if (!argument.concerns(leaf, resource, quantity.phase)) continue;
    const Series* input = argument.witness(leaf, resource, quantity.bound);
    if (input == nullptr) continue;
    const ByInput& counts = counts_of(argument.sites().all()[leaf.site], resource);
    const std::tuple rank(leaf.reasoning.has_gap, leaf.bound(resource).at(max_array_size),
                          counts[input - argument.runs().inputs().data()].back());
    if (rank <= worst) continue;
    worst = rank;
    objection = fmt::format("on {} input, {} outgrows {} in {}", input->name(), quantity.name,
                            quantity.bound.text(), argument.explain(leaf, resource));
  }
  return objection;
}

/// Judges by their growth the steps at the sites that are `open`, and makes suspects of them.
void judge_rest(BoundCheck& check, const Quantity& quantity, const Claim& claim,
                const Argument& argument, const std::vector<bool>& open) {
  const Runs& runs = argument.runs();
  const Share share = [&](const TrialRun& run) {
    Cost cost = run.cost;
    for (LabelCost& label : cost.labels) label = {label.phase, label.label, label.source};
    const std::vector<std::size_t>& sites = argument.sites().of_run(run);
    for (std::size_t i = 0; i < sites.size(); ++i) {
      if (!open[sites[i]]) continue;
      const Account& account = run.accounts[i];
      cost.labels[account.label].time += account.time;
      cost.labels[account.label].work += account.work;
      cost.labels[account.label].even_time += account.even_time;
    }
    return cost;
  };
  BoundCheck rest = judged_alone(quantity, claim, runs, share);
  check.parts_judged = rest.parts_judged;
  check.suspects = std::move(rest.suspects);
  for (Series& series : rest.series) {
    // What only the largest sizes reach has no growth to judge yet.
    if (std::ranges::count_if(series.counts, [](double count) { return count > 0; }) <
        static_cast<std::ptrdiff_t>(fewest_samples))
      series.growth.trend = std::max(series.growth.trend, Trend::undecided);
    if (series.counts.back() > 0 && series.growth.trend != Trend::within)
      check.suspects.push_back({"the steps that no lemma covers", series});
  }
  std::ranges::stable_sort(check.suspects, std::ranges::greater(),
                           [](const Part& part) { return part.series.growth.trend; });
}

/// Lets the derivation overrule the growth of the counts. A program that declares nothing has none.
void apply_derivation(BoundCheck& check, const Quantity& quantity, const Claim& claim,
                      const Argument& argument) {
  const Resource resource = quantity.resource();
  std::vector<bool> open(argument.sites().all().size());
  bool covers_declared = false;
  for (const Leaf& leaf : argument.leaves()) {
    if (!argument.concerns(leaf, resource, quantity.phase)) continue;
    open[leaf.site] = !argument.covers(leaf, resource, quantity.bound);
    covers_declared |= !open[leaf.site] && leaf.reasoning.is_declared;
  }
  check.objection = objection_to(quantity, argument);
  if (!check.objection.empty()) {
    check.derived = Trend::beyond;
    return;
  }
  const bool is_whole = std::ranges::count(open, true) == 0;
  // Memory has no parts that add up, and what the counts confirm needs no second look.
  if (!covers_declared || is_running_away(check, argument.runs()) ||
      (!is_whole && (resource == Resource::memory || check.trend() == Trend::within))) {
    return;
  }
  check.derived = Trend::within;
  check.parts_judged = 0;
  check.suspects.clear();
  if (!is_whole) judge_rest(check, quantity, claim, argument, open);
}

}  // namespace

std::vector<CountSample> samples_of(const Series& series, const Bound& bound, const Runs& runs) {
  std::vector<CountSample> samples;
  for (std::size_t i = 0; i < series.counts.size(); ++i) {
    const std::size_t n = runs.sizes()[i];
    samples.push_back({bounds::log_n.at(n), series.counts[i], bound.at(n, series.m_at(n))});
  }
  return samples;
}

std::vector<BoundCheck> collect_totals(const Claim& claim, const Runs& runs) {
  std::vector<BoundCheck> checks;
  for (const Quantity& quantity : quantities_of(claim))
    checks.push_back(totals_of(quantity, claim, runs));
  return checks;
}

bool is_running_away(const Claim& claim, const Runs& runs) {
  return std::ranges::any_of(collect_totals(claim, runs),
                             [&](const BoundCheck& check) { return is_running_away(check, runs); });
}

std::vector<BoundCheck> judge_bounds(const Experiment& experiment, const Argument& argument) {
  const Runs& runs = argument.runs();
  const std::vector<Quantity> quantities = quantities_of(experiment.claim);
  std::vector<BoundCheck> checks = collect_totals(experiment.claim, runs);
  std::vector<std::vector<Part>> parts;
  std::size_t part_count = 0;
  for (std::size_t i = 0; i < checks.size(); ++i) {
    if (std::ranges::all_of(checks[i].series,
                            [](const Series& one) { return one.counts.back() == 0; })) {
      throw std::invalid_argument(
          fmt::format("{} has a bound on its {}, but the simulator counted none", experiment.name,
                      checks[i].quantity));
    }
    judge_totals(checks[i], runs);
    parts.push_back(distinct_parts(quantities[i], checks[i], runs));
    part_count += parts.back().size();
  }
  for (std::size_t i = 0; i < checks.size(); ++i) {
    judge_parts(checks[i], std::move(parts[i]), runs, part_count);
    apply_derivation(checks[i], quantities[i], experiment.claim, argument);
  }
  return checks;
}

std::optional<Trend> judge_work_against_sequential(const Claim& claim, const Argument& argument) {
  if (!claim.sequential) return std::nullopt;
  const Quantity work{"work", *claim.sequential, &LabelCost::work};
  BoundCheck check = judged_alone(work, claim, argument.runs(), all_of_it);
  apply_derivation(check, work, claim, argument);
  return check.trend();
}

}  // namespace detail

std::string Series::name() const {
  return second_size ? fmt::format("{}, m = {}", family, second_size->text()) : family;
}

const Series& BoundCheck::steepest() const {
  return *std::ranges::max_element(
      series, {}, [](const Series& one) { return std::pair(one.decisive, one.excess); });
}

const Series& BoundCheck::worst() const {
  return *std::ranges::max_element(series, {}, detail::badness);
}

Trend BoundCheck::trend() const {
  return std::max(derived.value_or(worst().growth.trend),
                  suspects.empty() ? Trend::within : suspects.front().series.growth.trend);
}

}  // namespace lockstep
