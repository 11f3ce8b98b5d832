// The simulated runs on which a verdict rests.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/pram/detail/audit_record.hpp>
#include <lockstep/pram/detail/ledger.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep::detail {

struct TrialRun {
  Trial trial;
  std::size_t processors = 1;
  Cost cost{};
  std::optional<AuditRecord> audit{};
  Verdict verdict = Verdict::holds;  ///< Or why this run alone rejects the claim.
  std::string problem{};
  std::vector<Account> accounts{};
};

/// Performs the runs, and passes on the first error in their order, whatever the schedule.
void perform(const Experiment& experiment, std::vector<TrialRun>& runs, std::size_t threads);

/// A run for each size, input and seed. An input is a family with one choice of the second size.
class Runs {
 public:
  Runs(const Experiment& experiment, const VerifyOptions& options, std::size_t seeds);

  // If either of these throws, or finds a failure, it adds nothing.
  void add_size(std::size_t n);
  void add_seeds(std::size_t count);
  /// Forgets the inputs at the positions that `is_spare` picks, with their runs. One always stays.
  void drop_inputs(const std::function<bool(std::size_t input)>& is_spare);

  [[nodiscard]] const std::vector<std::size_t>& sizes() const { return sizes_; }
  /// Without counts.
  [[nodiscard]] const std::vector<Series>& inputs() const { return inputs_; }
  /// Whether all runs of this input have cost just what those of an earlier one did.
  [[nodiscard]] bool repeats_earlier_input(std::size_t input) const;
  /// The names of the inputs that were dropped.
  [[nodiscard]] const std::vector<std::string>& dropped() const { return dropped_; }
  [[nodiscard]] std::size_t seeds() const { return seeds_; }
  /// Seed by seed, and within that input by input.
  [[nodiscard]] const std::vector<TrialRun>& of_size(std::size_t position) const {
    return runs_[position];
  }
  /// Further seeds, from which only the counts of expected lemmas are taken.
  [[nodiscard]] const std::vector<TrialRun>& for_lemmas() const { return for_lemmas_; }
  /// Adds those if a run has met such a lemma, from the smallest size up, for a part of the work so
  /// far.
  void try_expected_lemmas();
  /// The first run with a conflict, a wrong answer, a forbidden write or a broken lemma.
  [[nodiscard]] const std::optional<TrialRun>& failure() const { return failure_; }

 private:
  std::vector<TrialRun> perform_seeds(std::size_t n, std::size_t first, std::size_t count);
  [[nodiscard]] bool cost_alike(std::size_t input, std::size_t other) const;

  const Experiment& experiment_;
  const VerifyOptions& options_;
  std::vector<Series> inputs_;
  std::vector<std::string> dropped_;
  std::size_t seeds_;
  std::vector<std::size_t> sizes_;
  std::vector<std::vector<TrialRun>> runs_;
  std::optional<TrialRun> failure_;
  std::vector<TrialRun> for_lemmas_;
};

}  // namespace lockstep::detail
