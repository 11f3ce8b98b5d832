// A verification as text.
#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include <lockstep/pram/verdicts/proof_text.hpp>
#include <lockstep/pram/verdicts/report.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep {
namespace {

constexpr std::size_t listed_suspects = 4;

std::string divisor_text(const Bound& bound) {
  const std::string text = bound.text();
  const auto factors =
      std::ranges::count_if(detail::bound_powers, [&](auto power) { return bound.*power != 0; });
  return factors > 1 || !bound.is_product() || bound == bounds::n_plus_m ? fmt::format("({})", text)
                                                                         : text;
}

/// Of the inputs with this second size.
std::string count_table(const Verification& verification, const std::optional<Bound>& second_size) {
  std::string text = fmt::format("{:>9}{} {:>11}", "n",
                                 second_size ? fmt::format(" {:>11}", "m") : "", "processors");
  const auto width = [](const BoundCheck& check) {
    return std::max<std::size_t>(check.quantity.size(), 10);
  };
  for (const BoundCheck& check : verification.checks) {
    text += fmt::format("  {:>{}} {:>12}", check.quantity, width(check),
                        fmt::format("/ {}", divisor_text(check.bound)));
  }
  for (std::size_t i = 0; i < verification.sizes.size(); ++i) {
    const std::size_t n = verification.sizes[i];
    const std::size_t m = Series{.second_size = second_size}.m_at(n);
    text += fmt::format("\n{:>9}{} {:>11}", n, second_size ? fmt::format(" {:>11}", m) : "",
                        machine_size(verification.claim, n, m));
    for (const BoundCheck& check : verification.checks) {
      double most = 0;
      for (const Series& series : check.series) {
        if (series.second_size == second_size) most = std::max(most, series.counts[i]);
      }
      text += fmt::format("  {:>{}.0f} {:>12.2f}", most, width(check), most / check.bound.at(n, m));
    }
  }
  return text + "\n";
}

std::string count_tables(const Verification& verification) {
  if (verification.sizes.empty() || verification.checks.empty()) return "";
  std::string text = "  Ticks and cells on the costliest input family";
  if (verification.repeats > 1) {
    text += fmt::format(", as the {} of {} seeds",
                        verification.claim.guarantee == Guarantee::expected ? "mean" : "maximum",
                        verification.repeats);
  }
  text += ":\n";
  const std::vector<Series>& inputs = verification.checks.front().series;
  for (const Series& input : inputs) {
    if (input.family == inputs.front().family) text += count_table(verification, input.second_size);
  }
  return text;
}

std::string growth_text(const Growth& growth) {
  // Adding 0 turns −0 into 0.
  const std::string text =
      fmt::format("{:+.2f} ± {:.2f}", std::round(growth.bend * 100) / 100 + 0.0, growth.bend_error);
  return growth.trend == Trend::within ? text : fmt::format("{} ({})", text, name_of(growth.trend));
}

std::string bend_lines(const BoundCheck& check) {
  std::vector<std::string> inputs;
  inputs.reserve(check.series.size());
  for (const Series& series : check.series)
    inputs.push_back(series.name() + " " + growth_text(series.growth));
  if (check.derived && (check.parts_judged == 0 || !check.objection.empty())) return "";
  std::string text =
      check.derived ? fmt::format("  The {} that no lemma covers:\n", check.quantity)
                    : fmt::format("  Bend of {}: {}\n", check.quantity, fmt::join(inputs, "; "));
  if (check.parts_judged > 0) {
    text += fmt::format("    Series of phases and steps: {} judged, {} within the bound\n",
                        check.parts_judged, check.parts_judged - check.suspects.size());
  }
  for (std::size_t i = 0; i < std::min(check.suspects.size(), listed_suspects); ++i) {
    const Part& part = check.suspects[i];
    text += fmt::format("    {} on {} input: {}\n", part.name, part.series.name(),
                        growth_text(part.series.growth));
  }
  return text;
}

std::string optimality_line(const Verification& verification) {
  if (!verification.work_against_sequential || !verification.claim.sequential) return "";
  constexpr std::array answers = {"yes, the work is within", "undecided, the work may outgrow",
                                  "no, the work outgrows"};
  return fmt::format("  Work-optimal: {} the sequential O({})\n",
                     answers.at(static_cast<std::size_t>(*verification.work_against_sequential)),
                     verification.claim.sequential->text());
}

std::string trade_off_table(const TradeOff& trade_off) {
  if (trade_off.points.size() < 2) return "";
  const auto row = [](const auto&... columns) {
    return fmt::format("{:>21} {:>12} {:>12} {:>12} {:>10}\n", columns...);
  };
  std::string text =
      fmt::format(
          "  Brent's trade-off on {} input with n = {}. W and T are those of the last row:\n",
          trade_off.trial.family, trade_off.trial.n) +
      row("processors p", "time", "W / p + T", "work", "speed-up");
  const TradeOffPoint& widest = trade_off.points.back();
  for (const TradeOffPoint& point : trade_off.points) {
    const double speed_up =
        static_cast<double>(trade_off.points.front().time) / static_cast<double>(point.time);
    text += row(point.processors, point.time, widest.work / point.processors + widest.time,
                point.work, fmt::format("{:.1f}", speed_up));
  }
  return text;
}

std::string audit_lines(const Verification& verification) {
  std::string text =
      verification.audited ? "  Audited: yes" : "  Audited: no, so only counted work is seen";
  if (verification.blocks_per_tick > 0) {
    text += fmt::format(", with {:.1f} basic blocks for each tick", verification.blocks_per_tick);
  }
  for (const DeclaredCost& declared : verification.declared_costs) {
    text += fmt::format("\n    Declared to be of bounded cost: {} (at most {} blocks)",
                        declared.name, declared.longest_call);
  }
  return text + "\n";
}

}  // namespace

std::string detail::verdict_text(const Verification& verification) {
  if (!verification.repeat_with.empty()) {
    return fmt::format("NO, {}\n  Repeat it with: {}", verification.reason,
                       verification.repeat_with);
  }
  if (verification.rejected()) return "NO, " + verification.reason;
  if (verification.verdict == Verdict::undecided) {
    return fmt::format("undecided, {}\n  What would settle it: {}", verification.reason,
                       verification.remedy);
  }
  return verification.verdict == Verdict::holds
             ? "yes"
             : "yes for the simulated phases, and none for the whole";
}

std::string_view name_of(Verdict verdict) {
  constexpr std::array<std::string_view, 7> names = {
      "holds",    "holds-where-simulated", "exceeds-bound", "wrong-answer", "conflict", "undecided",
      "uncounted"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::string_view name_of(Trend trend) {
  constexpr std::array<std::string_view, 3> names = {"within", "undecided", "beyond"};
  return names.at(static_cast<std::size_t>(trend));
}

std::string to_text(const Verification& verification) {
  const Claim& claim = verification.claim;
  std::string text = verification.name + (claim.source.empty() ? "" : " (" + claim.source + ")");
  text += fmt::format("\n  Claim, on {}\n", claim.text()) + count_tables(verification);
  if (detail::was_judged(verification)) {
    text += detail::derivation_text(verification);
    for (const BoundCheck& check : verification.checks) text += bend_lines(check);
  }
  text += optimality_line(verification) + trade_off_table(verification.trade_off);
  for (const std::string& phase : verification.host_phases) {
    text += fmt::format("  Host phase, outside the verdict: {}\n", phase);
  }
  for (const std::string& note : verification.notes) text += fmt::format("  Note: {}\n", note);
  return text + audit_lines(verification) +
         fmt::format("  Verdict: {}\n", detail::verdict_text(verification));
}

}  // namespace lockstep
