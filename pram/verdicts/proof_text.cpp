#include <lockstep/pram/verdicts/proof_text.hpp>

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

namespace lockstep::detail {
namespace {

using Kind = Derivation::Kind;

template <class Visit>
void for_each_node(const Derivation& node, const Visit& visit) {
  visit(node);
  for (const Derivation& part : node.parts) for_each_node(part, visit);
}

/// Whether contracts or lemmas have a share in it.
bool is_declared(const Derivation& derivation) {
  return !derivation.lemmas.empty() || !derivation.contract.empty() ||
         std::ranges::any_of(derivation.parts, is_declared);
}

/// Each lemma once, where the runs came nearest to it.
std::map<std::string, CheckedLemma> nearest_lemmas(const Derivation& root) {
  std::map<std::string, CheckedLemma> nearest;
  for_each_node(root, [&](const Derivation& node) {
    for (const CheckedLemma& lemma : node.lemmas) {
      CheckedLemma& kept = nearest.try_emplace(lemma.site, lemma).first->second;
      if (lemma.nearness > kept.nearness) kept = lemma;
    }
  });
  return nearest;
}

std::set<std::string> contracts_of(const Derivation& root) {
  std::set<std::string> contracts;
  for_each_node(root, [&](const Derivation& node) {
    if (!node.contract.empty()) contracts.insert(node.contract);
  });
  return contracts;
}

/// Steps and calls have no rows here. A lemma stands at its first place, and those of routines at
/// none.
class TreeText {
 public:
  explicit TreeText(const Derivation& root) : unseen_(nearest_lemmas(root)) {
    row("", "time", "work", "memory");
    add(root, 0);
  }

  std::string text;

 private:
  void row(const std::string& name, const std::string& time, const std::string& work,
           const std::string& memory) {
    text += fmt::format("    {:<46} {:>15} {:>17} {:>15}\n", name, time, work, memory);
  }

  void add(const Derivation& node, std::size_t depth) {
    const bool has_row = node.kind == Kind::phase || node.kind == Kind::part || depth == 1;
    if (has_row) {
      row(std::string(2 * depth, ' ') + node.name, cost_text(node.time), cost_text(node.work),
          cost_text(node.memory));
      ++depth;
    }
    const std::string margin(4 + 2 * depth, ' ');
    for (const CheckedLemma& here : node.lemmas) {
      if (here.is_of_routine && depth > 2) continue;
      const auto lemma = unseen_.extract(here.site);
      if (lemma.empty()) continue;
      text += fmt::format("{}· {}; {}\n", margin, statement_text(lemma.mapped()),
                          nearness_text(lemma.mapped()));
    }
    for (const std::string& growing : node.growing)
      text += fmt::format("{}! {}\n", margin, growing);
    for (const Derivation& part : node.parts) add(part, depth);
  }

  std::map<std::string, CheckedLemma> unseen_;
};

}  // namespace

std::string cost_text(const DerivedCost& cost) {
  if (!cost.bound) return "?";
  const std::string constant = cost.constant >= 100 ? fmt::format("{:.0f}", cost.constant)
                                                    : fmt::format("{:.3g}", cost.constant);
  const std::string bound =
      cost.bound->is_product() ? cost.bound->text() : "(" + cost.bound->text() + ")";
  return (cost.is_measured ? "~" : "") + constant +
         (*cost.bound == bounds::constant ? "" : " " + bound);
}

std::string nearness_text(const CheckedLemma& lemma) {
  const double percent = 100 * lemma.nearness;
  return fmt::format("used {:.{}f}% of its limit on {}{}", percent, percent >= 1 ? 0 : 2,
                     lemma.family,
                     lemma.is_slack ? "; it is slack, so its growth is judged too" : "");
}

std::string statement_text(const CheckedLemma& lemma) {
  if (lemma.guarantee == Guarantee::worst_case) return lemma.text;
  return lemma.text +
         (lemma.guarantee == Guarantee::expected ? ", in the mean" : ", with high probability");
}

std::vector<std::string> foundations_of(const Verification& verification) {
  std::vector<std::string> sentences;
  if (verification.derivation && is_declared(*verification.derivation)) {
    const Derivation& root = *verification.derivation;
    const auto lemmas = nearest_lemmas(root);
    const auto slack =
        std::ranges::count_if(lemmas, [](const auto& entry) { return entry.second.is_slack; });
    std::size_t steps = 0;
    std::size_t measured = 0;
    for_each_node(root, [&](const Derivation& node) {
      if (node.kind != Kind::step) return;
      ++steps;
      if (node.time.is_measured || (node.work.is_measured && verification.claim.work)) ++measured;
    });
    sentences.push_back(fmt::format(
        "Lemmas checked in every run: {}, of which {} are slack. Steps derived from them, with "
        "constants that were measured up to n = {}: {}. Steps judged by the growth of their "
        "counts: {}.",
        lemmas.size(), slack, verification.sizes.back(), steps - measured, measured));
    for (const std::string& contract : contracts_of(root))
      sentences.push_back(fmt::format("Each call is held to the contract of {}.", contract));
  }
  if (!verification.claim.leaves_out.empty())
    sentences.push_back("Left out: " + verification.claim.leaves_out);
  return sentences;
}

std::string derivation_text(const Verification& verification) {
  std::string text;
  if (verification.derivation && is_declared(*verification.derivation)) {
    text = fmt::format(
        "  Derivation, with the constants at n = {} (· a lemma, ! grows without one, ~ measured "
        "only):\n{}",
        verification.sizes.back(), TreeText(*verification.derivation).text);
  }
  for (const std::string& sentence : foundations_of(verification)) text += "  " + sentence + "\n";
  return text;
}

}  // namespace lockstep::detail
