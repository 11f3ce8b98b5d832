// A verification as text and as JSON.
#include <algorithm>
#include <array>

#include <fmt/format.h>

#include <lockstep/pram/json.hpp>
#include <lockstep/pram/verify.hpp>

namespace lockstep {
namespace {

/// After a conflict or a wrong answer, no growth was fitted.
bool was_judged(const Verification& verification) {
  return verification.verdict <= Verdict::exceeds_bound;
}

std::string divisor_text(const Bound& bound) {
  return bound.n_power != 0 && bound.log_power != 0 ? fmt::format("({})", bound.text())
                                                    : bound.text();
}

std::string count_table(const Verification& verification) {
  std::string text = fmt::format("{:>9} {:>11}", "n", "processors");
  const auto width = [](const BoundCheck& check) {
    return std::max<std::size_t>(check.quantity.size(), 10);
  };
  for (const BoundCheck& check : verification.checks) {
    text += fmt::format("  {:>{}} {:>12}", check.quantity, width(check),
                        fmt::format("/ {}", divisor_text(check.bound)));
  }
  for (std::size_t i = 0; i < verification.sizes.size(); ++i) {
    const std::size_t n = verification.sizes[i];
    text += fmt::format("\n{:>9} {:>11}", n, verification.claim.processors_at(n));
    for (const BoundCheck& check : verification.checks) {
      double most = 0;
      for (const Series& series : check.series) most = std::max(most, series.counts[i]);
      text += fmt::format("  {:>{}.0f} {:>12.2f}", most, width(check), most / check.bound.at(n));
    }
  }
  return text + "\n";
}

std::string excess_lines(const BoundCheck& check) {
  std::vector<std::string> parts;
  std::vector<std::string> climbing;
  for (const Series& series : check.series) {
    const std::string part = fmt::format("{} {:+.2f}", series.family, series.excess);
    parts.push_back(series.decisive ? part : fmt::format("({})", part));
    if (!series.decisive && series.excess > BoundCheck::most_excess)
      climbing.push_back(series.family);
  }
  std::string text = fmt::format("  Excess of {}: {}\n", check.quantity, fmt::join(parts, ", "));
  if (!climbing.empty()) {
    text += fmt::format(
        "  Note: {} climbs on {} input, but is still under 2/3 of the costliest family's\n",
        check.quantity, fmt::join(climbing, " and "));
  }
  return text;
}

std::string verdict_text(const Verification& verification) {
  if (verification.rejected()) return "NO, " + verification.reason;
  return verification.verdict == Verdict::holds
             ? "yes"
             : "yes for the simulated phases, and none for the whole";
}

std::string check_json(const Verification& verification, const BoundCheck& check) {
  std::vector<std::string> entries;
  for (const Series& series : check.series) {
    std::vector<double> ratios = series.counts;
    for (std::size_t i = 0; i < ratios.size(); ++i)
      ratios[i] /= check.bound.at(verification.sizes[i]);
    entries.push_back(fmt::format(
        R"({{"input":{},"counts":[{}],"ratios":[{:.6g}],"excess":{},"decisive":{}}})",
        json_string(series.family), fmt::join(series.counts, ","), fmt::join(ratios, ","),
        was_judged(verification) ? fmt::format("{:.4f}", series.excess) : "null", series.decisive));
  }
  return fmt::format(R"({{"quantity":{},"bound":"{}","holds":{},"series":[{}]}})",
                     json_string(check.quantity), check.bound.text(),
                     was_judged(verification) ? fmt::to_string(check.holds()) : "null",
                     fmt::join(entries, ","));
}

}  // namespace

std::string_view name_of(Verdict verdict) {
  constexpr std::array<std::string_view, 5> names = {"holds", "holds-where-simulated",
                                                     "exceeds-bound", "wrong-answer", "conflict"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::string to_text(const Verification& verification) {
  const Claim& claim = verification.claim;
  std::string text = verification.name + (claim.source.empty() ? "" : " (" + claim.source + ")");
  text += fmt::format("\n  Claim, on {}\n", claim.text());
  if (!verification.sizes.empty()) {
    text += "  Ticks and cells on the costliest input family";
    if (verification.repeats > 1) {
      text += fmt::format(", as the {} of {} seeds",
                          claim.guarantee == Guarantee::expected ? "mean" : "maximum",
                          verification.repeats);
    }
    text += ":\n" + count_table(verification);
  }
  if (was_judged(verification)) {
    for (const BoundCheck& check : verification.checks) text += excess_lines(check);
  }
  for (const std::string& phase : verification.host_phases) {
    text += fmt::format("  Host phase, outside the verdict: {}\n", phase);
  }
  return text + fmt::format("  Verdict: {}\n", verdict_text(verification));
}

std::string to_json(const Verification& verification) {
  std::vector<std::string> checks;
  checks.reserve(verification.checks.size());
  for (const BoundCheck& check : verification.checks)
    checks.push_back(check_json(verification, check));
  std::vector<std::string> host_phases = verification.host_phases;
  for (std::string& phase : host_phases) phase = json_string(phase);
  std::vector<std::size_t> processors = verification.sizes;
  for (std::size_t& n : processors) n = verification.claim.processors_at(n);
  return fmt::format(
      R"({{"program":{},"claim":{{{}}},"verdict":"{}","reason":{},"repeats":{},"sizes":[{}],)"
      R"("processors":[{}],"checks":[{}],"host_phases":[{}]}})",
      json_string(verification.name), detail::json_members(verification.claim),
      name_of(verification.verdict),
      verification.rejected() ? json_string(verification.reason) : "null", verification.repeats,
      fmt::join(verification.sizes, ","), fmt::join(processors, ","), fmt::join(checks, ","),
      fmt::join(host_phases, ","));
}

}  // namespace lockstep
