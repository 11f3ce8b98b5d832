#include <lockstep/pram/verdicts/verdict.hpp>

#include <algorithm>

#include <fmt/format.h>

#include <lockstep/pram/detail/auditor.hpp>
#include <lockstep/pram/verdicts/checks.hpp>
#include <lockstep/pram/verdicts/uncounted.hpp>

namespace lockstep::detail {
namespace {

/// For example "on random input, time outgrows log n, in step …".
std::string sentence_on(const BoundCheck& check) {
  if (!check.objection.empty()) return check.objection;
  const Trend trend = check.trend();
  const bool by_total = !check.derived && check.worst().growth.trend == trend;
  const auto part = std::ranges::find_if(check.suspects, [&](const Part& one) {
    return one.series.growth.trend == trend &&
           (!by_total || one.series.name() == check.worst().name());
  });
  const Series& series = by_total ? check.worst() : part->series;
  return fmt::format("on {} input, {} {} {}{} (bend {:+.2f} ± {:.2f})", series.name(),
                     check.quantity, trend == Trend::beyond ? "outgrows" : "may outgrow",
                     check.bound.text(), part == check.suspects.end() ? "" : " in " + part->name,
                     series.growth.bend, series.growth.bend_error);
}

std::vector<std::string> sentences_on(const Verification& result, Trend trend) {
  std::vector<std::string> sentences;
  for (const BoundCheck& check : result.checks) {
    if (check.trend() == trend) sentences.push_back(sentence_on(check));
  }
  return sentences;
}

/// The bend's error falls with the root of the number of seeds, and about so with each doubling.
std::string remedy_for_growth(const Verification& result, const Runs& runs) {
  const std::vector<TrialRun>& largest = runs.of_size(runs.sizes().size() - 1);
  bool seeds_may_help = runs.seeds() == 1;
  for (std::size_t i = runs.inputs().size(); i < largest.size(); ++i) {
    seeds_may_help |= largest[i].cost.work != largest[i - runs.inputs().size()].cost.work;
  }
  return fmt::format("sizes up to {}{}", 16 * result.sizes.back(),
                     seeds_may_help ? fmt::format(", or {} seeds", 4 * runs.seeds()) : "");
}

/// Returns the first round trip through the host, if there was one.
std::string note_what_escapes(const Runs& runs, Verification& result) {
  std::string round_trip;
  std::uint64_t broadcasts = 0;
  for (std::size_t size = 0; size < runs.sizes().size(); ++size) {
    for (const TrialRun& run : runs.of_size(size)) {
      if (round_trip.empty()) round_trip = run.cost.round_trip;
      broadcasts = std::max(broadcasts, run.cost.broadcasts);
      for (const PhaseCost& phase : run.cost.phases) {
        if (!phase.simulated && std::ranges::count(result.host_phases, phase.name) == 0) {
          result.host_phases.push_back(phase.name);
        }
      }
    }
  }
  if (result.claim.model == Model::erew && broadcasts > 0) {
    result.notes.push_back(fmt::format(
        "steps that follow a read by the control code, and may get its value for one tick: {}. An "
        "EREW machine without a control unit needs O(log p) more time for each",
        broadcasts));
  }
  return round_trip;
}

void state_failure(const TrialRun& run, const Runs& runs, Verification& result) {
  result.checks = collect_totals(result.claim, runs);
  result.verdict = run.verdict;
  result.audited = result.audited || (runs.sizes().empty() && make_auditor != nullptr);
  const bool has_m = runs.inputs().front().second_size.has_value();
  result.reason =
      fmt::format("on {} input with n = {}{} and seed {}: {}", run.trial.family, run.trial.n,
                  has_m ? fmt::format(", m = {}", run.trial.m) : "", run.trial.seed, run.problem);
}

}  // namespace

Verification verdict_on(const Experiment& experiment, const Runs& runs) {
  Verification result{.name = experiment.name,
                      .claim = experiment.claim,
                      .repeats = runs.seeds(),
                      .sizes = runs.sizes()};
  const std::string round_trip = note_what_escapes(runs, result);
  describe_audit(runs, result);
  if (const auto& failure = runs.failure()) {
    state_failure(*failure, runs, result);
    return result;
  }
  if (reject_if_all_is_uncounted(runs, result)) return result;
  const Argument argument(result.claim, runs);
  result.checks = judge_bounds(experiment, argument);
  result.derivation = outline_of(argument, result);

  std::vector<std::string> reasons = find_uncounted(runs);
  std::vector<std::string> beyond = sentences_on(result, Trend::beyond);
  if (!argument.breaches().empty()) beyond.insert(beyond.begin(), argument.breaches().front());
  if (!reasons.empty() || !beyond.empty()) {
    result.verdict = reasons.empty() ? Verdict::exceeds_bound : Verdict::uncounted;
    reasons.insert(reasons.end(), beyond.begin(), beyond.end());
  } else {
    reasons = sentences_on(result, Trend::undecided);
    std::vector<std::string> remedies;
    if (!reasons.empty()) remedies.push_back(remedy_for_growth(result, runs));
    if (!round_trip.empty()) {
      reasons.push_back(
          fmt::format("the program {}, and no count has what it does in between", round_trip));
      remedies.emplace_back("keeping the values in the machine, or declaring a host phase");
    }
    result.remedy = fmt::to_string(fmt::join(remedies, "; and "));
    if (!result.host_phases.empty()) result.verdict = Verdict::holds_where_simulated;
    if (!reasons.empty()) result.verdict = Verdict::undecided;
  }
  result.reason = fmt::to_string(fmt::join(reasons, "; "));
  // Work that escapes the count may be what makes a program look optimal.
  if (result.verdict != Verdict::uncounted && round_trip.empty() && result.host_phases.empty()) {
    result.work_against_sequential = judge_work_against_sequential(result.claim, argument);
  }
  return result;
}

bool is_open(const Verification& result) {
  if (result.verdict == Verdict::undecided) return !sentences_on(result, Trend::undecided).empty();
  return result.verdict == Verdict::exceeds_bound && result.derivation &&
         std::ranges::none_of(
             result.checks, [](const BoundCheck& check) { return check.derived == Trend::beyond; });
}

}  // namespace lockstep::detail
