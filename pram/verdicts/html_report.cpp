// Verifications as a page. It has no script: the tree folds by the browser's own elements.
#include <algorithm>

#include <fmt/format.h>

#include <lockstep/pram/verdicts/chart.hpp>
#include <lockstep/pram/verdicts/proof_text.hpp>
#include <lockstep/pram/verdicts/report.hpp>

namespace lockstep {
namespace {

using detail::markup_text;

constexpr const char* head = R"(<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Lockstep: verified bounds</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2128; max-width: 66em; margin: 2em auto; padding: 0 1em }
.verdict { padding: .6em .9em; border-left: 5px solid #9a6700; background: #fff8e1; overflow-wrap: anywhere }
.yes { border-color: #1a7f37; background: #e9f7ec } .no { border-color: #cf222e; background: #fdecec }
.row { display: flex; gap: .5em; border-top: 1px solid #e3e6ea; padding: .15em 0 }
.row > :first-child { flex: 1 } .row > span + span { width: 8.5em; text-align: right }
summary { cursor: pointer } details > :not(summary) { margin-left: 1.1em }
summary > :first-child::before { content: "▸ " } [open] > summary > :first-child::before { content: "▾ " }
.phase, .part, .titles { font-weight: 600 } small { color: #59636e; font-weight: 400 }
.lemma, .growing { margin: .2em 0; padding: .15em .6em; background: #f1f5fb } .growing { background: #fdecec }
meter { width: 5em } svg { max-width: 100%; height: auto }
</style>
)";

std::string lemma_html(const CheckedLemma& lemma) {
  return fmt::format(
      R"(<p class="lemma">Lemma: {} <small>({}; {})</small><br><meter value="{:.3f}"></meter> )"
      "<small>{}</small></p>\n",
      markup_text(detail::statement_text(lemma)), markup_text(lemma.source),
      markup_text(lemma.site), lemma.nearness, markup_text(detail::nearness_text(lemma)));
}

bool has_growth(const Derivation& node) {
  return !node.growing.empty() || std::ranges::any_of(node.parts, has_growth);
}

/// Open down to the steps of the paper, and to anything that grows without a lemma.
std::string node_html(const Derivation& node, std::size_t depth) {
  const bool is_heading =
      node.kind == Derivation::Kind::phase || node.kind == Derivation::Kind::part;
  const std::string cells = fmt::format(
      R"(<span{}>{} <small>{}</small></span><span>{}</span><span>{}</span><span>{}</span>)",
      is_heading ? R"( class="phase")" : "", markup_text(node.name), markup_text(node.site),
      detail::cost_text(node.time), detail::cost_text(node.work),
      node.kind == Derivation::Kind::step ? "" : detail::cost_text(node.memory));
  std::string inside;
  if (!node.contract.empty())
    inside += fmt::format("<p class=\"lemma\">Contract of {}</p>\n", markup_text(node.contract));
  for (const CheckedLemma& lemma : node.lemmas) inside += lemma_html(lemma);
  for (const std::string& growing : node.growing)
    inside += fmt::format("<p class=\"growing\">Without a lemma: {}</p>\n", markup_text(growing));
  for (const Derivation& part : node.parts) inside += node_html(part, depth + 1);
  if (inside.empty()) return fmt::format("<div class=\"row\">{}</div>\n", cells);
  const bool leads_on =
      node.kind == Derivation::Kind::part &&
      std::ranges::count(node.parts, Derivation::Kind::phase, &Derivation::kind) > 0;
  return fmt::format("<details{}><summary class=\"row\">{}</summary>\n{}</details>\n",
                     depth == 0 || leads_on || has_growth(node) ? " open" : "", cells, inside);
}

std::string list_html(const std::vector<std::string>& sentences) {
  std::string items;
  for (const std::string& sentence : sentences) items += "<li>" + markup_text(sentence) + "</li>\n";
  return "<ul>\n" + items + "</ul>\n";
}

std::string section_html(const Verification& verification) {
  const Claim& claim = verification.claim;
  std::string html = fmt::format(
      "<h1>{}{}</h1>\n<p>The claim, on {}.</p>\n<p class=\"verdict {}\">Verdict: {}</p>\n",
      markup_text(verification.name),
      claim.source.empty() ? "" : " (" + markup_text(claim.source) + ")", markup_text(claim.text()),
      verification.rejected()                  ? "no"
      : verification.verdict == Verdict::holds ? "yes"
                                               : "open",
      markup_text(detail::verdict_text(verification)));
  if (!verification.derivation) return html;

  std::vector<std::string> families;
  for (const Series& series : verification.checks.front().series) families.push_back(series.name());
  html += fmt::format(
      "<h2>The derivation</h2>\n<p>A verdict is evidence from these runs, not a proof. Each row "
      "has "
      "a part's derived bound over the whole run, and the constant that was measured at n = {} on "
      "that part's costliest input, so the rows do not add up. Memory sums the peaks of the "
      "arrays. "
      "A ~ marks a bound that was only measured. In a lemma, n is the size of the part or call "
      "around it.</p>\n"
      R"(<div class="row titles"><span></span><span>time</span><span>work</span><span>memory</span></div>)"
      "\n{}",
      verification.sizes.back(), node_html(*verification.derivation, 0));
  std::vector<std::string> sentences = detail::foundations_of(verification);
  sentences.push_back(
      fmt::format("The runs had n = {} to {}, on the inputs {}. Seeds for each: {}.",
                  verification.sizes.front(), verification.sizes.back(), fmt::join(families, "; "),
                  verification.repeats));
  for (const std::string& phase : verification.host_phases)
    sentences.push_back("Left out: the host phase " + phase + ".");
  for (const std::string& note : verification.notes) sentences.push_back("Note: " + note + ".");
  sentences.emplace_back(verification.audited
                             ? "The audit has watched every step."
                             : "This build has no audit, so only counted work was seen.");
  return html + "<h2>What it rests on, and what it leaves out</h2>\n" + list_html(sentences);
}

}  // namespace

std::string to_html(const std::vector<Verification>& verifications) {
  std::string html = head;
  for (const Verification& verification : verifications) html += section_html(verification);
  return html + "<h2>The counts</h2>\n" + to_svg(verifications) + "</html>\n";
}

}  // namespace lockstep
