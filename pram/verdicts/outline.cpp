// An argument as the tree that the reports show.
#include <lockstep/pram/verdicts/argument.hpp>

#include <algorithm>
#include <array>
#include <map>

#include <fmt/core.h>

namespace lockstep::detail {
namespace {

constexpr std::array resources = {Resource::time, Resource::work, Resource::memory};
constexpr std::array costs = {&Derivation::time, &Derivation::work, &Derivation::memory};

/// For each resource and input, the count at the largest size.
using Totals = std::array<std::vector<double>, 3>;

class Outliner {
 public:
  Outliner(const Argument& argument, const Verification& result)
      : argument_(argument), result_(result) {
    for (const Leaf& leaf : argument.leaves()) leaves_[leaf.site] = &leaf;
  }

  /// The node for a site. Adds its counts to `outer`.
  Derivation node(std::size_t position, Totals& outer, const std::string& phase) const {
    const Account& account = *argument_.sites().all()[position].account;
    Derivation node = heading(account, phase);
    Totals totals = zeros();
    gather(position, node, totals, account.kind == ScopeKind::phase ? account.name : phase,
           account.kind == ScopeKind::call);
    for (std::size_t r = 0; r < resources.size(); ++r) {
      DerivedCost& cost = node.*costs[r];
      if (cost.bound)
        cost.constant = std::ranges::max(totals[r]) / cost.bound->at(result_.sizes.back());
      for (std::size_t input = 0; input < outer[r].size(); ++input)
        outer[r][input] += totals[r][input];
    }
    return node;
  }

  [[nodiscard]] Totals zeros() const {
    Totals totals;
    totals.fill(std::vector<double>(argument_.runs().inputs().size()));
    return totals;
  }

 private:
  static Derivation heading(const Account& account, const std::string& phase) {
    Derivation node{.name = account.name, .site = account.site};
    for (const auto cost : costs) (node.*cost).bound = bounds::constant;
    if (account.kind == ScopeKind::phase) {
      if (node.name.starts_with(phase + " / ")) node.name.erase(0, phase.size() + 3);
    } else if (account.kind == ScopeKind::step) {
      node.kind = Derivation::Kind::step;
      if (account.site.empty()) node.name = "the control code";
    } else if (account.kind == ScopeKind::call) {
      const Statement& contract = *account.statement;
      node.kind = Derivation::Kind::call;
      node.name = contract.text + (node.name.empty() ? "" : fmt::format(" \"{}\"", node.name));
      node.contract = fmt::format("{}: O({}) time, O({}) work", contract.text,
                                  contract.bound.text(), contract.work.text());
    } else {
      node.kind = Derivation::Kind::part;
    }
    return node;
  }

  static void include(DerivedCost& whole, const DerivedCost& part) {
    whole.is_measured |= part.is_measured;
    if (whole.bound && (!part.bound || outgrows(order_of(*part.bound), order_of(*whole.bound))))
      whole.bound = part.bound;
  }

  [[nodiscard]] DerivedCost cost_of(const Leaf& leaf, std::size_t r) const {
    constexpr std::array names = {"time", "work", "memory"};
    const Bound& derived = leaf.bound(resources[r]);
    const auto check = std::ranges::find(result_.checks, names[r], &BoundCheck::quantity);
    const Bound claimed = check == result_.checks.end() ? derived : check->bound;
    if (argument_.covers(leaf, resources[r], claimed)) return {derived};
    if (check != result_.checks.end() && check->trend() == Trend::within) return {claimed, 0, true};
    if (argument_.covers(leaf, resources[r], derived)) return {derived};
    if (argument_.witness(leaf, resources[r], claimed) != nullptr) return {derived, 0, true};
    return {.is_measured = true};
  }

  /// Lemmas and arrays have no nodes of their own.
  void gather(std::size_t position, Derivation& node, Totals& totals, const std::string& phase,
              bool is_of_routine) const {
    const Site& site = argument_.sites().all()[position];
    const std::vector<std::string>& growing = argument_.growing_at(position);
    node.growing.insert(node.growing.end(), growing.begin(), growing.end());
    if (site.account->has_lemma()) {
      node.lemmas.push_back(argument_.lemma_at(site));
      node.lemmas.back().is_of_routine = is_of_routine || is_own_loop(site);
    }
    if (const auto leaf = leaves_.find(position); leaf != leaves_.end()) {
      for (std::size_t r = 0; r < resources.size(); ++r) {
        if (!argument_.concerns(*leaf->second, resources[r])) continue;
        include(node.*costs[r], cost_of(*leaf->second, r));
        const ByInput& counts = counts_of(site, resources[r]);
        for (std::size_t input = 0; input < counts.size(); ++input)
          totals[r][input] += counts[input].back();
      }
    }
    for (const std::size_t child : site.children) {
      const Account& account = *argument_.sites().all()[child].account;
      if (account.has_lemma() || account.kind == ScopeKind::array) {
        gather(child, node, totals, phase, is_of_routine);
      } else {
        const Derivation& part = node.parts.emplace_back(this->node(child, totals, phase));
        for (const auto cost : costs) include(node.*cost, part.*cost);
      }
    }
  }

  /// The outermost loop of a task that a routine has started itself.
  [[nodiscard]] bool is_own_loop(const Site& site) const {
    const std::vector<Site>& all = argument_.sites().all();
    if (all[site.parent].account->kind != ScopeKind::step) return false;
    const Site* outer = &all[all[site.parent].parent];
    while (outer->account->has_lemma()) outer = &all[outer->parent];
    return outer->account->kind == ScopeKind::call;
  }

  const Argument& argument_;
  const Verification& result_;
  std::map<std::size_t, const Leaf*> leaves_;
};

}  // namespace

Derivation outline_of(const Argument& argument, const Verification& result) {
  if (argument.leaves().empty()) return {.name = result.name};
  const Outliner outliner(argument, result);
  Totals totals = outliner.zeros();
  Derivation root = outliner.node(0, totals, "");
  root.name = result.name;
  return root;
}

}  // namespace lockstep::detail
