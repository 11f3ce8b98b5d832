// The order of growth of each step and array, as the product of what lies on the way to it: the
// bounds of the lemmas, and whatever else was measured to grow.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/pram/derivation.hpp>
#include <lockstep/pram/verdicts/levels.hpp>
#include <lockstep/pram/verdicts/sites.hpp>

namespace lockstep::detail {

enum class Resource { time, work, memory };

const ByInput& counts_of(const Site& site, Resource resource);

/// What the way to a site has shown.
struct Reasoning {
  std::string phase{};
  std::string items{};                  ///< The lemma on the list that it works on, in words.
  std::vector<std::string> factors{};   ///< Those that are not constant, in words.
  std::vector<Guarantee> guarantees{};  ///< Of its lemmas.
  /// For each input, whether every loop on the way really makes as many turns as its bound allows.
  std::vector<bool> is_attained{};
  bool is_declared = false;       ///< It lies within a part, a call or a lemma.
  bool has_gap = false;           ///< A figure grows or may grow, and no lemma bounds it.
  bool has_steady_ticks = false;  ///< The ticks of a task or a turn grow without any noise.
};

/// A step or an array.
struct Leaf {
  std::size_t site;
  Reasoning reasoning;
  Bound time{};
  Bound work{};
  Bound memory{};
  Bound loop_time{};  ///< The time with a processor for each task.

  [[nodiscard]] const Bound& bound(Resource resource) const {
    return resource == Resource::time ? time : resource == Resource::work ? work : memory;
  }
};

class Argument {
 public:
  Argument(const Claim& claim, const Runs& runs);

  [[nodiscard]] const Runs& runs() const { return runs_; }
  [[nodiscard]] const SiteTree& sites() const { return sites_; }
  [[nodiscard]] const std::vector<Leaf>& leaves() const { return leaves_; }
  [[nodiscard]] CheckedLemma lemma_at(const Site& site) const;
  /// What should be constant at a site, and is not.
  [[nodiscard]] const std::vector<std::string>& growing_at(std::size_t site) const {
    return growing_[site];
  }
  /// The expected lemmas and the contracts that the runs have broken, in words.
  [[nodiscard]] const std::vector<std::string>& breaches() const { return breaches_; }

  /// Whether the leaf has this resource, and lies in `phase` if one is given.
  [[nodiscard]] bool concerns(const Leaf& leaf, Resource resource,
                              const std::optional<std::string>& phase = {}) const;
  /// Whether contracts and lemmas keep the leaf within `bound`.
  [[nodiscard]] bool covers(const Leaf& leaf, Resource resource, const Bound& bound) const;
  /// If the derivation says that the leaf may outgrow `bound`: the family that bears this out.
  [[nodiscard]] const Series* witness(const Leaf& leaf, Resource resource,
                                      const Bound& bound) const;
  /// For example `step "merge runs" (sort.hpp:76) in "build", which takes O(log² n): …`.
  [[nodiscard]] std::string explain(const Leaf& leaf, Resource resource) const;

 private:
  struct Context;
  struct TaskCost;

  void descend(std::size_t position, Context context);
  void add_step(std::size_t position, Context context);
  TaskCost cost_of_task(std::size_t position, const Context& context, Reasoning& reasoning);
  /// A figure that shows less than `least` counts as constant.
  Bound growth_of(std::size_t position, Figure figure, Reasoning& reasoning,
                  Level::Kind least = Level::doubtful);
  Bound bound_of_lemma(std::size_t position, const Context& context, Reasoning& reasoning);
  void note_attainment(const Site& loop, const Bound& bound, Reasoning& reasoning) const;
  void judge_expectation(const Site& site, Reasoning& reasoning);

  const Claim& claim_;
  const Runs& runs_;
  SiteTree sites_;
  Bound processors_;
  std::vector<Leaf> leaves_;
  std::vector<std::vector<std::string>> growing_;
  std::vector<std::string> breaches_;
};

/// The argument as the tree that the reports show.
/// `result` has its checks, by which the parts without contract or lemma were judged.
Derivation outline_of(const Argument& argument, const Verification& result);

}  // namespace lockstep::detail
