// The ledgers of all runs, laid over each other.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include <lockstep/pram/detail/ledger.hpp>
#include <lockstep/pram/verdicts/runs.hpp>

namespace lockstep::detail {

using BySize = std::vector<double>;
/// Means over the seeds.
using ByInput = std::vector<BySize>;

/// Count ÷ limit of a lemma, in the runs of one size and input.
struct Nearness {
  double most = 0;
  double runs = 0;
  double sum = 0;  ///< Of each run's mean.
  double squares = 0;
  double counts = 0;  ///< The sum of each run's mean count.

  [[nodiscard]] double mean() const { return runs == 0 ? 0 : sum / runs; }
  /// The chance that the seeds alone have put the mean so far above 1.
  [[nodiscard]] double doubt_that_broken() const;
};

struct Site {
  const Account* account;  ///< The first, for its names.
  std::size_t parent;
  std::vector<std::size_t> children{};
  std::array<BySize, figure_count> figures{};
  ByInput time{};
  ByInput work{};
  ByInput cells{};
  ByInput count{};  ///< Of a lemma, ÷ its bound.
  std::vector<std::vector<Nearness>> nearness{};

  [[nodiscard]] const BySize& figure(Figure which) const {
    return figures[static_cast<std::size_t>(which)];
  }
};

class SiteTree {
 public:
  explicit SiteTree(const Runs& runs);

  /// The first is the root, and a parent comes before its children.
  [[nodiscard]] const std::vector<Site>& all() const { return sites_; }
  /// How many sites one run has reached.
  [[nodiscard]] const BySize& most_in_a_run() const { return most_in_a_run_; }
  /// For each account of one of the runs, its position in `all()`.
  [[nodiscard]] const std::vector<std::size_t>& of_run(const TrialRun& run) const {
    return of_run_.at(&run);
  }

 private:
  const std::vector<std::size_t>& place(const TrialRun& run, const Runs& runs);

  std::vector<Site> sites_;
  BySize most_in_a_run_;
  std::map<std::tuple<std::size_t, ScopeKind, std::string, std::string>, std::size_t> positions_;
  std::map<const TrialRun*, std::vector<std::size_t>> of_run_;
};

/// For example `the lemma "at most 2 n pieces" (pieces.hpp:12)`.
std::string name_of_lemma(const Account& account);
/// What is wrong with the first lemma that a run has broken, or nothing.
std::string broken_lemma(const std::vector<Account>& accounts);

}  // namespace lockstep::detail
