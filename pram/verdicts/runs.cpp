#include <lockstep/pram/verdicts/runs.hpp>

#include <algorithm>
#include <exception>
#include <iterator>
#include <numeric>
#include <tuple>
#include <utility>

#include <lockstep/pram/detail/team.hpp>
#include <lockstep/pram/verdicts/sites.hpp>
#include <lockstep/pram/verdicts/sizes.hpp>

namespace lockstep::detail {
namespace {

void perform_one(const Experiment& experiment, TrialRun& run) {
  try {
    Simulator machine(run.processors, experiment.claim.model);
    machine.set_seed(run.trial.seed);
    machine.keep_ledger(run.trial.n, experiment.is_trusted);
    if (!experiment.run(machine, run.trial)) {
      run.verdict = Verdict::wrong_answer;
      run.problem = "the answer is wrong";
    }
    run.cost = machine.cost();
    run.accounts = ledger_of(machine)->accounts();
    if (run.problem.empty()) run.problem = broken_lemma(run.accounts);
    if (run.verdict == Verdict::holds && !run.problem.empty()) run.verdict = Verdict::exceeds_bound;
    if (const AuditRecord* record = machine.audit_record()) run.audit = *record;
  } catch (const ConflictError& error) {
    run.verdict = Verdict::conflict;
    run.problem = error.what();
  } catch (const AuditError& error) {
    run.verdict = Verdict::uncounted;
    run.problem = error.what();
  }
}

/// With the audit's basic blocks, since a loop that pays no tick may run on one input alone.
auto effort_of(const TrialRun& run) {
  std::uint64_t blocks = 0;
  if (run.audit) {
    for (const auto& [name, place] : run.audit->places) blocks += place.blocks;
  }
  return std::tuple(run.trial.m, run.cost.time, run.cost.work, run.cost.memory, blocks);
}

}  // namespace

void perform(const Experiment& experiment, std::vector<TrialRun>& runs, std::size_t threads) {
  std::vector<std::exception_ptr> errors(runs.size());
  share_among_threads(std::clamp<std::size_t>(threads, 1, runs.size()), 0, runs.size(),
                      [&](std::size_t i) {
                        try {
                          perform_one(experiment, runs[i]);
                        } catch (...) {
                          errors[i] = std::current_exception();
                        }
                      });
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

Runs::Runs(const Experiment& experiment, const VerifyOptions& options, std::size_t seeds)
    : experiment_(experiment), options_(options), seeds_(seeds) {
  const std::vector<Bound> second_sizes = second_sizes_of(experiment);
  for (const std::string& family : experiment.families) {
    if (second_sizes.empty()) inputs_.push_back({.family = family});
    for (const Bound& m : second_sizes) inputs_.push_back({.family = family, .second_size = m});
  }
}

void Runs::add_size(std::size_t n) {
  std::vector<TrialRun> runs = perform_seeds(n, 0, seeds_);
  if (failure_) return;
  const auto position = std::ranges::upper_bound(sizes_, n) - sizes_.begin();
  sizes_.insert(sizes_.begin() + position, n);
  runs_.insert(runs_.begin() + position, std::move(runs));
}

void Runs::add_seeds(std::size_t count) {
  std::vector<std::vector<TrialRun>> more;
  for (const std::size_t n : sizes_) {
    more.push_back(perform_seeds(n, seeds_, count));
    if (failure_) return;
  }
  for (std::size_t i = 0; i < more.size(); ++i)
    std::ranges::move(more[i], std::back_inserter(runs_[i]));
  seeds_ += count;
}

void Runs::drop_inputs(const std::function<bool(std::size_t input)>& is_spare) {
  for (std::size_t input = inputs_.size(); input-- > 0;) {
    if (inputs_.size() == 1 || !is_spare(input)) continue;
    for (std::vector<TrialRun>& runs : runs_) {
      for (std::size_t seed = seeds_; seed-- > 0;)
        runs.erase(runs.begin() + static_cast<std::ptrdiff_t>(seed * inputs_.size() + input));
    }
    dropped_.insert(dropped_.begin(), inputs_[input].name());
    inputs_.erase(inputs_.begin() + static_cast<std::ptrdiff_t>(input));
  }
}

bool Runs::repeats_earlier_input(std::size_t input) const {
  std::size_t earlier = 0;
  while (!cost_alike(earlier, input)) ++earlier;
  return earlier < input;
}

bool Runs::cost_alike(std::size_t input, std::size_t other) const {
  for (const std::vector<TrialRun>& runs : runs_) {
    for (std::size_t first = 0; first < runs.size(); first += inputs_.size()) {
      if (effort_of(runs[first + input]) != effort_of(runs[first + other])) return false;
    }
  }
  return true;
}

std::vector<TrialRun> Runs::perform_seeds(std::size_t n, std::size_t first, std::size_t count) {
  if (options_.on_size) options_.on_size(n);
  std::vector<TrialRun> runs;
  for (std::size_t i = first; i < first + count; ++i) {
    for (const Series& input : inputs_) {
      runs.push_back({{n, input.family, options_.seed + i, input.m_at(n)},
                      machine_size(experiment_.claim, n, input.m_at(n))});
    }
  }
  perform(experiment_, runs, options_.threads);
  const auto failed =
      std::ranges::find_if(runs, [](const TrialRun& run) { return run.verdict != Verdict::holds; });
  if (failed != runs.end()) failure_ = *failed;
  return runs;
}

void Runs::try_expected_lemmas() {
  constexpr std::size_t many_seeds = 32;
  const auto is_expected = [](const Account& account) {
    return account.has_lemma() && account.statement->guarantee == Guarantee::expected;
  };
  bool has_one = false;
  std::vector<std::uint64_t> work(sizes_.size());
  for (std::size_t size = 0; size < sizes_.size(); ++size) {
    for (const TrialRun& run : runs_[size]) {
      has_one = has_one || std::ranges::any_of(run.accounts, is_expected);
      work[size] += run.cost.work;
    }
  }
  std::uint64_t spare = std::reduce(work.begin(), work.end()) / 4;
  for (std::size_t size = 0; has_one && !failure_ && size < sizes_.size(); ++size) {
    const std::uint64_t needed = work[size] * many_seeds / seeds_;
    if (size > 0 && needed > spare) return;
    spare -= std::min(needed, spare);
    // Far from the seeds that a verdict may go on to.
    std::ranges::move(perform_seeds(sizes_[size], std::size_t{1} << 20U, many_seeds),
                      std::back_inserter(for_lemmas_));
  }
}

}  // namespace lockstep::detail
